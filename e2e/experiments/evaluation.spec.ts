import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { EXPERIMENT, folderWith, lastOf, newSite, sinew, syntheticFolder } from '../support/platform.js';

const folder = syntheticFolder();
let site, client;

beforeAll(async () => {
  site = await newSite();
  ({ client } = site);
  await site.importFolder(folder);
});

it('sweeps, compares and reruns from the saved JSON, and notices a number that differs', async () => {
  const sweep = [{ name: 'weak', features: ['ZC'] }, { name: 'strong' }];
  const work = folderWith({ 'e.yaml': JSON.stringify({ ...EXPERIMENT, sweep }) });
  const { stdout } = await site.sinew('run', join(work, 'e.yaml'), '--dataset', 'small', '--json');
  const { runs, comparison, ...first } = JSON.parse(stdout);
  expect(runs.map(({ name }) => name)).toEqual(['strong', 'weak']);
  expect(first).toEqual(runs[1]);
  expect(await client.compareRuns({ experimentId: first.experimentId })).toMatchObject(comparison);

  const saved = join(work, 'saved.json');
  writeFileSync(saved, stdout);
  expect((await sinew(['compare', saved])).stdout).toContain(comparison.verdict);

  runs[1].subjects[1].confusion[0].predicted[0]++;
  writeFileSync(saved, JSON.stringify({ ...first, runs }));
  const again = await site.sinew('rerun', saved, '--dataset', 'small', '--json');
  expect([again.code, again.stderr]).toEqual([1, 'The numbers are not the same. weak differs for subject 2.\n']);
  expect(JSON.parse(again.stdout)).toMatchObject({ accuracy: runs[0].accuracy, provenance: runs[0].provenance });
});

it('marks every view of a replication, whose predictions add up to its score, and repeats it', async () => {
  const spec = { ...EXPERIMENT, replication: true, split: { kFold: { by: 'window', folds: 2 } }, features: ['ZC'] };
  const { id, scores, caution, provenance } = await site.run('small', spec);
  expect(caution).toMatch(/^Replication.*Windows of one contraction/);
  const { results } = await client.listResults({ runId: id });
  const views = await Promise.all([
    client.getRunPredictions({ id }),
    client.getRun({ id }),
    client.getRunClasses({ id }),
    client.getRunFeatures({ id }),
    client.getRunTuning({ id }),
    client.previewSplit({ dataset: 'small', spec }),
  ]);
  expect([...views, ...results].map(({ replication }) => replication)).toEqual(Array(8).fill(true));

  const own = views[0].recordings.filter(({ subject }) => subject === '1');
  const pages = await Promise.all(own.map((recording) => client.getRunPredictions({ id, recordingId: recording.id })));
  const windows = pages.flatMap((page) => page.windows);
  const hits = windows.filter(({ actual, predicted }) => actual === predicted);
  expect(hits.length / windows.length).toBeCloseTo(results[0].scores.accuracy, 12);

  const { runIds } = await client.repeatRun({ id });
  expect(await lastOf(client.watchRun({ id: runIds[0] }))).toMatchObject({ scores, provenance, caution });
});

it('spans data sets, and refuses those that differ or hold the same files', async () => {
  const { datasetId } = await site.importFolder(syntheticFolder({ seed: 5, subjects: 1 }, 'other'));
  await site.importFolder(syntheticFolder({ subjects: 1 }, 'copy'));
  await site.importFolder(syntheticFolder({ subjects: 1, channels: 3 }, 'narrow'));
  const spec = { ...EXPERIMENT, split: { leaveOneOut: 'dataset', sameSubjects: false } };
  const request = (other) => ({ dataset: 'small', otherDatasets: [other], spec });
  await expect(client.createExperiment(request('narrow'))).rejects.toThrow('narrow: 3 channels, where small has 4.');
  await expect(client.previewSplit(request('copy'))).rejects.toThrow('byte-identical');

  const [id] = (await client.createExperiment(request('other'))).runIds;
  await lastOf(client.watchRun({ id }));
  const { results } = await client.listResults({ runId: id });
  expect(results.map(({ subject }) => subject)).toEqual(['other/1', 'small/1', 'small/2']);
  expect((await client.listRuns({ datasetId })).runs).toMatchObject([{ id, datasetName: 'small+other' }]);
});
