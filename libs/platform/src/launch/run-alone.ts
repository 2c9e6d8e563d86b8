import { resolve } from 'node:path';
import { parseArgs } from 'node:util';
import type { App } from '@sinew/contracts';
import { check, InputError, messageOf, SinewError } from '@sinew/core';
import { z } from 'zod';
import { readSettings, type Settings } from '../settings.js';
import { launch } from './launch.js';
import type { Service } from './service.js';

/** How long closing may take, after the time for draining, before the process ends regardless. */
const CLOSING_MS = 20_000;

const FLAGS = { host: { type: 'string' }, port: { type: 'string' }, 'data-dir': { type: 'string' } } as const;
const flagsSchema = z.object({
  host: z.string().default('127.0.0.1'),
  port: z.coerce.number().int().min(0).max(65_500).default(4700),
  'data-dir': z.string().default('.sinew'),
});

/** The whole of a service's `main.ts`: it does what `sinew serve APP --json` does, without loading the CLI. */
export async function runAlone(app: App, service: Service): Promise<never> {
  try {
    const settings = settingsOf(app);
    const stopped = untilStopped(settings);
    await using platform = await launch({ apps: [app], settings }, () => Promise.resolve(service));
    const { url, token, grpc, metrics } = platform;
    process.stdout.write(`${JSON.stringify({ url, token, grpc, metrics })}\n`);
    await stopped;
  } catch (error) {
    console.error(error instanceof SinewError ? error.message : error);
    process.exit(error instanceof SinewError && error.kind === 'invalid' ? 2 : 1);
  }
  process.exit(0);
}

function settingsOf(app: App): Settings {
  const { host, port, 'data-dir': dataDir } = check(flagsSchema, readFlags(app), app);
  return readSettings({ host, port, dataDir: resolve(dataDir), durable: true }, process.env);
}

function readFlags(app: App): unknown {
  try {
    return { ...parseArgs({ options: FLAGS }).values };
  } catch (error) {
    throw new InputError(app, `${messageOf(error)}. It takes --host, --port and --data-dir.`);
  }
}

function untilStopped({ drainSeconds }: Settings): Promise<void> {
  return new Promise((stop) => {
    for (const event of ['SIGINT', 'SIGTERM', 'SIGHUP', 'disconnect']) {
      process.on(event, () => {
        setTimeout(() => process.exit(1), 1000 * drainSeconds + CLOSING_MS).unref();
        stop();
      });
    }
  });
}
