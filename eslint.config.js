import js from '@eslint/js';
import { defineConfig, globalIgnores } from 'eslint/config';
import reactHooks from 'eslint-plugin-react-hooks';
import globals from 'globals';
import { readdirSync } from 'node:fs';
import tseslint from 'typescript-eslint';

/** The science libraries by layer. Each may import those of earlier layers. */
const SCIENCE = [
  ['core', 'kernels'],
  ['signal'],
  ['formats', 'segmenters', 'features', 'learning', 'evaluation', 'devices'],
  ['quality'],
  ['pipeline'],
];
const SERVER_SIDE = {
  regex: '^(@nestjs/|@prisma/|@grpc/|pg$|pg-boss$|minio$|(node:)?(http|https|http2|net|tls|dgram)$)',
  message: 'The science libraries know nothing of Nest, Prisma or the network.',
};
const libs = readdirSync(new URL('libs', import.meta.url));
const apps = readdirSync(new URL('apps', import.meta.url));

function mayImport(workspace, allowed, ...more) {
  const patterns = [
    {
      regex: `^@sinew/(?!(${allowed.join('|')})(/|$))`,
      message: `${workspace} may import only: ${allowed.join(', ') || 'no other workspace'}.`,
    },
    { regex: '^(\\.\\./)+(apps/|libs/)?[\\w-]+/(src|dist)/', message: 'Import another workspace by its name.' },
    ...more,
  ];
  return { files: [`${workspace}/**/*.{ts,tsx}`], rules: { 'no-restricted-imports': ['error', { patterns }] } };
}

export default defineConfig(
  globalIgnores(['**/dist', '**/generated', '.nx', '.sinew', 'coverage']),
  js.configs.recommended,
  { languageOptions: { globals: globals.node } },
  {
    files: ['**/*.{ts,tsx}'],
    extends: [tseslint.configs.strictTypeChecked],
    languageOptions: { parserOptions: { projectService: true, tsconfigRootDir: import.meta.dirname } },
    rules: {
      eqeqeq: 'error',
      '@typescript-eslint/explicit-module-boundary-types': 'error',
      '@typescript-eslint/no-confusing-void-expression': [
        'error',
        { ignoreArrowShorthand: true, ignoreVoidReturningFunctions: true },
      ],
      '@typescript-eslint/no-extraneous-class': ['error', { allowWithDecorator: true }],
      '@typescript-eslint/no-unnecessary-condition': [
        'error',
        { allowConstantLoopConditions: 'only-allowed-literals' },
      ],
      '@typescript-eslint/no-unused-vars': [
        'error',
        { argsIgnorePattern: '^_', ignoreUsingDeclarations: true, ignoreRestSiblings: true },
      ],
      '@typescript-eslint/restrict-template-expressions': ['error', { allowNumber: true }],
    },
  },
  {
    // Tests need no annotations, and AssemblyScript's types are its own compiler's to check.
    files: ['**/*.spec.{ts,tsx}', '**/testing/**/*.ts', 'e2e/**/*.ts', 'libs/kernels/assembly/**/*.ts'],
    extends: [tseslint.configs.disableTypeChecked],
    rules: { '@typescript-eslint/explicit-module-boundary-types': 'off' },
  },
  SCIENCE.flatMap((layer, depth) =>
    layer.map((name) => mayImport(`libs/${name}`, SCIENCE.slice(0, depth).flat(), SERVER_SIDE)),
  ),
  mayImport('libs/contracts', ['core']),
  mayImport('libs/client', ['contracts']),
  mayImport('libs/platform', ['core', 'signal', 'contracts']),
  apps.map((name) => mayImport(`apps/${name}`, [...libs, ...({ server: apps, cli: ['server'] }[name] ?? [])])),
  mayImport('apps/dashboard', ['client', 'core/browser', 'signal/browser', 'devices'], {
    regex: '^node:',
    message: 'It runs in a browser.',
  }),
  {
    files: ['apps/dashboard/**/*.{ts,tsx}'],
    extends: [reactHooks.configs.flat.recommended],
    rules: { 'no-restricted-globals': ['error', { name: 'fetch', message: 'Call the API through @sinew/client.' }] },
  },
);
