import type { ChildProcess } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { existsSync, mkdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { type AddressInfo, createServer } from 'node:net';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { messageOf } from '@sinew/core';
import { log } from '../log.js';
import { answers } from './data-dir.js';
import { failure } from './failure.js';
import { findInstallation } from './installation.js';
import type { Launcher, Server } from './launcher.js';
import { UnixLauncher } from './unix-launcher.js';
import { WindowsLauncher } from './windows-launcher.js';

const USER = 'sinew';
const URL_FILE = 'database-url';
/** How long a server that has lost its process may take to stop. */
const HANDOVER_MS = 10_000;
const RESTART_MS = 2000;

export interface EmbeddedPostgres extends AsyncDisposable {
  readonly url: string;
}

/** The address of the data directory's database, where one has ever run. */
export function embeddedUrlOf(dataDir: string): string | undefined {
  const file = join(dataDir, URL_FILE);
  return existsSync(file) ? readFileSync(file, 'utf8').trim() : undefined;
}

/** Starts the data directory's Postgres on loopback, making it first where there is none. The caller holds the lock. */
export async function startPostgres(dataDir: string, { durable }: { durable: boolean }): Promise<EmbeddedPostgres> {
  await using closers = new AsyncDisposableStack();
  const SystemLauncher = process.platform === 'win32' ? WindowsLauncher : UnixLauncher;
  const launcher: Launcher = closers.use(new SystemLauncher(await findInstallation()));
  const cluster = join(dataDir, 'postgres');
  const url = new URL(
    embeddedUrlOf(dataDir) ?? `postgres://${USER}:${randomBytes(24).toString('hex')}@127.0.0.1/postgres`,
  );
  const saveUrl = (): void => {
    writeFileSync(join(dataDir, `${URL_FILE}.new`), `${url.href}\n`, { mode: 0o600, flush: true });
    renameSync(join(dataDir, `${URL_FILE}.new`), join(dataDir, URL_FILE));
  };
  if (!existsSync(cluster)) {
    saveUrl();
    await initialize(launcher, cluster, url.password, durable);
  }

  let server = await startServer(launcher, cluster, durable, async () => {
    // The port is kept where it can be, for the sake of other processes that use this database.
    return (url.port = String(await freePort(Number(url.port)).catch(() => freePort(0))));
  });
  const stopping = new AbortController();
  const keepRunning = async (): Promise<void> => {
    for (await server.exited; !stopping.signal.aborted; await server.exited) {
      log.warn('The embedded database has stopped, and is being started again');
      server = await startServer(launcher, cluster, durable, () => url.port).catch((error: unknown) => {
        log.error(messageOf(error));
        return setTimeout(RESTART_MS, server);
      });
      if (stopping.signal.reason) server.stop();
    }
  };
  const kept = keepRunning();
  closers.defer(async () => {
    stopping.abort();
    server.stop();
    await kept;
  });
  saveUrl();
  const running = closers.move();
  return { url: url.href, [Symbol.asyncDispose]: () => running.disposeAsync() };
}

async function startServer(
  launcher: Launcher,
  cluster: string,
  durable: boolean,
  port: () => string | Promise<string>,
): Promise<Server> {
  const settings = [
    'listen_addresses=127.0.0.1',
    'unix_socket_directories=',
    `fsync=${durable ? 'on' : 'off'}`,
    // Each process that joins it may hold fifteen.
    'max_connections=300',
  ];
  const deadline = Date.now() + HANDOVER_MS;
  while (true) {
    const server = launcher.serve(cluster, [...settings, `port=${await port()}`]);
    const { isReady, output } = await outputUntil(server.process, 'ready to accept connections');
    if (isReady) return server;
    if (Date.now() > deadline || !/lock file|PID file|could not bind|still in use/.test(output))
      throw failure('start', output, server.process.exitCode);
    if (/lock file|PID file/.test(output)) await freeLockFile(launcher, cluster);
    await setTimeout(200);
  }
}

/**
 * Postgres believes its lock file while any process has the number in it, which after a restart of the machine may be
 * another program. A server that still lives listens on the port in the file's fourth line.
 */
async function freeLockFile(launcher: Launcher, cluster: string): Promise<void> {
  const file = join(cluster, 'postmaster.pid');
  const port = Number((await readFile(file, 'utf8').catch(() => '')).split('\n').at(3));
  if (port > 0 && port < 65_536 && (await answers({ host: '127.0.0.1', port }))) launcher.stopOrphan?.(cluster);
  else rmSync(file, { force: true });
}

/** Builds the cluster beside its place, so that an interrupted first start leaves nothing half made there. */
async function initialize(launcher: Launcher, cluster: string, password: string, durable: boolean): Promise<void> {
  const draft = `${cluster}.new`;
  rmSync(draft, { recursive: true, force: true });
  mkdirSync(draft, { mode: 0o700 });
  writeFileSync(join(draft, 'password'), password);
  const options = [
    `--username=${USER}`,
    '--auth=scram-sha-256',
    '--encoding=UTF8',
    '--locale=C',
    ...(durable ? [] : ['--no-sync']),
  ];
  const initdb = launcher.initdb(draft, (path) => ['-D', `${path}/data`, `--pwfile=${path}/password`, ...options]);
  const { output } = await outputUntil(initdb);
  if (initdb.exitCode !== 0) throw failure('be created', output, initdb.exitCode);
  renameSync(join(draft, 'data'), cluster);
  rmSync(draft, { recursive: true });
}

/** Collects what a program prints until it prints `text` or ends. */
function outputUntil(program: ChildProcess, text?: string): Promise<{ isReady: boolean; output: string }> {
  return new Promise((resolve, reject) => {
    let output = '';
    const collect = (data: Buffer): void => {
      output = (output + String(data)).slice(-4000);
      if (text && output.includes(text)) resolve({ isReady: true, output });
    };
    program.stdout?.on('data', collect);
    program.stderr?.on('data', collect);
    program.once('error', reject).once('close', () => resolve({ isReady: false, output }));
  });
}

async function freePort(wanted: number): Promise<number> {
  await using probe = createServer().listen(wanted, '127.0.0.1');
  await once(probe, 'listening');
  return (probe.address() as AddressInfo).port;
}
