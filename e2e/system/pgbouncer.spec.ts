// A database that is someone else's: behind a pooler, in another time zone, and with TLS.
import { randomUUID } from 'node:crypto';
import { Database } from '@sinew/platform';
import { embeddedUrlOf } from '@sinew/platform/embedded';
import pg from 'pg';
import { migrate } from '../../libs/platform/src/database/migrate.js';
import { startPgBouncer } from '../support/pgbouncer.js';
import { folderWith, newSite, platform, syntheticFolder } from '../support/platform.js';
import { findProgram } from '../support/programs.js';
import { serve } from '../support/serve.js';

const serverUrl = embeddedUrlOf(platform.dataDir);
const name = `pooled_${randomUUID().slice(0, 8)}`;
const directUrl = serverUrl.replace(/postgres$/, name);

async function query(url, sql) {
  const client = new pg.Client(url);
  await client.connect();
  return (await client.query(sql).finally(() => client.end())).rows;
}

async function expectTrueTimes(url) {
  const database = Database.connect(url);
  const noon = new Date('2026-06-01T12:00:00Z');
  // Several at once, so that they meet several of the pooler's connections.
  const readings = Array.from({ length: 12 }, async () => {
    const [row] = await database.$queryRaw`SELECT '2026-06-01 12:00+00'::timestamptz AS read,
      extract(epoch FROM ${noon}::timestamptz)::float8 AS written`;
    return row;
  });
  const rows = await Promise.all(readings).finally(() => database.$disconnect());
  expect(rows.map(({ read, written }) => [+read, 1000 * written])).toEqual(Array(12).fill([+noon, +noon]));
}

beforeAll(async () => {
  await query(serverUrl, `CREATE DATABASE ${name}`);
  await query(serverUrl, `ALTER DATABASE ${name} SET timezone = 'Asia/Kathmandu'`);
});

it('keeps times true when the URL has options of its own', () =>
  expectTrueTimes(`${directUrl}?options=${encodeURIComponent('-c statement_timeout=60s')}`));

(findProgram('pgbouncer') && findProgram('openssl') ? describe : describe.skip)(
  'behind PgBouncer (needs it and openssl)',
  () => {
    let pooler;
    beforeAll(async () => (pooler = await startPgBouncer(directUrl)));
    afterAll(() => pooler?.stop());

    it('migrates from several processes at once, and leaves no lock', async () => {
      await Promise.all([migrate(pooler.url), migrate(pooler.url), migrate(pooler.url)]);
      const locks = `SELECT 1 FROM pg_locks JOIN pg_database ON oid = database WHERE locktype = 'advisory' AND datname = '${name}'`;
      expect(await query(directUrl, locks)).toEqual([]);
    });

    it('keeps times true', () => expectTrueTimes(pooler.url));

    it('imports and runs', async () => {
      const server = await serve(['--port', '0', '--data-dir', folderWith()], { DATABASE_URL: pooler.url });
      try {
        const site = await newSite(server);
        const run = await site.run((await site.importFolder(syntheticFolder({ subjects: 1 }))).datasetId);
        expect(run.state).toBe('succeeded');
        expect(Math.abs(Date.parse(run.createdAt) - Date.now())).toBeLessThan(600_000);
        expect(server.output.stderr).toBe('');
      } finally {
        await server.stop();
      }
    });

    it('checks the certificate under sslmode=require, and names the ways to connect', async () => {
      await expect(migrate(`${pooler.url}?sslmode=require`)).rejects.toThrow(/self-signed.*sslrootcert=FILE/);
      await migrate(`${pooler.url}?sslmode=verify-full&sslrootcert=${pooler.certificate}`);
      await migrate(`${pooler.url}?sslmode=no-verify`);
      await migrate(`${pooler.url}?sslmode=require&uselibpqcompat=true`);
    });
  },
);
