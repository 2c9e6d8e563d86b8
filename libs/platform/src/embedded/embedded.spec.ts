import { once } from 'node:events';
import { existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { text } from 'node:stream/consumers';
import { failure } from './failure.js';
import { findInstallation } from './installation.js';
import { UnixLauncher } from './unix-launcher.js';
import { WindowsLauncher } from './windows-launcher.js';

const scratch = mkdtempSync(join(tmpdir(), 'sinew-embedded-'));
afterAll(() => rmSync(scratch, { recursive: true }));

function folderOf(name, files = {}) {
  mkdirSync(join(scratch, name));
  for (const [path, content] of Object.entries(files)) {
    mkdirSync(dirname(join(scratch, name, path)), { recursive: true });
    writeFileSync(join(scratch, name, path), content, { mode: 0o755 });
  }
  return join(scratch, name);
}

it('links the libraries where no install script has', async () => {
  const installation = folderOf('unlinked', {
    'pg-symlinks.json': JSON.stringify([
      { source: 'native/lib/libicuuc.so.60.2', target: 'native/lib/libicuuc.so.60' },
    ]),
    'lib/libicuuc.so.60.2': 'the library',
    'bin/postgres': '#!/bin/sh\n',
    'bin/initdb': '#!/bin/sh\ncat "${0%/*}/../lib/libicuuc.so.60"\n',
  });
  using launcher = new UnixLauncher(installation);
  expect(await text(launcher.initdb(folderOf('cluster'), () => []).stdout)).toBe('the library');
});

it('says what to install on Windows on Arm', () =>
  expect(findInstallation('win32', 'arm64')).rejects.toThrow(/Install Node for x64.*DATABASE_URL/));

it.each([
  [true, '', 3221225781],
  [true, 'child process was terminated by exception 0xC0000005', 1],
  [false, 'No space left on device', 1],
])('names the Visual C++ runtime (%s) when a program prints "%s" and ends with %d', (isNamed, output, code) => {
  expect(failure('start', output, code).message.includes('Visual C++ Redistributable')).toBe(isNamed);
});

describe('on Windows, with scripts in the place of the programs', () => {
  const script = '#!/bin/sh\nprintf "%s\\n" "$0" "$@"\n';
  const installation = folderOf('José', { 'bin/initdb.exe': script, 'bin/pg_ctl.exe': script });
  const cluster = folderOf('数据', { PG_VERSION: '18' });
  const commandOf = async (child) => (await text(child.stdout)).trim().split('\n');

  it('gives initdb ASCII paths alone, and leaves nothing of them but the data', async () => {
    const launcher = new WindowsLauncher(installation);
    const [program, path] = await commandOf(launcher.initdb(cluster, (path) => [path]));
    expect(program + path).toMatch(/^[ -~]+$/);
    expect(readFileSync(join(path, 'PG_VERSION'), 'utf8')).toBe('18');
    launcher[Symbol.dispose]();
    expect([dirname(path), join(cluster, 'PG_VERSION')].map(existsSync)).toEqual([false, true]);
  });

  it('starts the server through pg_ctl', async () => {
    using launcher = new WindowsLauncher(installation);
    const { process: control } = launcher.serve(scratch, ['port=5000', 'fsync=on']);
    const [command] = await Promise.all([commandOf(control), once(control, 'close')]);
    expect(command).toEqual([
      expect.stringMatching(/pg_ctl.exe$/),
      'start',
      '--no-wait',
      '-o',
      '-c port=5000 -c fsync=on',
      '-D',
      scratch,
    ]);
  });
});
