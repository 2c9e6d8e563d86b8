import { statSync } from 'node:fs';
import { join } from 'node:path';
import { createClient } from '@sinew/client';
import { Caches, Database } from '@sinew/platform';
import { embeddedUrlOf } from '@sinew/platform/embedded';
import { openStore } from '@sinew/platform/storage';
import { EXPERIMENT, newSite, platform, syntheticFolder } from '../support/platform.js';

const OTHER = { ...EXPERIMENT, features: ['MAV', 'WL'] };
const root = join(platform.dataDir, 'objects');
const database = Database.connect(embeddedUrlOf(platform.dataDir));
let site, datasetId, first;

const tables = () => site.objects().filter((key) => key.includes('/features/'));
const bytesOf = (keys) => keys.reduce((sum, key) => sum + statSync(join(root, 'sites', site.id, key)).size, 0);
const cachedBytes = async () => (await site.client.getUsage()).cachedBytes;
const limit = (storageQuotaBytes) => createClient(platform).setSiteLimits({ site: site.id, storageQuotaBytes });

beforeAll(async () => {
  site = await newSite();
  ({ datasetId } = await site.importFolder(syntheticFolder({ subjects: 1 })));
  first = { run: await site.run(datasetId), tables: tables() };
  await site.run(datasetId, OTHER);
});
afterAll(() => database.$disconnect());

it('counts the bytes of cached features', async () => {
  expect(tables()).toHaveLength(4);
  expect(await cachedBytes()).toBe(bytesOf(tables()));
});

it('finds the caches that an older version left', async () => {
  await database.cachedObject.deleteMany({ where: { datasetId } });
  expect(await cachedBytes()).toBe(0);
  await new Caches(database, await openStore({ type: 'folder', path: root })).countAll(new AbortController().signal);
  expect(await cachedBytes()).toBe(bytesOf(tables()));
});

it('evicts the least recently used to keep within a quota, and refuses a run whose features cannot fit', async () => {
  await site.run(datasetId);
  const { storedBytes } = await site.client.getUsage();
  await limit(storedBytes + bytesOf(first.tables));
  expect(tables()).toEqual(first.tables);
  await expect(site.run(datasetId, { ...EXPERIMENT, features: ['RAW'] })).rejects.toThrow(
    /cached features needs .* of its quota/,
  );
  await limit(0);
});

it('clears them on request, and makes them again to the same result', async () => {
  expect((await site.sinew('sites', 'clear-cache')).code).toBe(0);
  expect([tables(), await cachedBytes()]).toEqual([[], 0]);
  expect((await site.run(datasetId)).scores).toEqual(first.run.scores);
});

it('spares what a run under way has used', async () => {
  const setState = (state) => database.run.update({ where: { id: first.run.id }, data: { state } });
  await setState('running');
  await site.client.clearCache();
  await setState('succeeded');
  expect(tables()).toEqual(first.tables);
});
