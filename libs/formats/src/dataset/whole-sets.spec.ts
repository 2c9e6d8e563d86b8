// What only a file's behaviour, or several files together, can show.
import { join } from 'node:path';
import { Random } from '@sinew/core';
import { fastestRateOf } from '@sinew/signal';
import { inspectFile } from '../reading/inspect.js';
import { type Files, folderWith } from '../testing/files.js';
import { mismatchFindings } from './agreement.js';
import { loadDataset } from './load.js';
import { manifestSchema } from './manifest.js';
import { proposeFromSamples } from './plan-paths.js';
import type { ReadRecording } from './read-recording.js';
import { storedFilesOf } from './stored-files.js';

const random = new Random(1);
const noise = () => Math.round(20 * random.normal());
const table = (row: (i: number) => unknown[], ...header: string[]) =>
  `${[...header, ...Array.from({ length: 800 }, (_, i) => row(i))].join('\n')}\n`;
/** As a host stamps the rows that reach it. */
const hostClock = (i: number, rate: number) => (i + random.uniform(0, 0.95)) / rate;
const load = async (files: Files, keys = '') =>
  (await loadDataset(folderWith({ ...files, 'dataset.yaml': `name: a\nfiles: '{label}.csv'\n${keys}` }))).recordings;
const inspect = (text: string, hints = {}) => inspectFile(join(folderWith({ 'a.csv': text }), 'a.csv'), hints);

describe('columns with no heading', () => {
  const text = table((i) => [noise(), i % 256, noise(), 4 + hostClock(i, 500), i >> 8, Number(i % 300 === 7)]);

  it('are taken for the time or a count, or named with the key that settles them', async () => {
    const { channels, timeColumn, suspects, warnings } = await inspect(text);
    expect(channels.map(({ name, sampleRateHz }) => `${name} ${sampleRateHz}`)).toEqual([
      'ch1 500',
      'ch3 500',
      'ch5 500',
      'ch6 500',
    ]);
    expect([timeColumn, ...suspects.map(({ kind }) => kind)]).toEqual([4, 'class', 'trigger']);
    expect(warnings.join('\n')).toMatch(/ch5 holds one value.*labelColumn: 5[^]*ch6 rests.*ignoreChannels: \[ch6\]/);
  });

  it('show their labels once they are named', async () => {
    expect((await inspect(text, { labelColumn: 5 })).labels.at(-1)).toEqual({ label: '3', segments: 1, samples: 32 });
  });

  it('keep their positions where the manifest chooses channels', async () => {
    const [{ samples }] = await load({ 'a.csv': text }, 'sampleRateHz: 500\nchannels: [2]');
    expect([...samples[0].subarray(0, 3)]).toEqual([0, 1, 2]);
  });

  it('stay channels where they only rise for a while', async () => {
    expect((await inspect(table((i) => [noise(), Math.sin(i / 600)]))).channels).toHaveLength(2);
  });
});

describe('files that disagree', () => {
  const timed = (rate: number, unit = 'mV') => table((i) => [hostClock(i, rate), noise()], `time,emg (${unit})`);

  it('share the rate that their uneven stamps scatter about', async () => {
    const recordings = await load({ 'a.csv': timed(197), 'b.csv': timed(201), 'c.csv': timed(203) });
    expect(recordings.map(({ acquisition }) => fastestRateOf(acquisition))).toEqual([200, 200, 200]);
  });

  it('get a finding for another rate or unit', async () => {
    const recordings = await load({
      'a.csv': timed(200),
      'b.csv': timed(200),
      'c.csv': timed(1000),
      'd.csv': timed(200, 'V'),
    });
    expect(mismatchFindings(recordings).map((findings) => findings.at(0)?.message)).toEqual([
      undefined,
      undefined,
      expect.stringContaining('runs at 1000 Hz'),
      expect.stringContaining('is in V'),
    ]);
  });

  it("are told where the manifest's unit or the path's label is not their own", async () => {
    const text = table((i) => [noise(), i < 400 ? 'fist' : 'rest'], 'emg (mV),label');
    const [{ warnings }] = (await load(
      { 'fist.csv': text },
      'sampleRateHz: 200\nunit: uV',
    )) as unknown as ReadRecording[];
    expect(warnings).toEqual([
      expect.stringMatching(/in mV.*unit: µV/),
      expect.stringMatching(/path gives it the label fist.*fist, rest/),
    ]);
    await expect(load({ 'fist.csv': text }, 'sampleRateHz: 200\nlabelColumn: label')).rejects.toThrow(
      'Keep one of the two',
    );
  });
});

