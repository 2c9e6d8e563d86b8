import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { expectClose } from '@sinew/core/testing';
import { type Recording, simulateRecordings } from '@sinew/signal';
import { parquetReadObjects } from 'hyparquet';
import { bidsFiles } from '../bids/bids-writer.js';
import { loadDataset } from '../dataset/load.js';
import { zipMadeFiles } from '../dataset/zip.js';
import { edf } from '../testing/binary-writers.js';
import { folderWith, read } from '../testing/files.js';
import { truthOf } from '../testing/fixtures.js';
import { writeRecording } from './recording-writer.js';
import { writeBatches, writeTable } from './table-writer.js';

const channel = (name: string, sampleRateHz: number, unit = 'µV', kind = 'emg') => ({ name, kind, unit, sampleRateHz });
const wave = (length: number, size: number) => Float32Array.from({ length }, (_, i) => size * Math.sin(i * i));
const bytesOf = (recording, format) => Buffer.concat([...writeRecording(recording, format)]);

const MIXED = {
  path: 'a.csv',
  acquisition: {
    signal: 'raw',
    channels: [channel('=cmd|calc', 1259.259259), channel('ACC X', 148.148148, 'g', 'acc')],
  },
  samples: [wave(1700, 0.0004).fill(NaN, 20, 25), wave(200, 2)],
  labels: [
    { start: 100, end: 900, label: '@flexión, "hard"', repetition: '1' },
    { start: 1000, end: 1700, label: '-1', repetition: '1' },
  ],
};

it.each([
  ['edf', 1e-4],
  ['bdf', 1e-6],
  ['csv', 1e-6],
])('reads back mixed rates, gaps and labels from its own %s', async (format, precision) => {
  const { channels, samples, labels } = await read(bytesOf(MIXED, format));
  expect(channels.map(({ name, unit }) => `${name} ${unit}`)).toEqual(['=cmd|calc µV', 'ACC X g']);
  expectClose(
    channels.map(({ sampleRateHz = 0 }) => sampleRateHz),
    [1259.259259, 148.148148],
  );
  expect(samples[0].flatMap((value, i) => (Number.isNaN(value) ? [i] : []))).toEqual([20, 21, 22, 23, 24]);
  [0.0004, 2].forEach((size, c) => {
    const present = (values: ArrayLike<number>) => Array.from(values).filter(Number.isFinite);
    expectClose(present(samples[c]), present(MIXED.samples[c]), { absolute: precision * size });
  });
  expect(labels).toMatchObject(MIXED.labels.map(({ start, end, label }) => ({ start, end, label })));
});

