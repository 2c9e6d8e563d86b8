import { setTimeout } from 'node:timers/promises';
import { type ErrorKind, SinewError } from '@sinew/core';
import { fromPrisma, type JobWithMetadata, PgBoss } from 'pg-boss';
import type { Database, Transaction } from '../database/database.js';
import type { Drain } from '../drain.js';
import { log, publicError } from '../log.js';
import { observeJob, withOrigin } from '../telemetry/observe.js';
import { countCutOffs, noteSurvival } from './cut-offs.js';
import { Lanes } from './lanes.js';
import { nextTurnOf } from './turns.js';

/** One kind of background work. A job may run more than once, so each step must be safe to repeat. */
export interface JobHandler<Data extends object> {
  readonly queue: string;
  /** How many one process runs at once, but for the few that are let ahead of long ones. */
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
const MAX_CUT_OFFS = 2;
const WANTED_POLL_MS = 300;
const NOTE_AGAIN_MS = 500;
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
const CUT_OFF = new SinewError('unavailable', 'The job was cut off each time that it was tried. Start it again.');
const KILLED = new SinewError(
  'unavailable',
  'The job was cut off twice by the death of its process, and is not tried again. It may have run the server out of memory.',
);

/** The queues, in Postgres. */
export class Jobs {
  private readonly boss: PgBoss;
  private readonly handlers: JobHandler<object>[] = [];
  private readonly lanes: Lanes[] = [];
  private isClosed = false;

  constructor(
    connectionString: string,
    private readonly database: Database,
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
      const lanes = new Lanes(this.boss, this.database, handler.queue);
      this.lanes.push(lanes);
      await lanes.open(handler.concurrency, (job) =>
        observeJob(handler.queue, job.data, () => this.attempt(handler, job)),
      );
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
    this.isClosed = true;
    for (const lanes of this.lanes) lanes.close();
    await this.boss.stop({ graceful: true, timeout: this.drain.leftMs });
  }

  /** Gives the error for which the job was abandoned, if it was. */
  private async attempt(handler: JobHandler<object>, job: JobWithMetadata): Promise<SinewError | undefined> {
    const startMs = Date.now();
    const unwanted = new AbortController();
    const checkWanted = async (): Promise<void> => {
      if (!(await handler.isWanted(job.data))) unwanted.abort(new SinewError('cancelled', 'The job was cancelled.'));
    };
    const timer = setInterval(() => void checkWanted().catch(() => undefined), WANTED_POLL_MS);
    try {
      await checkWanted();
      unwanted.signal.throwIfAborted();
      if ((await countCutOffs(this.database, job)) >= MAX_CUT_OFFS) throw KILLED;
      if (job.retryCount > MAX_RETRIES) throw CUT_OFF;
      await handler.run(job.data, AbortSignal.any([unwanted.signal, job.signal]));
      if (Date.now() - startMs > 1000 * QUEUE_OPTIONS.heartbeatSeconds) void this.noteSurvival(job);
      return undefined;
    } catch (thrown) {
      void this.noteSurvival(job);
      if (job.signal.aborted) throw thrown;
      const error = publicError(unwanted.signal.reason ?? thrown, `The ${handler.queue} job`);
      if (!unwanted.signal.aborted && error !== KILLED && job.retryCount < (RETRIES[error.kind] ?? 0)) {
        log.warn({ queue: handler.queue, attempt: job.retryCount + 1 }, `A job will be tried again: ${error.message}`);
        throw error;
      }
      // After a stall the job may be another worker's, whose work this one must not fail or tidy away.
      if ((await this.boss.touch(job.name, job)).affected === 0) throw error;
      await handler.abandon(job.data, error);
      return error;
    } finally {
      clearInterval(timer);
    }
  }

  /** Keeps trying while the database is away, since that is one way in which an attempt falls silent. */
  private async noteSurvival(job: JobWithMetadata): Promise<void> {
    while (!this.isClosed) {
      try {
        await noteSurvival(this.database, job);
        return;
      } catch {
        await setTimeout(NOTE_AGAIN_MS, undefined, { ref: false });
      }
    }
  }
}
