import { formatSize, messageOf, SinewError } from '@sinew/core';
import type { Settings } from '../settings.js';
import type { Task } from '../storage/index.js';
import { currentRequest, outsideRequest } from '../telemetry/request-context.js';
import { nextTask, type TaskClaim } from './next-task.js';
import type { TaskCall, TaskReply } from './worker-main.js';
import { WorkerProcess } from './worker-process.js';

const IDLE_MS = 60_000;
const MAX_DEATHS = 2;
/** What V8 says when the system gives it no more, or when one array would pass its own limits. */
const ALLOCATION_FAILED =
  /allocation failed|Unable to grow instance memory|Maximum memory size exceeded|Out of memory/i;
const CANCELLED = new SinewError('cancelled', 'The work was cancelled.');
const STOPPING = new SinewError('unavailable', 'The server is stopping.');

interface Waiting extends TaskClaim {
  readonly settle: (outcome: WorkerProcess | SinewError) => void;
}

/**
 * The processes for heavy work. They keep it off the event loop that live streams need, and a task that crashes or takes
 * too much memory ends only its own. A task may be started again, so it must be safe to repeat.
 */
export class Workers {
  /** How many one request may keep busy. */
  readonly count: number;
  /** For all of them together. */
  readonly memoryBytes: number;

  private readonly waiting = new Set<Waiting>();
  private readonly busy = new Map<WorkerProcess, TaskClaim>();
  /** Each with the timer that ends it, the most recently used last. */
  private readonly idle = new Map<WorkerProcess, NodeJS.Timeout>();
  private isClosed = false;

  constructor(private readonly settings: Pick<Settings, 'workers' | 'workMemoryBytes' | 'store'>) {
    this.count = settings.workers;
    this.memoryBytes = settings.workMemoryBytes;
  }

  /** Aborting `signal` ends the task's process at once. */
  async run<Input, Output>({ module, name }: Task<Input, Output>, input: Input, signal: AbortSignal): Promise<Output> {
    const call = { module, name, input, store: this.settings.store };
    let claim: TaskClaim = { requestId: currentRequest()?.requestId ?? '', reservedBytes: 0 };
    for (let deaths = 0; deaths < MAX_DEATHS;) {
      const worker = await this.take(claim, signal);
      const reply = await this.runOn(worker, call, signal);
      if (reply) return this.outputOf(reply) as Output;
      if (signal.aborted) throw CANCELLED;
      if (worker.memoryBytes > this.memoryBytes) throw this.outOfMemory();
      if (worker.isKilled) claim = { ...claim, reservedBytes: Math.min(this.memoryBytes, 2 * worker.memoryBytes) };
      else deaths++;
    }
    throw new SinewError(
      'exhausted',
      'The work killed its process twice, and is not tried again. The machine may have run out of memory: ' +
        "ask for less at once, or see the server's log.",
    );
  }

  /**
   * Deals `items` out to the workers in batches, and gives the outputs in order. When a batch fails no other starts, and
   * those under way end before this rejects, so that the caller can clean up after them.
   */
  async map<Item, Output>(items: readonly Item[], runBatch: (batch: Item[]) => Promise<Output[]>): Promise<Output[]> {
    const size = Math.min(32, Math.ceil(items.length / (4 * this.count)));
    const outputs: Output[][] = [];
    const failures: { start: number; error: unknown }[] = [];
    let next = 0;
    const lane = async (): Promise<void> => {
      while (next < items.length && failures.length === 0) {
        const start = next;
        next += size;
        await runBatch(items.slice(start, start + size)).then(
          (output) => (outputs[start / size] = output),
          (error: unknown) => failures.push({ start, error }),
        );
      }
    };
    await Promise.all(Array.from({ length: this.count }, lane));
    if (failures.length > 0) throw failures.sort((a, b) => a.start - b.start)[0].error;
    return outputs.flat();
  }

  async close(): Promise<void> {
    this.isClosed = true;
    for (const task of this.waiting) task.settle(STOPPING);
    const all = [...this.busy.keys(), ...this.idle.keys()];
    for (const worker of all) this.retire(worker);
    await Promise.all(all.map(({ ended }) => ended));
  }

