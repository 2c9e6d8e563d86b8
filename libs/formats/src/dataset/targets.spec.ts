import { mkdtempDisposableSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { loadDataset } from './load.js';
import { arrayOf, mat5 } from '../testing/mat-writers.js';

const wave = (length, phase) => Array.from({ length }, (_, i) => Math.round(100 * Math.sin(i * 1.7 + phase)));
const table = ['a,Force (N),b', ...wave(200, 0).map((value, i) => `${value},${i % 9},${wave(200, 1)[i]}`)].join('\n');

async function read(file, content, keys) {
  using folder = mkdtempDisposableSync(join(tmpdir(), 'sinew-'));
  writeFileSync(join(folder.path, file), content);
  writeFileSync(
    join(folder.path, 'dataset.yaml'),
    JSON.stringify({ name: 't', files: file, sampleRateHz: 100, ...keys }),
  );
  return (await loadDataset(folder.path)).recordings[0];
}

it('takes a target column out of the inputs, and makes an unlabelled recording one segment', async () => {
  const { acquisition, targets, labels } = await read('t.csv', table, { targets: ['force'] });
  expect(acquisition.channels.map(({ name }) => name)).toEqual(['a', 'b']);
  expect(targets.channels).toEqual([{ name: 'Force', unit: 'N', sampleRateHz: 100 }]);
  expect([...targets.samples[0].subarray(7, 11)]).toEqual([7, 8, 0, 1]);
  expect(labels).toEqual([{ start: 0, end: 200, label: 'recording', repetition: '1' }]);
});

const variables = mat5({
  emg: arrayOf([200, 2], [...wave(200, 0), ...wave(200, 1)]),
  angle: arrayOf([50, 2], [...wave(50, 2), ...wave(50, 3)]),
});

it('reads a variable of a MAT-file at its own rate, and numbers its columns', async () => {
  const { acquisition, targets } = await read('t.mat', variables, {
    variable: 'emg',
    targets: [{ source: 'angle', sampleRateHz: 25, unit: 'deg' }],
  });
  expect(acquisition.channels).toHaveLength(2);
  expect(targets.channels.map(({ name, sampleRateHz }) => [name, sampleRateHz])).toEqual([
    ['angle1', 25],
    ['angle2', 25],
  ]);
  expect([...targets.samples[1]]).toEqual(wave(50, 3));
});

it.each([
  ['t.csv', { targets: ['forse'] }, 'has no target "forse"'],
  ['t.csv', { targets: ['Force'], channels: [{ source: 'a' }, { source: 2 }] }, 'the target "Force" is also an input'],
  ['t.csv', { targets: ['Force', 2] }, 'two targets are named "Force"'],
  ['t.csv', { targets: [1, 2, 3] }, 'leaves it no channel'],
  ['t.mat', { variable: 'emg', targets: ['glove'] }, 'has no target "glove"'],
  ['t.mat', { variable: 'emg', targets: ['emg'] }, 'the target "emg1" is also the input'],
  ['t.mat', { variable: 'emg', targets: ['angle'] }, 'the target "angle1" has 50 samples in 2.0 s'],
])('refuses %s with %j', async (file, keys, message) => {
  await expect(read(file, file === 't.csv' ? table : variables, keys)).rejects.toThrow(message);
});
