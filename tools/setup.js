// Installs and builds, skipping each step whose inputs are unchanged. It runs before any package is installed, on
// Node 20 too, and writes to standard error alone so that the command after it owns standard output.
import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { delimiter, dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { requireNode } from '../bin/node-runtime.js';

process.chdir(fileURLToPath(new URL('..', import.meta.url)));

const env = {
  ...process.env,
  PATH: [join(process.cwd(), 'node_modules', '.bin'), process.env.PATH].join(delimiter),
  // Under any other value, the dashboard would be bundled with React's development build.
  NODE_ENV: 'production',
  CHECKPOINT_DISABLE: '1',
  SCARF_ANALYTICS: 'false',
  NX_NO_CLOUD: 'true',
  NX_DAEMON: 'false',
  NX_ISOLATE_PLUGINS: 'false',
  // Any existing file stops Prisma from downloading its native engine, which Sinew never runs.
  PRISMA_SCHEMA_ENGINE_BINARY: process.execPath,
};

const NOT_INPUTS = /^(node_modules|dist|generated)$|\.spec\.tsx?$/;

function filesUnder(folder) {
  return readdirSync(folder, { withFileTypes: true })
    .filter((entry) => !NOT_INPUTS.test(entry.name))
    .flatMap((entry) => (entry.isDirectory() ? filesUnder(join(folder, entry.name)) : [join(folder, entry.name)]));
}

function step({ name, command, inputs, outputs = [], quiet = false }) {
  const hash = createHash('sha256');
  for (const file of inputs.sort()) hash.update(file).update(readFileSync(file));
  const digest = hash.digest('hex');
  const stamp = join('node_modules', `.sinew-${name}`);
  if ([stamp, ...outputs].every(existsSync) && readFileSync(stamp, 'utf8') === digest) return;

  console.error(`Running ${command}`);
  const run = spawnSync(command, { shell: true, env, stdio: quiet ? 'pipe' : ['ignore', 2, 2], encoding: 'utf8' });
  if (run.status !== 0) {
    console.error(`${run.stdout ?? ''}${run.stderr ?? ''}\nThe ${name} step failed.`);
    process.exit(1);
  }
  writeFileSync(stamp, digest);
}

if (!process.argv.includes('--installed'))
  step({
    name: 'install',
    command: 'npm ci --include=dev --include=optional --ignore-scripts --no-audit --loglevel=error',
    inputs: ['package-lock.json'],
  });
env.PATH = [dirname(requireNode()), env.PATH].join(delimiter);
step({
  name: 'build',
  command: 'nx run-many --target=build --output-style=static',
  inputs: ['.swcrc', 'nx.json', 'buf.gen.yaml', ...['apps', 'libs', 'proto', 'prisma', 'tools'].flatMap(filesUnder)],
  outputs: ['apps', 'libs'].flatMap((group) => readdirSync(group).map((name) => join(group, name, 'dist'))),
  quiet: true,
});
