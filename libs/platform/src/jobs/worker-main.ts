// The program of a worker process. It runs one task at a time, as its parent sends them.
import { writeFile } from 'node:fs/promises';
import { flushCompileCache } from 'node:module';
import { Worker } from 'node:worker_threads';
import { codeOf, type ErrorKind, messageOf, SinewError } from '@sinew/core';
import { type ObjectStore, openStore, type StoreSettings, type Task } from '../storage/index.js';

export interface TaskCall extends Pick<Task<unknown, unknown>, 'module' | 'name'> {
  readonly input: unknown;
  readonly store: StoreSettings;
}

/** An error loses its class and its code between processes, so it travels as data. */
export type TaskReply =
  | { output: unknown }
  | { refusal: { kind: ErrorKind; message: string } }
  | { failure: { message: string; stack?: string; code?: unknown } };

// A terminal's Ctrl-C reaches the whole process group. The parent decides how long work may go on.
for (const signal of ['SIGINT', 'SIGTERM'] as const) process.on(signal, () => undefined);
process.on('disconnect', () => process.exit());
process.on('message', (call: TaskCall) => void replyTo(call).then(send));
new Worker(new URL('worker-watchdog.js', import.meta.url), {
  workerData: Number(process.argv[2]),
  // A thread's default room for code is half a gigabyte, which `ulimit -d` counts though it is never used.
  resourceLimits: { codeRangeSizeMb: 8, maxYoungGenerationSizeMb: 1 },
}).unref();
// If Linux runs out of memory all the same, it should end a worker and not the server or its database.
if (process.platform === 'linux') writeFile('/proc/self/oom_score_adj', '1000').catch(() => undefined);

let openedStore: ObjectStore | undefined;

async function replyTo({ module, name, input, store }: TaskCall): Promise<TaskReply> {
  try {
    openedStore ??= await openStore(store);
    const tasks = (await import(module)) as Record<string, Task<unknown, unknown>>;
    return { output: await tasks[name].run(input, openedStore) };
  } catch (error) {
    if (error instanceof SinewError) return { refusal: { kind: error.kind, message: error.message } };
    return { failure: { message: messageOf(error), stack: (error as Error | undefined)?.stack, code: codeOf(error) } };
  }
}

function send(reply: TaskReply): void {
  process.send?.(reply);
  // A worker is always ended by a kill, which would lose the compiled code.
  flushCompileCache();
}
