import { existsSync, mkdirSync, readFileSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { once } from 'node:events';
import { connect, createServer, type NetConnectOpts, type Server } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { codeOf, InputError, messageOf, sha256, SinewError } from '@sinew/core';

const FORMAT_VERSION = 1;

/** Makes the data directory, or checks that this Sinew can open it. */
export function prepareDataDir(dataDir: string): void {
  const marker = join(dataDir, 'sinew.json');
  try {
    mkdirSync(dataDir, { recursive: true, mode: 0o700 });
    if (!existsSync(marker)) writeFileSync(marker, `${JSON.stringify({ version: FORMAT_VERSION })}\n`);
  } catch (cause) {
    throw new InputError(dataDir, `cannot be used as the data directory: ${messageOf(cause)}`, { cause });
  }
  const { version } = JSON.parse(readFileSync(marker, 'utf8')) as { version: number };
  if (version > FORMAT_VERSION) throw new InputError(dataDir, `has format ${version}, from a newer Sinew. Upgrade.`);
}

/** Claims the data directory by listening on a local socket named after it, which ends with the process however that does. */
export async function lockDataDir(dataDir: string): Promise<AsyncDisposable> {
  const name = `sinew-${sha256(realpathSync(dataDir)).slice(0, 24)}`;
  const file = join(tmpdir(), `${name}.sock`);
  const address = { linux: `\0${name}`, win32: `\\\\.\\pipe\\${name}` }[process.platform as string] ?? file;
  // Only a socket that is a file outlives its process.
  if (address === file && !(await answers({ path: file }))) rmSync(file, { force: true });

  const server: Server = createServer((socket) => socket.destroy())
    .listen(address)
    .unref();
  await once(server, 'listening').catch((cause: unknown) => {
    if (codeOf(cause) !== 'EADDRINUSE') throw cause;
    throw new SinewError(
      'conflict',
      `${dataDir}: another Sinew is serving this data directory. Stop it, or choose another.`,
    );
  });
  return server;
}

/** Whether something listens at a socket's path or port. */
export async function answers(address: NetConnectOpts): Promise<boolean> {
  const socket = connect(address);
  return once(socket, 'connect')
    .then(
      () => true,
      () => false,
    )
    .finally(() => socket.destroy());
}
