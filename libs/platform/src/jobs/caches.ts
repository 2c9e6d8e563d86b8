import pMap from 'p-map';
import type { Quotas } from '../access/quotas.js';
import type { Database } from '../database/database.js';
import { keys, type ObjectStore } from '../storage/index.js';

/** Segmentations are left out: they are tiny, and a run's folds name them by hash and could not make them again. */
const CACHED_KEY = /^sites\/[^/]+\/datasets\/([^/]+)\/recordings\/(\d+)\/(?:features|summaries|quality)\//;
const concurrency = 16;

/** Counts the objects that can be made again from a recording, and removes the least recently used of a site that has too many. */
export class Caches {
  constructor(
    private readonly database: Database,
    private readonly store: ObjectStore,
    private readonly quotas: Quotas,
    private readonly limitBytes: number,
  ) {}

  /** Notes that these objects are about to be read, and gives the keys of those that are not counted yet. */
  async touch(objectKeys: readonly string[]): Promise<string[]> {
    const cached = objectKeys.filter((key) => CACHED_KEY.test(key));
    if (cached.length === 0) return [];
    const rows = await this.database.$queryRaw<{ key: string }[]>`
      UPDATE "CachedObject" SET "usedAt" = now()
      WHERE key IN (SELECT key FROM "CachedObject" WHERE key = ANY(${cached}) ORDER BY key FOR UPDATE) RETURNING key`;
    const counted = new Set(rows.map(({ key }) => key));
    return cached.filter((key) => !counted.has(key));
  }

  /** Counts those of the objects that the store has. */
  async count(objectKeys: readonly string[]): Promise<void> {
    const found = await pMap(
      objectKeys,
      async (key) => {
        const [, datasetId, position] = CACHED_KEY.exec(key) ?? [];
        const sizeBytes = datasetId ? await this.store.sizeOf(key) : undefined;
        return sizeBytes === undefined ? [] : [{ key, datasetId, position: Number(position), sizeBytes }];
      },
      { concurrency },
    );
    if (found.flat().length === 0) return;
    // The join passes over a recording that was erased meanwhile.
    await this.database.$executeRaw`
      INSERT INTO "CachedObject" (key, "siteId", "datasetId", position, "sizeBytes", "usedAt")
      SELECT key, r."siteId", r."datasetId", r.position, made."sizeBytes", now()
      FROM jsonb_to_recordset(${JSON.stringify(found.flat())}::jsonb)
        AS made (key text, "datasetId" text, position int, "sizeBytes" bigint)
      JOIN "Recording" r ON (r."datasetId", r.position) = (made."datasetId", made.position)
      ORDER BY key FOR KEY SHARE OF r ON CONFLICT DO NOTHING`;
  }

  /** Counts what no row names: the caches of an older version, and those whose maker was killed. */
  async countAll(signal: AbortSignal): Promise<void> {
    for (const { id, siteId } of await this.database.dataset.findMany({ select: { id: true, siteId: true } })) {
      signal.throwIfAborted();
      const rows = await this.database.cachedObject.findMany({ where: { datasetId: id }, select: { key: true } });
      const counted = new Set(rows.map(({ key }) => key));
      await this.count((await this.store.list(keys.dataset(siteId, id))).filter((key) => !counted.has(key)));
    }
  }

  /** Brings a site's caches within their own limit, and within what its quota leaves. */
  async trim(siteId: string): Promise<void> {
    const { storedBytes, cachedBytes, storageQuotaBytes } = await this.quotas.usage(siteId);
    const keptBytes = Math.min(this.limitBytes, storageQuotaBytes > 0 ? storageQuotaBytes - storedBytes : Infinity);
    if (cachedBytes > keptBytes) await this.evict(siteId, keptBytes);
  }

  /** Removes all but the most recently used `keptBytes`. What a run under way has used, or a view is about to read, stays. */
  async evict(siteId: string, keptBytes: number): Promise<void> {
    const rows = await this.database.$queryRaw<{ key: string; usedAt: Date }[]>`
      SELECT key, "usedAt" FROM (
        SELECT *, sum("sizeBytes") OVER (ORDER BY "usedAt" DESC, key) AS "bytesSince"
        FROM "CachedObject" WHERE "siteId" = ${siteId}
      ) cached
      WHERE "bytesSince" > ${keptBytes}::float8
        AND (key LIKE '%/features/%' OR "usedAt" < now() - interval '1 minute')
        AND NOT EXISTS (
          SELECT FROM "Run" run JOIN "Experiment" experiment ON experiment.id = run."experimentId"
          WHERE run.state IN ('queued', 'running') AND run."createdAt" <= cached."usedAt"
            AND cached."datasetId" = ANY (experiment."datasetId" || experiment."otherDatasetIds"))`;
    const remove = async (where: (typeof rows)[number]): Promise<void> => {
      // The row stays locked until its object has gone, so whoever wants it next waits, finds it missing, and makes it again.
      await this.database.$transaction(async (transaction) => {
        if ((await transaction.cachedObject.deleteMany({ where })).count > 0) await this.store.remove(where.key);
      });
    };
    await pMap(rows, remove, { concurrency: 4 });
  }
}
