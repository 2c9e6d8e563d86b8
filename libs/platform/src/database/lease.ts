import { randomUUID } from 'node:crypto';
import { setTimeout } from 'node:timers/promises';
import { log } from '../log.js';
import type { Database } from './database.js';

const RENEW_MS = 2000;
const LEASE_SECONDS = 8;

/**
 * Has one process at a time, of all that ask under `name`, do a duty. Another takes it over when that one stops or falls
 * silent. While the database is away the holder goes on, as nobody else can take the lease then. A duty
 * must do nothing while `isSure` answers false: its process has been stalled for so long that another may have the lease.
 */
export async function takeTurnsAt(
  database: Database,
  name: string,
  begin: (isSure: () => boolean) => Promise<AsyncDisposable>,
): Promise<AsyncDisposable> {
  const [holder, stopping] = [randomUUID(), new AbortController()];
  let duty: AsyncDisposable | undefined;
  let askedMs = Date.now();
  const isSure = (): boolean => Date.now() - askedMs < 1000 * LEASE_SECONDS - RENEW_MS;
  const end = async (): Promise<void> => {
    await duty?.[Symbol.asyncDispose]();
    duty = undefined;
  };
  const renew = async (): Promise<void> => {
    const askingMs = Date.now();
    // An outage must not count as a stall, nor end the doubt that one has left.
    if (isSure()) askedMs = askingMs;
    const held = await database.$executeRaw`
      INSERT INTO "Lease" VALUES (${name}, ${holder}, now() + make_interval(secs => ${LEASE_SECONDS}))
      ON CONFLICT (name) DO UPDATE SET holder = excluded.holder, "expiresAt" = excluded."expiresAt"
      WHERE "Lease".holder = excluded.holder OR "Lease"."expiresAt" < now()`;
    if (held === 0) return end();
    askedMs = askingMs;
    duty ??= await begin(isSure);
  };
  await renew();
  const renewing = (async () => {
    while (await setTimeout(RENEW_MS, true, { signal: stopping.signal }).catch(() => false))
      await renew().catch((error: unknown) => log.debug({ err: error }, `The lease on ${name} was not renewed`));
  })();
  return {
    async [Symbol.asyncDispose]() {
      stopping.abort();
      await renewing;
      await end();
      await database.lease.deleteMany({ where: { name, holder } }).catch(() => undefined);
    },
  };
}
