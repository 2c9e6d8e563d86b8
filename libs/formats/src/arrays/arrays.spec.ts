// Finding the recording among named arrays, which MAT, HDF5, NumPy, JSON and Parquet files share.
import { npyOf, npz, parquet } from '../testing/array-writers.js';
import { rowsOf } from '../testing/bytes.js';
import { read } from '../testing/files.js';
import { truthOf } from '../testing/fixtures.js';
import { arrayOf, cellOf, charsOf, mat5, structsOf } from '../testing/mat-writers.js';

const [A, B, C] = [1, 2, 3].map((seed) => truthOf(seed).samples);
const JOINED = [0, 1].map((c) => [...A[c], ...B[c], ...C[c]]);
const json = JSON.stringify;
const runsIn = ({ labels }) => labels.map(({ label, end, repetition }) => [label, end, repetition].join(' ').trim());
const THREE_TRIALS = ['7 40 1', '9 80 1', '7 120 2'];

describe('a file of many trials', () => {
  const label = [7, 9, 7];
  it.each([
    ['in cells', () => mat5({ data: cellOf(A, B, C), labels: [label] })],
    ['in a struct array', () => mat5({ trial: structsOf(...[A, B, C].map((emg, t) => ({ emg, gesture: label[t] }))) })],
    ['in numbered variables', () => mat5({ trial1: A, trial2: B, trial3: C, class: cellOf('7', '9', '7') })],
    ["in MATLAB's third dimension", () => mat5({ x: arrayOf([40, 2, 3], [A, B, C].flat(2)), y: [label] })],
    ["in NumPy's first dimension", () => npz({ X: npyOf([3, 2, 40], [A, B, C].flat(2)), y: npyOf([3], label) })],
    ['in a JSON list', () => json([A, B, C].map((trial, t) => ({ label: label[t], emg: rowsOf(trial) })))],
    [
      'with a vector for each channel',
      () => json({ trials: [A, B, C].map(([ch1, ch2], t) => ({ label: label[t], emg: { ch1, ch2 } })) }),
    ],
  ])('%s is read as labelled repetitions', async (_, write) => {
    const file = await read(await write());
    expect(file.samples).toEqual(JOINED);
    expect(runsIn(file)).toEqual(THREE_TRIALS);
  });

  it('takes the dimension that its labels count for the trials, even where that is the longest', async () => {
    const windows = await npz({ X: npyOf([40, 3, 2], JOINED.flat()), y: npyOf([40], A[0]) });
    expect((await read(windows)).samples[1].slice(0, 4)).toEqual([1, 3, 5, 7].map((at) => JOINED[0][at]));
  });

  it('says how it took the dimensions, asks where they are unclear, and follows axes', async () => {
    const stack = npyOf([3, 2, 40], [A, B, C].flat(2));
    expect((await read(stack)).warnings.join()).toContain('axes: [trial, channel, sample]');
    await expect(read(npyOf([50, 40, 2], Array(4000).fill(1)))).rejects.toThrow('is 50×40×2. Name its dimensions');
    const file = await read(stack, { axes: ['label', 'channel', 'sample'] });
    expect([file.samples, runsIn(file)]).toEqual([JOINED, ['1 40 1', '2 80 1', '3 120 1']]);
    await expect(read(stack, { axes: ['channel', 'sample'] })).rejects.toThrow('axes names 2 dimensions');
  });

  it('takes labels and channels from the names of variables, with a trial in each row', async () => {
    const rows = (c: number, ...trials: number[][][]) => rowsOf(trials.map((trial) => trial[c]));
    const file = mat5({ cyl_ch1: rows(0, A, B), cyl_ch2: rows(1, A, B), tip_ch1: [C[0]], tip_ch2: [C[1]] });
    await expect(read(file)).rejects.toThrow('a pattern such as {label}_ch{channel}');
    const found = await read(file, { variable: '{label}_ch{channel}' });
    expect([found.samples, runsIn(found)]).toEqual([JOINED, ['cyl 40 1', 'cyl 80 2', 'tip 120 1']]);
  });

  it('takes labels and repetitions from the rows and columns of a cell array', async () => {
    const file = mat5({ data: { ...cellOf(A, B, C, A), $cellShape: [2, 2] } });
    const found = await read(file, { variable: 'data{{repetition},{label}}' });
    expect(runsIn(found)).toEqual(['1 40 1', '1 80 2', '2 120 1', '2 160 2']);
    expect((await read(file, { variable: 'data{3}' })).samples).toEqual(C);
  });

  it('may be named as labels are, where there is nothing else', async () => {
    expect((await read(mat5({ gestures: cellOf(A, B, C) }))).samples).toEqual(JOINED);
  });

  it('is not joined across subjects, or across rates', async () => {
    await expect(read(mat5({ subject: structsOf({ emg: A }, { emg: B }) }))).rejects.toThrow('several arrays');
    const mixed = mat5({ trial: structsOf({ emg: A, fs: 100 }, { emg: B, fs: 200 }) });
    await expect(read(mixed)).rejects.toThrow('trial(1).emg and trial(2).emg differ');
  });
});

