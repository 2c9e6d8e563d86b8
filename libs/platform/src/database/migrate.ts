import { randomUUID } from 'node:crypto';
import { codeOf, messageOf, sha256, SinewError } from '@sinew/core';
import pg from 'pg';
import { migrations as shipped } from '../generated/migrations.js';

/** Prisma's own lock and table, so that its command line agrees with this runner where it is installed. */
const LOCK_ID = 72707369;
const HISTORY_TABLE = `CREATE TABLE IF NOT EXISTS _prisma_migrations (
  id varchar(36) PRIMARY KEY,
  checksum varchar(64) NOT NULL,
  finished_at timestamptz,
  migration_name varchar(255) NOT NULL,
  logs text,
  rolled_back_at timestamptz,
  started_at timestamptz NOT NULL DEFAULT now(),
  applied_steps_count integer NOT NULL DEFAULT 0)`;
const RECORD = `INSERT INTO _prisma_migrations (id, checksum, migration_name, finished_at, applied_steps_count)
  VALUES ($1, $2, $3, now(), 1)`;
const CERTIFICATE_CURE =
  "Unlike in psql, sslmode=require checks the server's certificate and name. Add sslrootcert=FILE to DATABASE_URL to trust its authority, or use sslmode=no-verify.";

/** Applies each migration that the database lacks, in a transaction of its own. Processes that start together take turns. */
export async function migrate(connectionString: string, migrations: typeof shipped = shipped): Promise<void> {
  const client = new pg.Client({ connectionString, connectionTimeoutMillis: 10_000 });
  // A lost connection also fails the query under way, which is where it is reported.
  client.on('error', () => undefined);
  await client.connect().catch((cause: unknown) => {
    const problem = `The database at ${new URL(connectionString).host} cannot be reached: ${messageOf(cause)}`;
    const cure = /CERT|SIGNATURE/.test(String(codeOf(cause))) ? `. ${CERTIFICATE_CURE}` : '';
    throw new SinewError('unavailable', problem + cure, { cause });
  });
  try {
    let hasApplied = true;
    while (hasApplied) hasApplied = await applyNext(client, migrations);
  } finally {
    await client.end();
  }
}

/**
 * Gives false where none was left to apply. The lock ends with the transaction: behind a pooler, a session's lock would
 * stay with a server connection that outlives this client.
 */
async function applyNext(client: pg.Client, migrations: typeof shipped): Promise<boolean> {
  // At a stricter level, the history would be read as it stood before the wait for the lock.
  await client.query('BEGIN ISOLATION LEVEL READ COMMITTED');
  await client.query('SELECT pg_advisory_xact_lock($1)', [LOCK_ID]);
  await client.query(HISTORY_TABLE);
  const { rows } = await client.query<{ name: string; checksum: string }>(
    'SELECT migration_name AS name, checksum FROM _prisma_migrations WHERE rolled_back_at IS NULL',
  );
  for (const { name, checksum } of rows) {
    const known = migrations.find((migration) => migration.name === name);
    if (!known) throw new SinewError('conflict', `The database has migration ${name}, from a newer Sinew. Upgrade.`);
    if (sha256(known.sql) !== checksum) throw new SinewError('conflict', `Migration ${name} was edited after it ran.`);
  }
  const next = migrations.find((migration) => !rows.some((row) => row.name === migration.name));
  if (next) {
    await client.query(next.sql);
    await client.query(RECORD, [randomUUID(), sha256(next.sql), next.name]);
  }
  await client.query('COMMIT');
  return next !== undefined;
}
