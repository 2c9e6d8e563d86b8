import { readFileSync } from 'node:fs';

const swc = JSON.parse(readFileSync(new URL('.swcrc', import.meta.url), 'utf8'));

const shared = {
  testMatch: ['**/*.spec.ts'],
  modulePathIgnorePatterns: ['/dist/'],
  extensionsToTreatAsEsm: ['.ts'],
  transform: { '\\.ts$': ['@swc/jest', { ...swc, swcrc: false }] },
  moduleNameMapper: {
    '^@sinew/([\\w-]+)$': ['<rootDir>/libs/$1/src/index.ts', '<rootDir>/apps/$1/src/index.ts'],
    '^@sinew/([\\w-]+)/([\\w-]+)$': ['<rootDir>/libs/$1/src/$2/index.ts', '<rootDir>/apps/$1/src/$2/index.ts'],
    '^(\\.{1,2}/.*)\\.js$': '$1',
  },
  testEnvironment: '<rootDir>/tools/test-environment.js',
  setupFiles: ['<rootDir>/tools/seed-properties.js'],
};

const onPlatform = {
  ...shared,
  globalSetup: '<rootDir>/e2e/support/global-setup.js',
  globalTeardown: '<rootDir>/e2e/support/global-teardown.js',
};

export default {
  testTimeout: 180_000,
  maxWorkers: 2,
  reporters: ['default', ...(process.env.FAIL_ON_SKIP ? ['<rootDir>/tools/fail-on-skip.js'] : [])],
  projects: [
    { ...shared, displayName: 'unit', roots: ['<rootDir>/libs', '<rootDir>/apps'] },
    { ...onPlatform, displayName: 'e2e', roots: ['<rootDir>/e2e'], testPathIgnorePatterns: ['/e2e/system/'] },
    { ...onPlatform, displayName: 'system', roots: ['<rootDir>/e2e/system'] },
  ],
};
