#!/usr/bin/env node
import { spawn } from 'node:child_process';
import { existsSync } from 'node:fs';
import module from 'node:module';
import { constants } from 'node:os';
import { fileURLToPath } from 'node:url';
import { isNodeRecent, requireNode } from './node-runtime.js';

// In a checkout, and in the installed package.
const isCheckout = existsSync(new URL('../apps/cli', import.meta.url));
const entry = new URL(`../${isCheckout ? 'apps/cli' : 'dist/node_modules/@sinew/cli'}/dist/index.js`, import.meta.url);

if (!existsSync(entry)) {
  console.error(
    isCheckout
      ? 'Sinew is not built yet. Run: npm run setup'
      : 'This package was not built, as npm did not run its prepare script. In a checkout run `npm pack --ignore-scripts=false`, and install that tarball.',
  );
  process.exitCode = 1;
} else if (isNodeRecent) {
  module.enableCompileCache();
  const { main } = await import(entry.href);
  await main(process.argv);
} else {
  // The channel carries nothing, and the child stops in good order when it closes. A signal would not do: on Windows
  // every signal that is sent to a process kills it at once.
  const stdio = ['inherit', 'inherit', 'inherit', 'ipc'];
  const child = spawn(requireNode(), [fileURLToPath(import.meta.url), ...process.argv.slice(2)], { stdio });
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP', 'SIGBREAK'])
    process.on(signal, () => child.connected && child.disconnect());
  child.on('exit', (code, signal) => process.exit(code ?? 128 + constants.signals[signal]));
}
