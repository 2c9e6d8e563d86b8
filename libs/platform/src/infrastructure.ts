import { type DynamicModule, Module } from '@nestjs/common';
import { type App, APPS } from '@sinew/contracts';
import { messageOf, SinewError } from '@sinew/core';
import { Audit } from './access/audit.js';
import { Guard } from './access/guard.js';
import { Quotas } from './access/quotas.js';
import { RateLimits } from './access/rate-limits.js';
import { Shares } from './access/shares.js';
import { Database } from './database/database.js';
import { migrate } from './database/migrate.js';
import { Drain } from './drain.js';
import { Peers } from './grpc-client/index.js';
import { Caches } from './jobs/caches.js';
import { DerivedObjects } from './jobs/derived-objects.js';
import { Jobs } from './jobs/jobs.js';
import { Workers } from './jobs/workers.js';
import { grpcPortOf, reachableAddress, type Settings } from './settings.js';
import { ObjectStore, openStore } from './storage/index.js';

/** What the apps of one process share. Each part is injected by its class. */
export interface Infrastructure {
  readonly settings: Settings;
  readonly database: Database;
  readonly store: ObjectStore;
  readonly jobs: Jobs;
  readonly drain: Drain;
  readonly workers: Workers;
  readonly peers: Peers;
  readonly guard: Guard;
  readonly audit: Audit;
  readonly rateLimits: RateLimits;
  readonly shares: Shares;
}

/** Migrates the database and opens each part, leaving their closing to `closers`. */
export async function openInfrastructure(
  settings: Settings,
  databaseUrl: string,
  closers: AsyncDisposableStack,
): Promise<Infrastructure> {
  const store = await openStore(settings.store);
  await store.prepare().catch((cause: unknown) => {
    if (cause instanceof SinewError) throw cause;
    throw new SinewError('unavailable', `The object store cannot be used: ${messageOf(cause)}`, { cause });
  });
  await migrate(databaseUrl);
  const database = closers.adopt(Database.connect(databaseUrl), (opened) => opened.$disconnect());
  const defaultAddress = (app: App): string | undefined =>
    settings.port === 0 ? undefined : reachableAddress(settings.host, grpcPortOf(app, settings));
  const addresses = Object.fromEntries(APPS.map((app) => [app, settings.addresses[app] ?? defaultAddress(app)]));
  const drain = new Drain(1000 * settings.drainSeconds);
  return {
    settings,
    drain,
    database,
    store,
    guard: await Guard.open(database),
    audit: new Audit(database),
    rateLimits: new RateLimits(settings.limits.requestsPerMinute),
    shares: new Shares(database),
    workers: closers.adopt(new Workers(settings), (workers) => workers.close()),
    peers: closers.adopt(new Peers(addresses, settings.tls?.trust), (peers) => peers.close()),
    jobs: new Jobs(databaseUrl, database, drain),
  };
}

/** Injects the process's Settings. */
export const SETTINGS = Symbol('settings');

@Module({})
export class InfrastructureModule {
  /** The root module of an app. */
  static around(app: NonNullable<DynamicModule['imports']>[number], parts: Infrastructure): DynamicModule {
    const quotas = new Quotas(parts.database, parts.settings.limits);
    const caches = new Caches(parts.database, parts.store, quotas, parts.settings.cacheBytes);
    const providers = [
      { provide: SETTINGS, useValue: parts.settings },
      { provide: Database, useValue: parts.database },
      { provide: ObjectStore, useValue: parts.store },
      { provide: DerivedObjects, useValue: new DerivedObjects(parts.store, caches) },
      { provide: Caches, useValue: caches },
      { provide: Jobs, useValue: parts.jobs },
      { provide: Drain, useValue: parts.drain },
      { provide: Workers, useValue: parts.workers },
      { provide: Peers, useValue: parts.peers },
      { provide: Guard, useValue: parts.guard },
      { provide: Audit, useValue: parts.audit },
      { provide: Shares, useValue: parts.shares },
      { provide: Quotas, useValue: quotas },
    ];
    return { module: InfrastructureModule, global: true, imports: [app], providers, exports: providers };
  }
}
