import { mkdtempDisposable } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { type Client, createClient } from '@sinew/client';
import { InputError } from '@sinew/core';
import { readSettings } from '@sinew/platform/embedded';
import type { ServerOption } from '../options.js';
import { tell } from '../output/print.js';
import { ProgressBar } from '../output/progress.js';
import { startPlatform } from './start-platform.js';

/** A platform, and a token for it. */
export interface Session {
  readonly client: Client;
  readonly url: string;
  readonly token: string;
}

export function sessionOf(url: string, token: string): Session {
  return { client: createClient({ url, token }), url, token };
}

/** Joins the platform at `--server`, or starts one that is removed when the session is disposed of. */
export async function openSession({ server }: ServerOption, usesBroker = false): Promise<Session & AsyncDisposable> {
  if (server) {
    const token = process.env.SINEW_TOKEN?.trim();
    if (!token) throw new InputError('SINEW_TOKEN', `not set. It must hold your token for ${server}.`);
    if (!/^[!-~]+$/.test(token)) throw new InputError('SINEW_TOKEN', 'holds characters that no token has.');
    return { ...sessionOf(server, token), [Symbol.asyncDispose]: () => Promise.resolve() };
  }
  using progress = new ProgressBar();
  progress.show({ step: 'starting a temporary platform', done: 0, total: 0 });
  await using closers = new AsyncDisposableStack();
  const { path: dataDir } = closers.use(await mkdtempDisposable(join(tmpdir(), 'sinew-')));
  // It must never write to the servers that the environment names for a lasting platform.
  const { SINEW_WORKERS, SINEW_WORK_MEMORY, SINEW_LOG_LEVEL, MQTT_URL } = process.env;
  const settings = readSettings(
    { host: '127.0.0.1', port: 0, dataDir, durable: false },
    { SINEW_WORKERS, SINEW_WORK_MEMORY, SINEW_LOG_LEVEL, MQTT_URL: usesBroker ? MQTT_URL : undefined },
  );
  const { url = '', token = '' } = closers.use(await startPlatform({ settings }));
  const running = closers.move();
  return { ...sessionOf(url, token), [Symbol.asyncDispose]: () => running.disposeAsync() };
}

/** For a command that is of little use on a platform that starts empty and keeps nothing. */
export function openLastingSession(options: ServerOption): ReturnType<typeof openSession> {
  if (!options.server) tell('No --server was given, so this runs on an empty, temporary platform and nothing is kept.');
  return openSession(options);
}
