import { setTimeout } from 'node:timers/promises';
import { Injectable, type OnModuleDestroy, type OnModuleInit } from '@nestjs/common';
import { Caches, Database, log } from '@sinew/platform';

const SWEEP_MS = 60_000;
const CENSUS = 'cache census';

/** Keeps every site's caches within its limits. Any number of replicas may sweep at once. */
@Injectable()
export class CacheSweeper implements OnModuleInit, OnModuleDestroy {
  private readonly stopping = new AbortController();

  constructor(
    private readonly database: Database,
    private readonly caches: Caches,
  ) {}

  onModuleInit(): void {
    void this.keepSweeping(this.stopping.signal);
  }

  onModuleDestroy(): void {
    this.stopping.abort();
  }

  private async keepSweeping(signal: AbortSignal): Promise<void> {
    do {
      await this.sweep(signal).catch((error: unknown) => {
        if (!signal.aborted) log.warn({ err: error }, 'The caches were not trimmed, and will be tried again');
      });
    } while (await setTimeout(SWEEP_MS, true, { signal, ref: false }).catch(() => false));
  }

  private async sweep(signal: AbortSignal): Promise<void> {
    await this.countWeekly(signal);
    for (const { id } of await this.database.site.findMany({ select: { id: true } })) await this.caches.trim(id);
  }

  /** Listing the store is slow, so one replica does it once a week. Another begins again if that one has not ended in an hour. */
  private async countWeekly(signal: AbortSignal): Promise<void> {
    const isDue = await this.database.$executeRaw`
      INSERT INTO "Lease" VALUES (${CENSUS}, '', now() + interval '1 hour')
      ON CONFLICT (name) DO UPDATE SET "expiresAt" = excluded."expiresAt" WHERE "Lease"."expiresAt" < now()`;
    if (isDue === 0) return;
    await this.caches.countAll(signal);
    await this.database.$executeRaw`UPDATE "Lease" SET "expiresAt" = now() + interval '7 days' WHERE name = ${CENSUS}`;
  }
}
