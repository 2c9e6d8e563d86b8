import { spawnSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { folderWith } from '../support/platform.js';

const inCheckout = (path) => fileURLToPath(new URL(`../../${path}`, import.meta.url));

it.each([
  ['talks to a broker (needs mosquitto)', 1],
  ['reads recordings (needs real data)', 0],
])('ends a run that skips "%s" with code %d', (name, code) => {
  const rootDir = folderWith({ 'a.test.js': `it('runs', () => {}); it.skip('${name}', () => {});` });
  const config = JSON.stringify({ rootDir, transform: {}, reporters: [inCheckout('tools/fail-on-skip.js')] });
  const args = [inCheckout('node_modules/jest/bin/jest.js'), '--no-watchman', '--config', config];
  const { status, stderr } = spawnSync(process.execPath, args, { encoding: 'utf8' });
  expect({ status, isNamed: stderr.includes(name) }).toEqual({ status: code, isNamed: code === 1 });
});
