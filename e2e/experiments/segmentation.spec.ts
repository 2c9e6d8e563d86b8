import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describeWithRealData, sharedPath } from '@sinew/core/testing';
import { EXPERIMENT, folderWith, newSite, sinew, syntheticFolder } from '../support/platform.js';

let site, client, folder, dataset, recordings;

beforeAll(async () => {
  site = await newSite();
  client = site.client;
  folder = syntheticFolder({ subjects: 1, restMs: 1000 });
  dataset = (await site.importFolder(folder)).datasetId;
  ({ recordings } = await client.listRecordings({ datasetId: dataset }));
});

it('lists the methods with their options, and tries one on a recording', async () => {
  const { segmenters } = await client.listSegmenters({});
  expect(segmenters.find(({ name }) => name === 'mtd2').optionsSchema.properties.peakDivisor.default).toBe(2);
  const recordingId = recordings[0].id;
  expect((await client.detectSegments({ recordingId })).score).toMatchObject({ hits: 9, misses: 0, extras: 0 });
  await expect(client.detectSegments({ recordingId, method: { from: 'atuo' } })).rejects.toThrow('"auto"');
});

it('makes a version of each edit, and runs an experiment on the version that it names', async () => {
  expect(await client.createSegmentation({ dataset, name: 'checked' })).toMatchObject({ version: 1, segmentCount: 18 });
  const runOn = (segments) => site.run(dataset, { ...EXPERIMENT, segments });
  const stored = (version) => ({ from: 'stored', name: 'checked', version });
  const direct = await runOn({ from: 'auto' });
  expect([direct.state, direct.error]).toEqual(['succeeded', '']);
  expect(direct.scores.accuracy).toBeGreaterThan(0.9);

  const [train, test] = recordings.map(({ id }) => ({ recordingId: id, name: 'checked' }));
  const { segments } = await client.getSegments(test);
  const edits = [
    { action: 'delete', index: 1 },
    { action: 'move', index: 0, start: 0 },
  ];
  const edited = await client.editSegments({ ...test, baseVersion: 1, edits });
  expect(edited.segments).toEqual([{ ...segments[0], start: 0 }, ...segments.slice(2)]);
  expect(edited.segmentation).toMatchObject({ version: 2, segmentCount: 17 });
  await expect(client.editSegments({ ...test, baseVersion: 1, edits })).rejects.toMatchObject({ kind: 'conflict' });
  const other = await client.editSegments({ ...train, baseVersion: 1, edits: edits.slice(0, 1) });
  expect(other.segmentation.version).toBe(3);
  expect((await client.getSegments(test)).segments).toEqual(edited.segments);
  expect((await client.getSegments({ ...test, version: 1 })).segments).toEqual(segments);

  expect((await runOn(stored(2))).scores.testWindows).not.toBe(direct.scores.testWindows);
  expect(await runOn(stored(1))).toMatchObject({ scores: direct.scores });
  expect((await runOn(stored(9))).error).toContain('no version 9');
  const { segmentations } = await client.listSegmentations({ dataset, orderBy: 'version' });
  expect(segmentations.map(({ version }) => version)).toEqual([1, 2, 3]);
});

it('writes events and plots from the command line, and saves to a server', async () => {
  const out = folderWith();
  const { stdout, stderr } = await site.sinew(
    'segment',
    '--data',
    folder,
    '--out',
    out,
    '--plot',
    '--save',
    'cli',
    '--json',
  );
  expect(JSON.parse(stdout)).toMatchObject({ eventF1: 1, segments: 18 });
  expect(stderr).toContain('"name":"cli","version":1');
  const stem = join(out, recordings[0].path.replace(/\.\w+$/, ''));
  const [head, first] = readFileSync(`${stem}_events.tsv`, 'utf8')
    .split('\n')
    .map((line) => line.split('\t'));
  expect(head).toEqual(['onset', 'duration', 'sample', 'trial_type', 'repetition']);
  expect([Number(first[0]), first[3]]).toEqual([expect.closeTo(1, 1), 'fist']);
  expect(readFileSync(`${stem}.svg`, 'utf8')).toContain('9 found by auto');
});

describeWithRealData('auto on real recordings', () => {
  it.each([
    ['ninapro-db1', 0.93],
    ['biopatrec', 0.97],
  ])('reaches its event F1 on %s', async (name, least) => {
    const { stdout } = await sinew([
      'segment',
      '--data',
      sharedPath('data', `${name}.zip`),
      '--method',
      'auto',
      '--json',
    ]);
    expect(JSON.parse(stdout).eventF1).toBeGreaterThanOrEqual(least);
  });
});
