// Follows the numbered steps of docs/tutorial.md. A `yaml` block is saved under the path in its first line, `sh` and
// `python` blocks are run, and a `text` block must be in the output of the block before it.
import { execFile, spawnSync } from 'node:child_process';
import { chmodSync, readFileSync, writeFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import { folderWith } from '../support/platform.js';
import { findProgram } from '../support/programs.js';
import { cleanEnv, SINEW, startSinew } from '../support/serve.js';

const inCheckout = (path) => fileURLToPath(new URL(`../../${path}`, import.meta.url));
const tutorial = readFileSync(inCheckout('docs/tutorial.md'), 'utf8');
const blocks = [...tutorial.slice(tutorial.indexOf('\n## 1. ')).matchAll(/^```(\w*)\n([^]*?)^```/gm)];

const python = ['python3', '/usr/bin/python3'].find(
  (name) => spawnSync(name, ['-c', 'import pandas, tqdm, websockets, yaml']).status === 0,
);
const withTools = python && findProgram('make') && findProgram('cc') ? it : it.skip;

const folder = folderWith();
const commands = folderWith({ sinew: `#!/bin/sh\nexec '${process.execPath}' '${SINEW}' "$@"\n` });
chmodSync(join(commands, 'sinew'), 0o755);
const env = cleanEnv({
  PATH: commands + delimiter + process.env.PATH,
  PYTHONPATH: inCheckout('clients/python/src'),
  PYTHONDONTWRITEBYTECODE: '1',
});

let server;
afterAll(() => server?.stop());

async function run(program, ...args) {
  const { stdout, stderr } = await promisify(execFile)(program, args, { cwd: folder, env });
  return stdout + stderr;
}

/** Takes a free port, as the default may be in use, and gives the `export` line that the reader pastes. */
async function serveInFirstTerminal(command) {
  const args = command.trim().split(' ').slice(1);
  const dataDirAt = args.indexOf('--data-dir') + 1;
  const exportLine = /export SINEW_SERVER=.*\n/;
  server = await startSinew([...args.with(dataDirAt, join(folder, args[dataDirAt])), '--port', '0'], exportLine);
  return exportLine.exec(server.output.stdout)[0];
}

withTools('runs every step of the tutorial (needs make, cc, and Python with pandas and websockets)', async () => {
  const inShell = (script) => run('sh', '-ec', pasted + script);
  let pasted = '';
  let program = '';
  let output = '';
  for (const [at, [, language, text]] of blocks.entries()) {
    if (language === 'yaml') writeFileSync(join(folder, /^# (\S+)\n/.exec(text)[1]), text);
    else if (language === 'text') expect(output).toContain(text.trim());
    else if (text.startsWith('sinew serve')) pasted = await serveInFirstTerminal(text);
    else if (language === 'sh') output = await inShell(text);
    else {
      expect(language).toBe('python');
      program += text;
      if (blocks[at + 1]?.[1] === 'python') continue;
      writeFileSync(join(folder, 'tutorial.py'), program);
      output = await inShell(`${python} tutorial.py`);
    }
  }

  const read = (path) => readFileSync(join(folder, path), 'utf8');
  expect(program).toContain('client.stream');
  expect(JSON.parse(read('accurate.json')).subjects).toHaveLength(6);
  expect(JSON.parse(read('accurate.json')).accuracy).toBeGreaterThan(0.8);
  expect(read('live.csv')).toContain(',pinch,');
  expect(read('firmware/src/sinew_model.h')).toContain('sinew_push');
});
