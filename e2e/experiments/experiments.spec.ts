import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { sha256 } from '@sinew/core';
import { loadDataset } from '@sinew/formats';
import { resolveExperiment, runExperiment } from '@sinew/pipeline';
import { eventually, EXPERIMENT, lastOf, newSite, syntheticFolder } from '../support/platform.js';

const folder = syntheticFolder();
const LEAVE_ONE_OUT = { ...EXPERIMENT, split: { per: 'subject', leaveOneOut: 'repetition' } };
let site, client, datasetId, runs;

beforeAll(async () => {
  site = await newSite();
  ({ client } = site);
  ({ datasetId } = await site.importFolder(folder));
  runs = [];
  for (const spec of [EXPERIMENT, LEAVE_ONE_OUT, { ...EXPERIMENT, features: ['ZC'] }])
    runs.push(await site.run('small', spec));
});

it('keeps each original under its hash, and takes the same files again as the same data set', async () => {
  const [recording] = (await client.listRecordings({ datasetId, subject: '2', session: '1' })).recordings;
  const sent = readFileSync(join(folder, 'subject2/session1.csv'));
  expect(recording.sha256).toBe(sha256(sent));
  expect(sent.equals(await (await client.downloadOriginal({ id: recording.id })).bytes())).toBe(true);
  const objects = site.objects();
  expect((await site.importFolder(folder)).datasetId).toBe(datasetId);
  await eventually(() => expect(site.objects()).toEqual(objects));
});

it('gives the scores, confusion matrices and model bytes of the library alone', async () => {
  const { recordings } = await loadDataset(folder);
  const expected = await runExperiment(resolveExperiment(LEAVE_ONE_OUT, 'test'), recordings, { synthetic: true });
  expect(runs[1].scores.accuracy).toBeCloseTo(expected.accuracy, 12);
  const { results } = await client.listResults({ runId: runs[1].id });
  expect(results.map(({ confusion }) => confusion.map(({ predicted }) => predicted))).toEqual(
    expected.subjects.map(({ confusion }) => confusion.counts),
  );
  expect((await client.getModel({ model: 'small-2@2' })).sha256).toBe(sha256(expected.models[1].model.toBytes()));
});

it('filters, orders and pages runs', async () => {
  const paged = [];
  let pageToken;
  do {
    const page = await client.listRuns({ orderBy: '-accuracy', pageSize: 1, pageToken });
    paged.push(...page.runs.map(({ scores }) => scores.accuracy));
    pageToken = page.nextPageToken;
  } while (pageToken);
  expect(paged).toEqual(runs.map(({ scores }) => scores.accuracy).sort((a, b) => b - a));
  expect((await client.listRuns({ minAccuracy: (paged[1] + paged[2]) / 2 })).runs).toHaveLength(2);
  expect((await client.listRuns({ datasetId, experimentId: runs[0].experimentId })).runs).toEqual([runs[0]]);
  expect((await client.listRuns({ state: 'failed' })).runs).toEqual([]);
  expect((await client.listResults({ subject: '2' })).results).toHaveLength(3);
});

it('moves an alias between versions, and predicts with the one that it points at', async () => {
  const request = {
    model: 'small-1@live',
    sampleRateHz: 1000,
    channels: Array(4).fill({ samples: Array(250).fill(0) }),
  };
  await expect(client.predict(request)).rejects.toThrow('This site has no model "small-1@live".');
  for (const version of [3, 1]) {
    const { id } = await client.setAlias({ model: `small-1@${version}`, alias: 'live' });
    expect(await client.predict(request)).toMatchObject({ modelId: id, predictions: [{ startMs: 0 }, { endMs: 250 }] });
  }
  const { models } = await client.listModels({ name: 'small-1', orderBy: 'version' });
  expect(models.map(({ aliases }) => aliases)).toEqual([['live'], [], []]);
});

it('predicts a whole recording in one request', async () => {
  const { samples, labels } = (await loadDataset(folder)).recordings[1];
  const channels = samples.map((channel) => ({ samples: Array.from(channel) }));
  const { predictions } = await client.predict({ model: 'small-1@1', sampleRateHz: 1000, channels });
  const middles = labels.map(({ end }) => predictions.find(({ endMs }) => endMs === end).label);
  expect(middles).toEqual(labels.map(({ label }) => label));
});

it('reports progress, and cancels a run under way without leaving a model', async () => {
  const slow = { ...LEAVE_ONE_OUT, window: { lengthMs: 200, stepMs: 1 } };
  const [id] = (await client.createExperiment({ dataset: datasetId, spec: slow })).runIds;
  for await (const { progress } of client.watchRun({ id })) {
    if (progress.total === 0) continue;
    // Each subject rests nine times in a session, which makes nine folds, and a tenth fits the model to keep.
    expect(progress).toMatchObject({ step: 'fitting folds', total: 20 });
    break;
  }
  await client.cancelRun({ id });
  expect(await lastOf(client.watchRun({ id }))).toMatchObject({ state: 'cancelled' });
  expect((await client.listModels({ runId: id })).models).toEqual([]);
  await eventually(() => expect(site.objects().filter((key) => key.includes(id))).toEqual([]));
});

it('deletes a data set with all that was derived from it, and keeps its results', async () => {
  await client.deleteDataset({ id: datasetId });
  expect((await client.listDatasets()).datasets).toEqual([]);
  expect(site.objects().filter((key) => /originals|signal/.test(key))).toEqual([]);
  expect((await client.getRun({ id: runs[0].id })).scores).toEqual(runs[0].scores);
});
