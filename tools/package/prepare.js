// npm runs this for `npm pack`, for an install from a git URL, and after an install in the checkout, which needs nothing.
// It may run before any package is installed, on Node 20 too.
import { spawnSync } from 'node:child_process';
import { existsSync, realpathSync } from 'node:fs';
import { join } from 'node:path';
import { isManifestCurrent, ROOT, STALE_MANIFEST } from './workspaces.js';

const { npm_command: command, npm_config_local_prefix: project = ROOT } = process.env;
const isPacking = command === 'pack' || command === 'publish';
if (!isPacking && realpathSync(project) === realpathSync(ROOT)) process.exit(0);
if (!isManifestCurrent()) {
  console.error(STALE_MANIFEST);
  process.exit(1);
}

// What was asked of the npm that runs this must not reach the one that installs the build's tools.
const inherited = Object.entries(process.env).filter(([name]) => !/^npm_config_(global|dry_run|json)$/i.test(name));
const env = Object.fromEntries(inherited);
// In its clone of a git URL, npm has installed those tools already.
const isInstalled = !isPacking && existsSync(join(ROOT, 'node_modules', 'nx'));
for (const script of [`tools/setup.js${isInstalled ? ' --installed' : ''}`, 'tools/node.js tools/package/stage.js']) {
  if (spawnSync(`node ${script}`, { cwd: ROOT, env, shell: true, stdio: ['ignore', 2, 2] }).status !== 0)
    process.exit(1);
}
