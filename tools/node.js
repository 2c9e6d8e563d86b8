// node tools/node.js ARGUMENTS
// Runs Node 24 with those arguments, whichever Node runs this. A plain `node` after the first install would not do, as
// the shell remembers where it found the old one.
import { spawnSync } from 'node:child_process';
import { delimiter, dirname } from 'node:path';
import { requireNode } from '../bin/node-runtime.js';

const node = requireNode();
process.env.PATH = [dirname(node), process.env.PATH].join(delimiter);
// Ctrl-C reaches the child too, which is left to end first.
process.on('SIGINT', () => undefined);
process.exitCode = spawnSync(node, process.argv.slice(2), { stdio: 'inherit' }).status ?? 1;
