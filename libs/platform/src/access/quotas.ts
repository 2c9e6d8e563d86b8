import type { Usage } from '@sinew/contracts';
import { formatSize, SinewError } from '@sinew/core';
import { type Database, lock, type Transaction } from '../database/database.js';
import type { Settings } from '../settings.js';

/** What each site stores, by its rows, and whether more fits. Caches give way to anything else, so they refuse nothing. */
export class Quotas {
  constructor(
    private readonly database: Database,
    private readonly defaults: Settings['limits'],
  ) {}

  async usage(siteId: string): Promise<Usage> {
    const { _sum: cached } = await this.database.cachedObject.aggregate({
      where: { siteId },
      _sum: { sizeBytes: true },
    });
    return {
      ...(await this.limitsOf(siteId, this.database)),
      storedBytes: await storedBytesOf(siteId, this.database),
      cachedBytes: Number(cached.sizeBytes ?? 0),
    };
  }

  /** Refuses `what` unless its bytes fit. In a transaction, no rival takes the room before that ends. */
  async requireRoom(
    siteId: string,
    bytes: number,
    what: string,
    transaction: Transaction = this.database,
  ): Promise<void> {
    const { storageQuotaBytes } = await this.limitsOf(siteId, transaction);
    if (storageQuotaBytes === 0) return;
    await lock(transaction, `quota/${siteId}`);
    const stored = await storedBytesOf(siteId, transaction);
    if (stored + bytes <= storageQuotaBytes) return;
    const need = bytes > 0 ? `needs ${formatSize(bytes)} more` : 'needs room';
    throw new SinewError(
      'exhausted',
      `${what} ${need}, and the site stores ${formatSize(stored)} of its quota of ${formatSize(storageQuotaBytes)}. ` +
        'Delete a data set, a model or an upload, or ask the operator for more.',
    );
  }

  private async limitsOf(id: string, reader: Transaction): Promise<Omit<Usage, 'storedBytes' | 'cachedBytes'>> {
    const { name, storageQuotaBytes, requestsPerMinute } = await reader.site.findUniqueOrThrow({ where: { id } });
    return {
      site: name,
      storageQuotaBytes: Number(storageQuotaBytes ?? this.defaults.storageQuotaBytes),
      requestsPerMinute: requestsPerMinute ?? this.defaults.requestsPerMinute,
    };
  }
}

async function storedBytesOf(siteId: string, reader: Transaction): Promise<number> {
  const [{ bytes }] = await reader.$queryRaw<{ bytes: number }[]>`
    SELECT coalesce(sum(bytes), 0)::float8 AS bytes FROM (
      SELECT "sizeBytes" AS bytes FROM "Recording" WHERE "siteId" = ${siteId}
      UNION ALL SELECT "sizeBytes" FROM "ModelVersion" WHERE "siteId" = ${siteId} AND "deletedAt" IS NULL
      UNION ALL SELECT "sizeBytes" FROM "LiveTest" WHERE "siteId" = ${siteId}
      UNION ALL SELECT "receivedBytes" FROM "Upload" u WHERE "siteId" = ${siteId}
        AND NOT EXISTS (SELECT FROM "Import" WHERE "uploadId" = u.id AND state = 'succeeded')) AS sizes`;
  return bytes;
}
