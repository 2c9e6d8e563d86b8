import type { JobWithMetadata, PgBoss } from 'pg-boss';
import type { Database } from '../database/database.js';
import { log } from '../log.js';
import { AHEAD, letOneAhead } from './turns.js';

const SPARE_LANES = 2;
/** A queue is held up once every one of its usual lanes has been at the same job for this long. */
const HELD_UP_MS = 2000;
const CHECK_MS = 500;

interface Lane {
  readonly isSpare: boolean;
  /** pg-boss's id for it. */
  worker: string;
  busySinceMs?: number;
}

/** One process's takers of one queue's jobs. The spare ones take only jobs that are let ahead while long ones hold the rest. */
export class Lanes {
  private readonly lanes: Lane[] = [];
  private timer?: NodeJS.Timeout;

  constructor(
    private readonly boss: PgBoss,
    private readonly database: Database,
    private readonly queue: string,
  ) {}

  async open(count: number, work: (job: JobWithMetadata) => Promise<void>): Promise<void> {
    for (let index = 0; index < count + SPARE_LANES; index++) {
      const lane: Lane = { isSpare: index >= count, worker: '' };
      const polling = lane.isSpare
        ? { minPriority: AHEAD, notifyPollingIntervalSeconds: 60 }
        : { notifyPollingIntervalSeconds: 2 };
      const options = { ...polling, includeMetadata: true } as const;
      lane.worker = await this.boss.work<object, unknown, typeof options>(this.queue, options, async ([job]) => {
        lane.busySinceMs = performance.now();
        try {
          await work(job);
        } finally {
          lane.busySinceMs = undefined;
          // Without this, pg-boss would wait out its polling interval between two queued jobs.
          this.boss.notifyWorker(lane.worker);
        }
      });
      this.lanes.push(lane);
    }
    this.timer = setInterval(() => void this.relieve(), CHECK_MS).unref();
  }

  close(): void {
    clearInterval(this.timer);
  }

  private async relieve(): Promise<void> {
    const nowMs = performance.now();
    const isHeldUp = this.lanes.every(
      ({ isSpare, busySinceMs = nowMs }) => isSpare || nowMs - busySinceMs > HELD_UP_MS,
    );
    const free = this.lanes.find(({ isSpare, busySinceMs }) => isSpare && busySinceMs === undefined);
    if (!isHeldUp || !free) return;
    await letOneAhead(this.queue, this.database).catch((error: unknown) =>
      log.debug({ err: error }, 'No job was let ahead'),
    );
    this.boss.notifyWorker(free.worker);
  }
}
