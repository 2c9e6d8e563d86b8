// Data sets that release 0.1.0 stored have no screening, no manifest text and no paths for their companions.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { createClient } from '@sinew/client';
import { Random } from '@sinew/core';
import { unpackZip } from '@sinew/formats';
import { embeddedUrlOf } from '@sinew/platform/embedded';
import pg from 'pg';
import { folderWith, lastOf, newSite, platform, sinew } from '../support/platform.js';
import { serve } from '../support/serve.js';

const FIXTURE = join(import.meta.dirname, '../compatibility/fixtures/0.1.0');
const SPEC = { preset: 'hudgins-lda', split: { per: 'subject', leaveOneOut: 'repetition' } };

it("reads a backup's data set again as a new version, and leaves its run as it was", async () => {
  const files = await unpackZip(join(FIXTURE, 'backup.zip'), folderWith(), 'backup.zip');
  const backup = folderWith(Object.fromEntries(files.map(({ path, localPath }) => [path, readFileSync(localPath)])));
  const dataDir = folderWith();
  expect(await sinew(['restore', backup, '--data-dir', dataDir])).toMatchObject({ code: 0 });
  const { url, stop } = await serve(['--port', '0', '--data-dir', dataDir]);
  try {
    const { token, answers } = JSON.parse(readFileSync(join(FIXTURE, 'platform.json'), 'utf8'));
    const client = createClient({ url, token });
    const { request, answer: run } = answers.find(({ call }) => call === 'getRun');
    const { id: dataset, name, labels, recordingCount } = await client.getDataset({ dataset: run.datasetId });
    expect((await client.listSuspectChannels({ dataset })).suspects).toEqual([]);
    const { id } = await client.reviseDataset({ dataset });
    expect(await lastOf(client.watchImport({ id }))).toMatchObject({ state: 'succeeded', warnings: [] });
    expect(await client.getDataset({ dataset: name })).toMatchObject({ versionNumber: 2, labels, recordingCount });
    expect(await client.getRun(request)).toMatchObject(run);
  } finally {
    await stop();
  }
}, 400_000);

it.each([
  ['', 'failed'],
  ['channels: [1, { source: 2, kind: emg }]', 'succeeded'],
])('screens a column of labels from the stored signal, with the keys "%s"', async (keys, state) => {
  const random = new Random(1);
  const trials = [1, 2, 3, 4].map((n) => [
    `${n % 2}_${(n + 1) >> 1}.csv`,
    Array.from({ length: 400 }, () => [random.normal(), n % 2]).join('\n'),
  ]);
  const manifest = `name: a\nfiles: '{label}_{repetition}.csv'\nsampleRateHz: 200\n${keys}`;
  const site = await newSite();
  const { datasetId } = await site.importFolder(
    folderWith({ 'dataset.yaml': manifest, ...Object.fromEntries(trials) }),
  );
  const database = new pg.Client(embeddedUrlOf(platform.dataDir));
  await database.connect();
  await database
    .query('UPDATE "Recording" SET screening = NULL WHERE "datasetId" = $1', [datasetId])
    .finally(() => database.end());
  expect(await site.run(datasetId, SPEC)).toMatchObject({
    state,
    error: keys ? '' : expect.stringContaining('ignoreChannels: [ch2]'),
  });
});