it('writes no cell that a spreadsheet would run', async () => {
  const values = ['=1+1', '+A1', '-A1', '@SUM(A1)', '\t=1', ' =1', 'a;=1', '-2'];
  const text = (await buffer(writeTable([{ name: '=x', values }], 'csv'))).toString();
  expect(text.split('\n')).toEqual([
    "'=x",
    "'=1+1",
    "'+A1",
    "'-A1",
    "'@SUM(A1)",
    `"'\t=1"`,
    "' =1",
    '"a;=1"',
    '-2',
    '',
  ]);
  expect(bytesOf(MIXED, 'csv').toString()).not.toMatch(/(?:^|,)"?[=@]/m);
});

it('writes a table as CSV and as Parquet', async () => {
  const columns = [
    { name: 'subject', values: ['01', 'Zoë'] },
    { name: 'MAV', values: Float32Array.of(0.1, NaN) },
    { name: 'windows', values: Int32Array.of(3, -4) },
    { name: 'synthetic', values: [true, false] },
  ];
  expect(String(await buffer(writeTable(columns, 'csv')))).toBe(
    'subject,MAV,windows,synthetic\n01,0.1,3,true\nZoë,,-4,false\n',
  );
  const file = new Uint8Array(await buffer(writeTable(columns, 'parquet'))).buffer;
  expect(
    await parquetReadObjects({ file: { byteLength: file.byteLength, slice: (start, end) => file.slice(start, end) } }),
  ).toEqual([
    { subject: '01', MAV: Math.fround(0.1), windows: 3, synthetic: true },
    { subject: 'Zoë', MAV: NaN, windows: -4, synthetic: false },
  ]);
});

test('a table written in batches holds all their rows under one heading', async () => {
  const batchOf = (name, values) => [
    { name: 'subject', values: values.map(() => name) },
    { name: 'p', values: Float32Array.from(values) },
  ];
  const batches = [batchOf('a', [0.5, 0.25]), batchOf('b', [1])];
  expect(String(await buffer(writeBatches(batches, 'csv')))).toBe('subject,p\na,0.5\na,0.25\nb,1\n');
  const file = new Uint8Array(await buffer(writeBatches(batches, 'parquet'))).buffer;
  expect(
    await parquetReadObjects({ file: { byteLength: file.byteLength, slice: (start, end) => file.slice(start, end) } }),
  ).toEqual([
    { subject: 'a', p: 0.5 },
    { subject: 'a', p: 0.25 },
    { subject: 'b', p: 1 },
  ]);
});

const python = ['python3', '/usr/bin/python3'].find((name) => spawnSync(name, ['-c', 'import mne']).status === 0);
const READ_BY_MNE = `
import json, sys, mne
raws = [mne.io.read_raw(path, verbose="error") for path in sys.argv[1:]]
print(json.dumps([{"names": raw.ch_names, "rate": raw.info["sfreq"], "microvolts": (1e6 * raw.get_data()).tolist(),
    "notes": [[note["onset"], note["duration"], note["description"]] for note in raw.annotations]} for raw in raws]))`;

(python ? it : it.skip)('writes EDF+ and BDF+ that MNE reads, with no padding (needs Python with MNE)', () => {
  const recording = {
    path: 'a.csv',
    acquisition: { signal: 'raw', channels: [channel('Flexor', 1000), channel('Extensor', 1000)] },
    samples: [wave(2357, 850.5), wave(2357, 12)],
    labels: [{ start: 250, end: 2000, label: 'flexión', repetition: '1' }],
  };
  const folder = folderWith({ 'a.edf': bytesOf(recording, 'edf'), 'a.bdf': bytesOf(recording, 'bdf') });
  const { stdout } = spawnSync(String(python), ['-c', READ_BY_MNE, 'a.edf', 'a.bdf'], {
    cwd: folder,
    encoding: 'utf8',
  });
  for (const { microvolts, ...described } of JSON.parse(stdout)) {
    expect(described).toEqual({ names: ['Flexor', 'Extensor'], rate: 1000, notes: [[0.25, 1.75, 'flexión']] });
    [850.5, 12].forEach((size, c) => expectClose(microvolts[c], recording.samples[c], { absolute: size / 30_000 }));
  }
});

describe('EMG-BIDS', () => {
  it('imports as it was exported', async () => {
    const made = simulateRecordings({ subjects: 2, channels: 2, gestures: ['fist', 'open'], holdMs: 300, restMs: 200 });
    const files = bidsFiles({ name: 'small', synthetic: true }, made, ({ samples }) => Promise.resolve(samples));
    expect(files.map(({ path }) => path)).toContain('sub-2/ses-1/emg/sub-2_ses-1_task-movements_run-1_emg.bdf');
    const folder = folderWith({ 'set.zip': await buffer(zipMadeFiles(files)) });
    const { manifest, recordings } = await loadDataset(join(folder, 'set.zip'));
    const described = ({ subject, session, acquisition, labels, restLabel }: Recording) => ({
      subject,
      session,
      acquisition,
      labels,
      restLabel,
    });
    expect(manifest).toMatchObject({ name: 'small', synthetic: true });
    expect(recordings.map(described)).toEqual(made.map(described));
    made.forEach(({ samples }, r) => expectClose(recordings[r].samples[1], samples[1], { absolute: 1e-3 }));
  });

  it("imports another program's folder, with inherited sidecars", async () => {
    const truth = truthOf(1, 2, 400, 100);
    const { recordings } = await loadDataset(
      folderWith({
        'dataset_description.json': '{"Name": "Grips", "BIDSVersion": "1.11.0"}',
        'task-grip_emg.json': '{"SamplingFrequency": 100, "PowerLineFrequency": 60}',
        'sub-01/emg/sub-01_task-grip_emg.edf': edf(truth),
        'sub-01/emg/sub-01_task-grip_channels.tsv':
          'name\ttype\tunits\ttarget_muscle\nEMG1\tEMG\tuV\tbiceps\nEMG2\tTRIG\tn/a\tn/a\n',
        'sub-01/emg/sub-01_task-grip_events.tsv':
          'onset\tduration\ttrial_type\tsample\n1\t2\tpinch\t100\n3.5\tn/a\tn/a\t350\n',
        'sub-02/emg/sub-02_task-rest_emg.edf': edf(truth),
        'derivatives/sub-01/emg/sub-01_task-grip_emg.edf': 'left out',
      }),
    );
    expect(recordings).toMatchObject([
      {
        subject: '01',
        acquisition: { mainsHz: 60, channels: [{ kind: 'emg', site: 'biceps' }, { kind: 'trigger' }] },
        labels: [{ start: 100, end: 300, label: 'pinch' }],
      },
      { subject: '02', labels: [{ start: 0, end: 400, label: 'rest' }] },
    ]);
  });
});
