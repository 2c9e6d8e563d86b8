import { type ChildProcess, fork } from 'node:child_process';
import { getCompileCacheDir } from 'node:module';
import { dirname } from 'node:path';
import { createInterface } from 'node:readline';
import type { Readable } from 'node:stream';
import { log } from '../log.js';
import type { TaskCall, TaskReply } from './worker-main.js';

/** The built program, from the source's folder too. */
const MAIN = new URL('../../dist/jobs/worker-main.js', import.meta.url);
const KEPT_ERROR_CHARACTERS = 4000;

/** A child process that runs tasks, and that ends itself if it holds more than `limitBytes`. */
export class WorkerProcess {
  /** As it last reported. */
  memoryBytes = 0;
  /** Whether `kill` has been called. */
  isKilled = false;
  readonly ended: Promise<undefined>;

  private readonly child: ChildProcess;
  private onReply?: (reply: TaskReply) => void;

  constructor(limitBytes: number, onMemory: () => void) {
    const compileCache = getCompileCacheDir();
    const child = (this.child = fork(MAIN, [String(limitBytes)], {
      execArgv: [],
      env: { NODE_COMPILE_CACHE: compileCache && dirname(compileCache), ...process.env },
      serialization: 'advanced',
      stdio: ['ignore', 'ignore', 'pipe', 'ipc', 'pipe'],
    }));
    let stderr = '';
    child.stderr?.on('data', (text: Buffer) => (stderr = (stderr + text.toString()).slice(-KEPT_ERROR_CHARACTERS)));
    child.on('message', (reply: TaskReply) => this.onReply?.(reply));
    child.on('error', (error) => (stderr += `\n${error.message}`));
    createInterface({ input: child.stdio[4] as Readable })
      .on('error', () => undefined)
      .on('line', (line) => {
        this.memoryBytes = Number(line);
        onMemory();
      });
    this.ended = new Promise((resolve) =>
      child.once('close', (code, signal) => {
        if (!this.isKilled) log.warn({ code, signal, memoryBytes: this.memoryBytes, stderr }, 'A worker process died');
        resolve(undefined);
      }),
    );
  }

  /** Gives nothing if the process ends first. */
  run(call: TaskCall): Promise<TaskReply | undefined> {
    return new Promise((resolve) => {
      const onClose = (): void => resolve(undefined);
      this.child.send(call);
      this.child.once('close', onClose);
      this.onReply = (reply) => {
        this.child.off('close', onClose);
        resolve(reply);
      };
    });
  }

  kill(): void {
    this.isKilled = true;
    this.child.kill('SIGKILL');
  }
}
