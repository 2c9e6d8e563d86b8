import { type ErrorKind, SinewError } from '@sinew/core';
import { fromPrisma, type Job, PgBoss } from 'pg-boss';
import type { Transaction } from '../database/database.js';
import type { Drain } from '../drain.js';
import { log, publicError } from '../log.js';
import { observeJob, withOrigin } from '../telemetry/observe.js';
import { nextTurnOf } from './turns.js';

/** One kind of background work. A job may run more than once, so each step must be safe to repeat. */
export interface JobHandler<Data extends object> {
  readonly queue: string;
  /** How many one process runs at once. */
  readonly concurrency: number;
  run(data: Data, signal: AbortSignal): Promise<void>;
  /** Asked while the job runs. Once it answers false, the job's signal is aborted. */
  isWanted(data: Data): Promise<boolean>;
  /** Called when the job will not be tried again: it failed for good, or was cancelled. */
  abandon(data: Data, error: SinewError): Promise<void>;
}

/** With the back-off below, an outage may last about four minutes. A peer that was cut off answers `cancelled`. */
const MAX_RETRIES = 8;
const RETRIES: Partial<Record<ErrorKind, number>> = { unavailable: MAX_RETRIES, cancelled: MAX_RETRIES, internal: 3 };
const WANTED_POLL_MS = 300;
const QUEUE_OPTIONS = {
  notify: true,
  // Giving up is left to `attempt`. The queue would do it without a word, and leave the job's row running for ever.
  retryLimit: 10_000,
  retryDelay: 1,
  retryBackoff: true,
  retryDelayMax: 60,
  // A job whose worker has been silent for this long goes to another.
  heartbeatSeconds: 10,
  expireInSeconds: 12 * 3600,
};
const CUT_OFF = new SinewError(
  'unavailable',
  'The job was cut off each time that it was tried. Its worker may have run out of memory.',
);

/** The queues, in Postgres. */
export class Jobs {
  private readonly boss: PgBoss;
  private readonly handlers: JobHandler<object>[] = [];

  constructor(
    connectionString: string,
    private readonly drain: Drain,
  ) {
    const supervision = { superviseIntervalSeconds: 2, monitorIntervalSeconds: 2 };
    this.boss = new PgBoss({ connectionString, max: 4, useListenNotify: true, schedule: false, ...supervision });
    this.boss.on('error', (error) => log.warn({ err: error }, 'The job queue reported an error'));
  }

  /** Names a handler, while its app is being built. */
  register<Data extends object>(handler: JobHandler<Data>): void {
    this.handlers.push(handler);
  }

  /** Makes the queues, so that jobs can be sent. */
  async prepare(): Promise<void> {
    if (this.handlers.length === 0) return;
    await this.boss.start();
    for (const { queue } of this.handlers) {
      await this.boss.createQueue(queue, QUEUE_OPTIONS);
      // One that an earlier version made would keep its options.
      await this.boss.updateQueue(queue, QUEUE_OPTIONS);
    }
  }

  /** Starts taking jobs. */
  async work(): Promise<void> {
    for (const handler of this.handlers) {
      const options = { localConcurrency: handler.concurrency, notifyPollingIntervalSeconds: 2 };
      const worker: string = await this.boss.work<object>(handler.queue, options, async ([job]) => {
        // Without this, pg-boss would wait out its polling interval between two queued jobs.
        await observeJob(handler.queue, job.data, () => this.attempt(handler, job)).finally(() =>
          this.boss.notifyWorker(worker),
        );
      });
    }
  }

  /** Queues jobs of one site if, and only if, `transaction` commits. */
  async send<Data extends { readonly siteId: string }>(
    { queue }: JobHandler<Data>,
    jobs: readonly Data[],
    transaction: Transaction,
  ): Promise<void> {
    if (jobs.length === 0) return;
    const [{ siteId }] = jobs;
    const turn = await nextTurnOf(queue, siteId, transaction);
    await this.boss.insert(
      queue,
      jobs.map((data, index) => ({ data: withOrigin(data), group: { id: siteId }, priority: -(turn + index) })),
      { db: fromPrisma(transaction) },
    );
  }

  /** Takes no more jobs, and hands back to the queue those that do not end within the drain. */
  async close(): Promise<void> {
    await this.boss.stop({ graceful: true, timeout: this.drain.leftMs });
  }

  /** Gives the error for which the job was abandoned, if it was. */
  private async attempt(handler: JobHandler<object>, job: Job): Promise<SinewError | undefined> {
    const unwanted = new AbortController();
    const checkWanted = async (): Promise<void> => {
      if (!(await handler.isWanted(job.data))) unwanted.abort(new SinewError('cancelled', 'The job was cancelled.'));
    };
    const timer = setInterval(() => void checkWanted().catch(() => undefined), WANTED_POLL_MS);
    try {
      await checkWanted();
      unwanted.signal.throwIfAborted();
      if (job.retryCount > MAX_RETRIES) throw CUT_OFF;
      await handler.run(job.data, AbortSignal.any([unwanted.signal, job.signal]));
      return undefined;
    } catch (thrown) {
      if (job.signal.aborted) throw thrown;
      const error = publicError(unwanted.signal.reason ?? thrown, `The ${handler.queue} job`);
      if (!unwanted.signal.aborted && job.retryCount < (RETRIES[error.kind] ?? 0)) {
        log.warn({ queue: handler.queue, attempt: job.retryCount + 1 }, `A job will be tried again: ${error.message}`);
        throw error;
      }
      await handler.abandon(job.data, error);
      return error;
    } finally {
      clearInterval(timer);
    }
  }
}
