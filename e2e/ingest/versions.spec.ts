import { join } from 'node:path';
import { Random } from '@sinew/core';
import { listFolder, packZip } from '@sinew/formats';
import { folderWith, lastOf, newSite } from '../support/platform.js';

const SPEC = { preset: 'hudgins-lda', split: { per: 'subject', test: { repetition: [2] } } };
const MANIFEST =
  "# As first written.\nname: grips\nfiles: 'S{subject}/t{repetition}.csv'\nevents: '{file}_cues.csv'\nsampleRateHz: 200\n";

/** Synthetic trials of one second of each of two movements. */
function subject(number: number, folder = `S${number}/`) {
  const random = new Random(number);
  const trial = () =>
    Array.from({ length: 400 }, (_, row) =>
      [row < 200 ? 50 : 5, 20].map((size) => Math.round(size * random.normal())),
    ).join('\n');
  return Object.fromEntries(
    [1, 2].flatMap((n) => [
      [`${folder}t${n}.csv`, `a,b\n${trial()}\n`],
      [`${folder}t${n}_cues.csv`, 'onset,duration,label\n0,1,1\n1,1,2\n'],
    ]),
  );
}

let site, first, run;
const ended = async (started) => lastOf(site.client.watchImport({ id: (await started).id }));
const uploaded = async (files, fileName = 'more.zip') =>
  (await site.client.createUpload({ data: packZip(listFolder(folderWith(files))), fileName })).id;
const revised = async (request) => {
  const { datasetId, error, warnings } = await ended(site.client.reviseDataset({ dataset: 'grips', ...request }));
  return datasetId ? { ...(await site.client.getDataset({ dataset: datasetId })), warnings } : { error };
};

beforeAll(async () => {
  site = await newSite();
  const { datasetId } = await ended(
    site.client.startImport({ uploadId: await uploaded(subject(1)), manifest: MANIFEST }),
  );
  first = await site.client.getDataset({ dataset: datasetId });
  run = await site.run(datasetId, SPEC);
});

it('reads an upload by a manifest that is given beside it', () => {
  expect(first).toMatchObject({ versionNumber: 1, subjects: ['1'], labels: ['1', '2'], manifestText: MANIFEST });
});

it('reads the stored files again under a corrected manifest, and leaves the first version and its run', async () => {
  const manifest = `${MANIFEST.replace('grips', 'other')}labels: { 1: fist, 2: rest }\n`;
  expect(await revised({ manifest })).toMatchObject({
    name: 'grips',
    versionNumber: 2,
    baseId: first.id,
    labels: ['fist', 'rest'],
    warnings: [expect.stringContaining("keeps its data set's name")],
  });
  expect(await site.client.getDataset({ dataset: 'grips@1' })).toEqual(first);
  expect(await site.client.getRun({ id: run.id })).toEqual(run);
  expect(await revised({ manifest })).toMatchObject({
    versionNumber: 2,
    warnings: expect.arrayContaining([expect.stringContaining('already')]),
  });
});

it('adds a subject from their own folder, or from one that wraps it', async () => {
  const { stdout } = await site.sinew('datasets', 'add', 'grips', join(folderWith(subject(2)), 'S2'), '--json');
  expect(JSON.parse(stdout)).toMatchObject({ versionNumber: 3, subjects: ['1', '2'], labels: ['fist', 'rest'] });
  expect(await revised({ uploadId: await uploaded(subject(3, 'week 2/S3/')) })).toMatchObject({
    subjects: ['1', '2', '3'],
    recordingCount: 6,
  });
});

it('replaces a corrected events file, and says so', async () => {
  const uploadId = await uploaded({ 'S3/t2_cues.csv': 'onset,duration,label\n0,1,2\n1,1,1\n' });
  const { id: datasetId, warnings } = await revised({ uploadId });
  expect(warnings).toContainEqual(expect.stringContaining('replace stored files at the same path: S3/t2_cues.csv'));
  const { recordings } = await site.client.listRecordings({ datasetId, subject: '3' });
  expect(recordings.map(({ labels }) => labels[0].label)).toEqual(['fist', 'rest']);
});

it('makes no version of a mistake, and says what it was', async () => {
  await expect(site.client.reviseDataset({ dataset: 'grips', manifest: `${MANIFEST}sampleRate: 1` })).rejects.toThrow(
    /line 6.*sampleRateHz/,
  );
  expect((await revised({ manifest: `${MANIFEST}labels: { 1: fist }` })).error).toContain(
    'label "2" is not under labels',
  );
  expect((await revised({ uploadId: await uploaded({ 'trial.csv': '1\n' }) })).error).toContain(
    "matches the data set's pattern",
  );
  expect((await site.client.getDataset({ dataset: 'grips' })).versionNumber).toBe(5);
});

it('keeps each version whole when the one before is deleted, and brings no erased subject back', async () => {
  await site.client.deleteDataset({ id: first.id });
  await site.client.eraseSubject({ dataset: 'grips', subject: '2' });
  expect((await site.client.getDataset({ dataset: 'grips' })).manifestText).toMatch(/^name: "grips"\nfiles:[^#]*$/);
  const { id, subjects } = await revised({ manifest: MANIFEST });
  expect(subjects).toEqual(['1', '3']);
  expect((await site.run(id, SPEC)).state).toBe('succeeded');
});

it('proposes keys from the files that it asks for', async () => {
  const random = new Random(1);
  const text = Array.from({ length: 400 }, (_, row) => [
    (row + random.uniform(0, 0.9)) / 200,
    random.normal(),
    row >> 7,
  ]).join('\n');
  const paths = ['lab/S1/a.csv', 'lab/S2/a.csv'];
  const { wantedPaths } = await site.client.proposeManifest({ paths });
  const samples = wantedPaths.map((path) => ({ path, content: Buffer.from(text).toString('base64') }));
  const { manifest } = await site.client.proposeManifest({ paths, samples });
  expect(manifest).toMatch(/^labelColumn: 3 .*\ntimeColumn: 1 .*\nsampleRateHz: 200 /m);
});

it('takes a manifest of many comments wherever one is sent, up to its own limit', async () => {
  const { client } = await newSite();
  const manifest = `${'# A line that init might have written.\n'.repeat(500)}${MANIFEST}`;
  const files = subject(1);
  expect((await client.planImport({ paths: Object.keys(files), manifest })).unmatched).toEqual([]);
  const { id: uploadId } = await client.createUpload({ data: packZip(listFolder(folderWith(files))) });
  const textAfter = async ({ id }) =>
    (await client.getDataset({ dataset: (await lastOf(client.watchImport({ id }))).datasetId })).manifestText;
  expect(await textAfter(await client.startImport({ uploadId, manifest }))).toBe(manifest);
  const mended = `${manifest}mainsHz: 50\n`;
  expect(await textAfter(await client.reviseDataset({ dataset: 'grips', manifest: mended }))).toBe(mended);
  await expect(client.reviseDataset({ dataset: 'grips', manifest: '#'.repeat(1_000_001) })).rejects.toThrow(
    'manifest: is longer than 1000000 characters.',
  );
});

it("keeps an upload's long metadata", async () => {
  const metadata = `notes ${'QUJD'.repeat(1000)}`;
  expect(await site.client.beginUpload({ fileName: 'a.zip', sizeBytes: 9, metadata })).toMatchObject({ metadata });
});