describe('a proposal from the files', () => {
  async function propose(paths: string[], content: (path: string) => string) {
    const files = Object.fromEntries(paths.map((path) => [path, content(path)]));
    const folder = folderWith(files);
    const proposal = await proposeFromSamples(paths, 'set', (path) => ({ localPath: join(folder, path) }));
    const keys = proposal.manifest.replace(/ *#.*/g, '').split('\n').filter(Boolean).slice(1);
    return { ...proposal, keys, load: () => loadDataset(folderWith({ ...files, 'dataset.yaml': proposal.manifest })) };
  }

  it('finds the time, the labels, the rate and what is no muscle, and then reads', async () => {
    const text = () => table((i) => [hostClock(i, 1000), noise(), Number(i === 90), noise(), Math.floor(i / 300)]);
    const { keys, doubts, load } = await propose(['S1/left.csv', 'S1/right.csv', 'S2/left.csv'], text);
    expect(keys).toEqual([
      'files: "S{subject}/{*}.csv"',
      'labelColumn: 5',
      'timeColumn: 1',
      'ignoreChannels: ["ch2"]',
      'sampleRateHz: 1000',
    ]);
    expect(doubts).toContainEqual(expect.stringContaining('{*} drops left, right'));
    const [{ samples, labels }] = (await load()).recordings;
    expect([samples.length, labels.length]).toEqual([2, 3]);
  });

  it("leaves out a column that repeats the path's label, and asks for the rate", async () => {
    const { keys, needs } = await propose(['fist_1.csv', 'rest_1.csv'], (path) =>
      table(() => [noise(), path.charCodeAt(0)]),
    );
    expect([keys.slice(1), needs]).toEqual([['ignoreChannels: ["ch2"]', 'restLabel: "rest"'], ['sampleRateHz']]);
  });

  it('tells an envelope from raw EMG with an offset', async () => {
    const keysOf = async (sample: () => number) => (await propose(['a.csv'], () => table(() => [sample()]))).keys;
    expect(await keysOf(() => Math.abs(noise()))).toContain('signal: envelope');
    expect(await keysOf(() => 512 + noise())).not.toContain('signal: envelope');
  });
});

it.each([
  ['under a title', (rows) => `Session 4\n\nlabel\n${rows.join('\n')}`],
  ['beside another column', (rows) => `sep=;\nlabel;note\n${rows.join(';ok\n')};ok`],
  ['with an empty row', (rows) => `label\n${rows.toSpliced(9, 0, ' ').join('\n')}`],
])('reads a label for each sample %s', async (_, textOf) => {
  const rows = Array.from({ length: 800 }, (_, i) => (i < 300 ? 'fist' : 'open'));
  const manifest = "name: a\nfiles: a.csv\nsampleRateHz: 200\nevents: '{file}.txt'";
  const folder = folderWith({ 'dataset.yaml': manifest, 'a.csv': table(() => [noise()]), 'a.txt': textOf(rows) });
  expect((await loadDataset(folder)).recordings[0].labels).toMatchObject([
    { label: 'fist', end: 300 },
    { label: 'open', end: 800 },
  ]);
});

it('works out the paths of the companions that were stored without them', () => {
  const folder = folderWith({ far: '{}', near: '{}', listing: 'name\ttype\n', events: 'onset\tduration\n' });
  const pathsOf = (path: string, companions: string[], keys: object) => {
    const recording = {
      path,
      localPath: '',
      companions: companions.map((name) => join(folder, name)),
      companionPaths: [],
    };
    return storedFilesOf([recording], manifestSchema.parse({ name: 'a', ...keys }))
      .map((file) => file.path)
      .slice(1);
  };
  expect(pathsOf('1/a.dat', ['far', 'events'], { files: '{subject}/{*}.hea', events: '{subject}_{name}.tsv' })).toEqual(
    ['1/a.hea', '1_a.tsv'],
  );
  expect(
    pathsOf('sub-1/emg/sub-1_emg.edf', ['far', 'near', 'listing', 'events'], {
      files: 'sub-{subject}/emg/{*}_emg.{*}',
    }),
  ).toEqual([
    'sub-1/sub-1_emg.json',
    'sub-1/emg/sub-1_emg.json',
    'sub-1/emg/sub-1_channels.tsv',
    'sub-1/emg/sub-1_events.tsv',
  ]);
});