describe('a variable for each channel', () => {
  const time = A[0].map((_, i) => i / 500);

  it('is read whole, with the names and the rate', async () => {
    const file = await read(mat5({ t: [time], emg1_mV: [A[0]], emg2_mV: [A[1]] }));
    expect(file).toMatchObject({ described: ['emg1 mV 500', 'emg2 mV 500'], samples: A, warnings: [] });
  });

  it('is pointed out where the names might as well be movements', async () => {
    const file = mat5({ fist: [A[0]], open: [A[1]] });
    expect((await read(file)).warnings.join()).toContain('These arrays are read as channels: fist, open');
    expect(runsIn(await read(file, { variable: '{label}' }))).toEqual(['fist 40 1', 'open 80 1']);
    expect((await read(file, { variable: 'open, fist' })).samples).toEqual(A.toReversed());
  });

  it('may be a struct with its own name, unit and rate', async () => {
    const signal = (name: string, data: number[], frequency: number) => ({
      name,
      units: 'uV',
      frequency,
      data: [data],
    });
    const file = mat5({
      signals: { signal_1: signal('RT BICEPS', JOINED[0], 1500), signal_2: signal('Goni', A[1], 500) },
    });
    expect(await read(file)).toMatchObject({
      described: ['RT BICEPS µV 1500', 'Goni µV 500'],
      samples: [JOINED[0], A[1]],
    });
  });
});

describe('a table', () => {
  const names = ['index', 'time', 'emg', 'force', 'gesture'];
  const rows = rowsOf(A).map((row, i) => [i, i / 200, ...row, i < 10 ? 'rest' : 'fist']);
  const records = rows.map((row) => Object.fromEntries(names.map((name, c) => [name, row[c]])));

  it.each([
    ['Parquet', parquet([names, ...rows])],
    ['JSON records', json(records)],
    ['JSON keyed by row', json({ ...records })],
  ])('in %s gives its columns the roles that they have in text', async (_, content) => {
    const file = await read(content);
    expect(file).toMatchObject({ described: ['emg 200', 'force 200'], samples: A });
    expect(runsIn(file)).toEqual(['rest 10', 'fist 40']);
  });

  it('has a channel for each place in a list, and a gap for what Python writes as NaN', async () => {
    const lines = rowsOf(A).map(
      ([a, b], i) => `{"timestamp": ${1.7e9 + i / 200}, "emg": [${i === 3 ? NaN : a}, ${b}]}`,
    );
    expect(await read(lines.join('\n'))).toMatchObject({
      described: ['ch1 200', 'ch2 200'],
      samples: [A[0].with(3, NaN), A[1]],
    });
  });

  it('has a trial in each row where its lists are long', async () => {
    const file = await read(
      parquet([
        ['label', 'emg'],
        ['fist', A[0]],
        ['open', B[0]],
      ]),
    );
    expect([file.samples, runsIn(file)]).toEqual([[[...A[0], ...B[0]]], ['fist 40 1', 'open 80 1']]);
  });

  it('may be a matrix with a list of its columns', async () => {
    const data = [A[0].map((_, i) => i / 250), ...A, A[0].map((_, i) => Number(i >= 30))];
    const file = await read(mat5({ data, columns: cellOf('time', 'FCR (mV)', 'ECR (mV)', 'class') }));
    expect(file).toMatchObject({ described: ['FCR mV 250', 'ECR mV 250'], samples: A });
    expect(runsIn(file)).toEqual(['0 30', '1 40']);
  });
});

it.each([
  [{ fs: 1000, t: [A[0].map((_, i) => i / 400)] }, 'states 1000 Hz, which is used, but t runs at 400 Hz'],
  [{ fs: 1000, sample_rate: 2000 }, 'different rates: fs 1000 Hz, sample_rate 2000 Hz'],
  [{ channels: charsOf('a', 'b', 'c') }, 'channels names 3 channels, but there are 2'],
  [{ channels: charsOf('a (mV)', 'b (mV)'), unit: 'uV' }, 'a is in mV by its name, but in µV'],
])('reports variables that disagree: %#', async (variables, warning) => {
  expect((await read(mat5({ emg: A, ...variables }))).warnings.join()).toContain(warning);
});

it('refuses labels that fit neither the samples nor the trials', async () => {
  await expect(read(mat5({ emg: A, y: [[1, 2, 3]] }), { labelColumn: 'y' })).rejects.toThrow(
    'y holds 3 labels, but there are 40 samples',
  );
});

it('labels only the stretch of an EPN-612 trial in which the gesture is made', async () => {
  const trial = ([ch1, ch2], more = {}) => ({ emg: { ch1, ch2 }, accelerometer: { x: A[0] }, ...more });
  const file = await read(
    json({
      generalInfo: { samplingFrequencyInHertz: 200 },
      synchronizationGesture: { samples: { idx_1: trial(C) } },
      trainingSamples: {
        idx_1: trial(A, { gestureName: 'noGesture' }),
        idx_2: trial(B, { gestureName: 'fist', groundTruthIndex: [11, 30] }),
      },
      testingSamples: { idx_1: trial(C) },
    }),
  );
  expect(file).toMatchObject({ described: ['ch1 200', 'ch2 200'], samples: JOINED });
  expect(file.labels).toMatchObject([
    { start: 0, end: 40 },
    { start: 50, end: 70, label: 'fist' },
  ]);
});
