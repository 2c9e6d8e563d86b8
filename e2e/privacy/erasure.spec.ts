import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { sha256 } from '@sinew/core';
import { Model } from '@sinew/pipeline';
import { EXPERIMENT, lastOf, newSite, syntheticFolder } from '../support/platform.js';

let site, partner, folder, datasetId, erased, runs, report;

/** A model file that names another as its parent. */
async function childOf(file) {
  const { data } = await Model.fromBytes(file, 'parent');
  return (await Model.load({ ...data, parent: { sha256: sha256(file) } }, 'child')).toBytes();
}

const fileOf = async (client, model) => (await client.downloadModel({ model })).bytes();

async function run(client, name, split, dataset = datasetId) {
  const [id] = (await client.createExperiment({ dataset, name, spec: { ...EXPERIMENT, split } })).runIds;
  expect((await lastOf(client.watchRun({ id }))).state).toBe('succeeded');
  return id;
}

const ofErased = (key) =>
  erased.some(
    ({ storageKey, sha256 }) => key.startsWith(`${storageKey.split('/').slice(2).join('/')}/`) || key.endsWith(sha256),
  );

beforeAll(async () => {
  [site, partner, folder] = [await newSite(), await newSite(), syntheticFolder()];
  ({ datasetId } = await site.importFolder(folder));
  erased = (await site.client.listRecordings({ datasetId, subject: '2' })).recordings;
  await site.client.createShare({ site: partner.name, dataset: datasetId });
  await site.client.createSegmentation({ dataset: datasetId, name: 'checked', method: { from: 'labels' } });
  runs = {
    each: await run(site.client, 'each', EXPERIMENT.split),
    tested: await run(site.client, 'tested', { test: { subject: ['2'] } }),
    apart: await run(site.client, 'apart', { ...EXPERIMENT.split, only: { subject: ['1'] } }),
  };
  await run(partner.client, 'pooled', { test: { session: ['2'] } });
  await site.client.uploadModel({
    name: 'copy',
    data: await (await site.client.downloadModel({ model: 'each-2' })).bytes(),
  });
  const child = await childOf(await fileOf(site.client, 'each-2'));
  await site.client.uploadModel({ name: 'child', data: child });
  await site.client.createShare({ site: partner.name, model: 'child' });
  await partner.client.uploadModel({ name: 'grandchild', data: await childOf(child) });
});

it('only shows what would go, until it is told --yes', async () => {
  const before = site.objects();
  const { code, stdout, stderr } = await site.sinew('erase', 'small', '2');
  expect([code, stdout, stderr]).toEqual([
    0,
    expect.stringMatching(/^Would erase 2 recordings of subject 2[^]*each-2@1/),
    expect.stringContaining('--yes'),
  ]);
  expect(site.objects()).toEqual(before);
  await expect(site.client.eraseSubject({ dataset: 'small', subject: '02' })).rejects.toThrow(
    'has no subject "02". It has: 1, 2.',
  );
});

it("removes the subject's originals, signals and caches, and nothing else", async () => {
  const before = site.objects();
  for (const part of ['originals', 'signal.zarr', 'segmentations', 'features'])
    expect(before.filter(ofErased).join()).toContain(part);
  const { storedBytes } = await site.client.getUsage();
  report = JSON.parse((await site.sinew('erase', 'small', '2', '--yes', '--json')).stdout);

  expect(site.objects()).toEqual(before.filter((key) => !ofErased(key)));
  expect((await site.client.getUsage()).storedBytes).toBeLessThan(0.6 * storedBytes);
  expect(await partner.client.getDataset({ dataset: datasetId })).toMatchObject({ subjects: ['1'], recordingCount: 2 });
  await expect(site.client.getRecording({ id: erased[0].id })).rejects.toMatchObject({ kind: 'not-found' });
  await run(site.client, 'after', EXPERIMENT.split);
});

it('lists the models that learned from them at any site, and not those that were only tested on them', async () => {
  expect(report.models.map((model) => [model.site, model.name, model.id !== '']).sort()).toEqual(
    [
      [site.name, 'copy', true],
      [site.name, 'child', true],
      [partner.name, 'grandchild', false],
      [site.name, 'each-2', true],
      [partner.name, 'pooled', false],
    ].sort(),
  );
  expect(report.runs.map(({ experimentName }) => experimentName)).toEqual(['each', 'tested', 'pooled']);
  expect((await site.client.listErasures()).erasures).toEqual([report]);
});

