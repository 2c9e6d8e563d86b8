import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import pg from 'pg';
import { migrations } from '../../libs/platform/src/generated/migrations.js';
import { migrate } from '../../libs/platform/src/database/migrate.js';
import { platform } from '../support/platform.js';

const serverUrl = readFileSync(join(platform.dataDir, 'database-url'), 'utf8').trim();

async function query(url, sql) {
  const client = new pg.Client(url);
  await client.connect();
  return client.query(sql).finally(() => client.end());
}

async function newDatabase(name) {
  await query(serverUrl, `CREATE DATABASE ${name}`);
  return serverUrl.replace(/postgres$/, name);
}

const SHAPE = `SELECT concat_ws(' ', table_name, column_name, udt_name, is_nullable, column_default) AS part
    FROM information_schema.columns WHERE table_schema = 'public'
  UNION SELECT indexdef FROM pg_indexes WHERE schemaname = 'public'
  UNION SELECT conname || pg_get_constraintdef(oid) FROM pg_constraint WHERE contype = 'f'
  UNION SELECT enumtypid::regtype || enumlabel FROM pg_enum ORDER BY 1`;
const shapeOf = async (url) =>
  (await query(url, SHAPE)).rows.map(({ part }) => part).filter((part) => !part.includes('_prisma_migrations'));

it('builds the tables that the Prisma schema describes, also when two processes start at once', async () => {
  const [migrated, described] = [await newDatabase('migrated'), await newDatabase('described')];
  await Promise.all([migrate(migrated), migrate(migrated)]);
  const script = `import { currentSchema, diffSchemas } from './tools/schema-diff.js';
    console.log(await diffSchemas(process.argv[1], '', currentSchema()));`;
  const cwd = fileURLToPath(new URL('../..', import.meta.url));
  await query(
    described,
    execFileSync(process.execPath, ['--input-type=module', '-e', script, described], { cwd, encoding: 'utf8' }),
  );
  expect(await shapeOf(migrated)).toEqual(await shapeOf(described));
});

it('rolls a failed migration back, and refuses an edited or unknown one', async () => {
  const url = await newDatabase('refusals');
  const [first] = migrations;
  await expect(migrate(url, [first, { name: 'broken', sql: 'CREATE TABLE half (a int); SELECT 1/0' }])).rejects.toThrow(
    'division by zero',
  );
  expect((await shapeOf(url)).join()).not.toContain('half');
  await expect(migrate(url, [{ ...first, sql: `${first.sql} ` }])).rejects.toThrow('was edited');
  await expect(migrate(url, [])).rejects.toThrow('from a newer Sinew');
});

it('marks the models and runs that an erasure under 0.1.0 listed, also at another site', async () => {
  const url = await newDatabase('marks');
  const at = migrations.findIndex(({ name }) => name.endsWith('_erasure_marks_and_caches'));
  await migrate(url, migrations.slice(0, at));
  const report = {
    datasets: [{ datasetId: 'set' }],
    models: [{ id: '', site: 'south', name: 'grips', version: 1 }],
    runs: [{ id: '', site: 'south', experimentName: 'grips' }],
  };
  await query(
    url,
    `INSERT INTO "Site" (id, name) VALUES ('n', 'north'), ('s', 'south');
    INSERT INTO "Erasure" (id, "siteId", report, "createdAt") VALUES ('e', 'n', '${JSON.stringify(report)}', '2026-06-01');
    INSERT INTO "Experiment" (id, "siteId", name, "datasetId", "datasetName", synthetic, spec)
      VALUES ('x', 's', 'grips', 'set', '', true, '{}');
    INSERT INTO "Run" (id, "siteId", "experimentId", preset, spec, "createdAt")
      VALUES ('earlier run', 's', 'x', '', '{}', '2026-05-01'), ('later run', 's', 'x', '', '{}', '2026-07-01');
    INSERT INTO "ModelVersion" (id, "siteId", name, version, sha256, acquisition, synthetic, "sizeBytes", "storageKey")
      SELECT *, '{}', true, 0, '' FROM (VALUES ('listed model', 's', 'grips', 1, 'a'), ('its copy', 's', 'copy', 1, 'a'),
        ('later model', 's', 'grips', 2, 'b'), ('namesake', 'n', 'grips', 1, 'c')) AS models`,
  );
  await migrate(url);
  const { rows } = await query(
    url,
    `SELECT id FROM "Run" WHERE "subjectErasedAt" IS NOT NULL
    UNION SELECT id FROM "ModelVersion" WHERE "subjectErasedAt" IS NOT NULL ORDER BY 1`,
  );
  expect(rows.map(({ id }) => id)).toEqual(['earlier run', 'its copy', 'listed model']);
});