  /** Waits for the task's turn, and gives a worker that is counted as busy. */
  private take(claim: TaskClaim, signal: AbortSignal): Promise<WorkerProcess> {
    return new Promise((resolve, reject) => {
      const giveUp = (): void => {
        task.settle(CANCELLED);
        this.startWaiting();
      };
      const task: Waiting = {
        ...claim,
        settle: (outcome) => {
          this.waiting.delete(task);
          signal.removeEventListener('abort', giveUp);
          if (outcome instanceof WorkerProcess) resolve(outcome);
          else reject(outcome);
        },
      };
      if (signal.aborted || this.isClosed) return task.settle(signal.aborted ? CANCELLED : STOPPING);
      signal.addEventListener('abort', giveUp);
      this.waiting.add(task);
      this.startWaiting();
    });
  }

  private startWaiting(): void {
    while (this.waiting.size > 0) {
      const takenBytes = this.busy
        .entries()
        .reduce((sum, [worker, { reservedBytes }]) => sum + Math.max(worker.memoryBytes, reservedBytes), 0);
      const room = { workers: this.count, freeBytes: this.memoryBytes - takenBytes };
      const task = nextTask([...this.waiting], [...this.busy.values()], room);
      if (!task) return;
      try {
        const worker = [...this.idle.keys()].at(-1) ?? this.spawn();
        this.leaveIdle(worker);
        this.busy.set(worker, task);
        task.settle(worker);
      } catch (cause) {
        task.settle(new SinewError('unavailable', `The server cannot start a worker: ${messageOf(cause)}.`, { cause }));
      }
    }
  }

  private spawn(): WorkerProcess {
    const worker = outsideRequest(() => new WorkerProcess(this.memoryBytes, () => this.makeRoom()));
    void worker.ended.then(() => this.leaveIdle(worker));
    return worker;
  }

  /** Gives nothing if the process ended first. */
  private async runOn(worker: WorkerProcess, call: TaskCall, signal: AbortSignal): Promise<TaskReply | undefined> {
    const kill = (): void => worker.kill();
    signal.addEventListener('abort', kill);
    if (signal.aborted) kill();
    let reply: TaskReply | undefined;
    try {
      return (reply = await worker.run(call));
    } catch (error) {
      kill();
      throw error;
    } finally {
      signal.removeEventListener('abort', kill);
      this.busy.delete(worker);
      // WebAssembly memory never shrinks, so a worker that has grown large would crowd its next task.
      if (reply && worker.memoryBytes > this.memoryBytes / 4) kill();
      if (reply && !worker.isKilled)
        this.idle.set(
          worker,
          setTimeout(() => this.retire(worker), IDLE_MS),
        );
      this.startWaiting();
    }
  }

  /** Where the workers together hold too much, ends the idle ones, or else the one furthest beyond its reservation. */
  private makeRoom(): void {
    const busy = [...this.busy].filter(([worker]) => !worker.isKilled);
    const busyBytes = busy.reduce((sum, [worker]) => sum + worker.memoryBytes, 0);
    const idleBytes = this.idle.keys().reduce((sum, worker) => sum + worker.memoryBytes, 0);
    if (busyBytes + idleBytes <= this.memoryBytes) return;
    for (const worker of this.idle.keys()) this.retire(worker);
    if (busyBytes <= this.memoryBytes) return;
    const excessOf = ([worker, claim]: (typeof busy)[number]): number => worker.memoryBytes - claim.reservedBytes;
    const [largest] = busy.reduce((a, b) => (excessOf(b) > excessOf(a) ? b : a));
    largest.kill();
  }

  private retire(worker: WorkerProcess): void {
    this.leaveIdle(worker);
    worker.kill();
  }

  private leaveIdle(worker: WorkerProcess): void {
    clearTimeout(this.idle.get(worker));
    this.idle.delete(worker);
  }

  private outputOf(reply: TaskReply): unknown {
    if ('output' in reply) return reply.output;
    if ('refusal' in reply) throw new SinewError(reply.refusal.kind, reply.refusal.message);
    throw ALLOCATION_FAILED.test(reply.failure.message)
      ? this.outOfMemory()
      : Object.assign(new Error(), reply.failure);
  }

  private outOfMemory(): SinewError {
    return new SinewError(
      'exhausted',
      `The work needed more memory than the ${formatSize(this.memoryBytes)} that this server allows, and was stopped. ` +
        'Ask for less at once, such as a larger window.stepMs, or raise SINEW_WORK_MEMORY on the server.',
    );
  }
}