it('marks those models and runs at every site, and refuses to promote or share them', async () => {
  const markedIn = (rows, key) =>
    rows
      .filter(({ subjectErasedAt }) => subjectErasedAt)
      .map((row) => row[key])
      .sort();
  const markedAt = async ({ client }) => [
    markedIn((await client.listModels()).models, 'name'),
    markedIn((await client.listRuns()).runs, 'experimentName'),
  ];
  expect(await markedAt(site)).toEqual([
    ['child', 'copy', 'each-2'],
    ['each', 'tested'],
  ]);
  expect(await markedAt(partner)).toEqual([[`${site.name}/child`, 'grandchild', 'pooled'].sort(), ['pooled']]);
  expect((await site.sinew('models', 'list')).stdout).toMatch(
    /each-1 \(synthetic\)[^]*each-2 \(synthetic, subject erased\)/,
  );

  const refusal = { kind: 'conflict', message: expect.stringMatching(/was erased .* refit .* delete/) };
  await expect(site.client.setAlias({ model: 'each-2', alias: 'live' })).rejects.toMatchObject(refusal);
  await expect(site.client.createShare({ site: partner.name, model: 'each-2' })).rejects.toMatchObject(refusal);
  await expect(partner.client.setAlias({ model: 'pooled', alias: 'live' })).rejects.toMatchObject(refusal);
});

it('marks a later upload of such a file, or of one that started from it', async () => {
  const file = await fileOf(partner.client, 'pooled');
  for (const data of [file, await childOf(file)])
    expect((await partner.client.uploadModel({ name: 'later', data })).subjectErasedAt).toBeDefined();
});

it("refits a model without the subject, but not the subject's own", async () => {
  const [refitted] = JSON.parse((await partner.sinew('models', 'refit', 'pooled', '--json')).stdout);
  expect([refitted.name, refitted.version, refitted.subjectErasedAt]).toEqual(['pooled', 2, undefined]);
  expect((await partner.client.listResults({ runId: refitted.runId })).results).toMatchObject([{ subject: '1' }]);
  await partner.client.setAlias({ model: 'pooled', alias: 'live' });
  await expect(site.client.refitModel({ model: 'each-2' })).rejects.toThrow('the model of subject 2, who was erased');
});

it('lets those models and runs be deleted, and never gives a version twice', async () => {
  const file = await (await site.client.downloadModel({ model: 'copy' })).bytes();
  await site.client.deleteModel({ model: 'copy' });
  expect(site.objects().join()).not.toContain(sha256(file));
  expect((await site.client.uploadModel({ name: 'copy', data: file })).version).toBe(2);

  await site.client.setAlias({ model: 'each-1', alias: 'live' });
  await expect(site.client.deleteRun({ id: runs.each })).rejects.toThrow('each-1@live may be in use');
  await site.client.deleteAlias({ model: 'each-1', alias: 'live' });
  await site.client.deleteRun({ id: runs.each });
  expect(site.objects().join()).not.toContain(runs.each);
  expect((await site.client.listResults({ runId: runs.each })).results).toEqual([]);
  await expect(site.client.getModel({ model: 'each-2' })).rejects.toMatchObject({ kind: 'not-found' });
});

it('erases from every data set of the name, and names the copies elsewhere', async () => {
  expect((await site.importFolder(folder)).datasetId).not.toBe(datasetId);
  const manifest = join(folder, 'dataset.yaml');
  writeFileSync(manifest, readFileSync(manifest, 'utf8').replace('small', 'renamed'));
  await site.importFolder(folder);

  const { datasets, copies } = await site.client.eraseSubject({ dataset: 'small', subject: '1' });
  expect(datasets.map(({ emptied }) => emptied)).toEqual([true, false]);
  expect(copies.map(({ datasetName, path }) => `${datasetName} ${path}`)).toEqual([
    'renamed subject1/session1.csv',
    'renamed subject1/session2.csv',
  ]);
  expect(site.objects().join()).not.toContain(datasetId);
  expect((await site.client.listShares({ targetId: datasetId })).shares).toMatchObject([{ state: 'deleted' }]);
});
