import { Random } from '@sinew/core';
import type { ReadHints } from '../reading/reader.js';
import { hdf5, npz, parquet } from './array-writers.js';
import { c3d, edf, namesOf, npy, type Truth, wav, wfdb, xdf, xlsx } from './binary-writers.js';
import { int16, rowsOf } from './bytes.js';
import type { Files } from './files.js';
import { charsOf, mat4, mat5, mat73 } from './mat-writers.js';
import { acq, brainVision } from './recorder-writers.js';
import { acqKnowledgeText, labChartText, serialPlotter, spike2Text, viconText } from './text-writers.js';

/** One way of writing one format. */
export interface Fixture {
  readonly name: string;
  readonly reader: string;
  /** Which of `names`, `unit` and `rate` the form states, and `length` where a cut can be told from a shorter recording. */
  readonly states: string;
  readonly hints?: (truth: Truth) => ReadHints;
  write(truth: Truth): Files | Buffer | string | Promise<Buffer>;
}

export function truthOf(seed: number, channels = 2, length = 40, rate = 1000): Truth {
  const random = new Random(seed);
  const draw = () => Math.floor(4001 * random.uniform()) - 2000;
  return { rate, samples: Array.from({ length: channels }, () => Array.from({ length }, draw)) };
}

const lines = (truth: Truth, separator: string, cells: (row: number[], i: number) => unknown[]) =>
  rowsOf(truth.samples)
    .map((row, i) => `${cells(row, i).join(separator)}\n`)
    .join('');

const table = (truth: Truth) => [
  ['time (s)', ...namesOf(truth).map((name) => `${name} (µV)`)],
  ...rowsOf(truth.samples).map((row, i) => [i / truth.rate, ...row]),
];

function openSignals(truth: Truth): string {
  const label = namesOf(truth);
  const device = {
    'sampling rate': truth.rate,
    column: ['nSeq', 'DI', ...label],
    label,
    resolution: [4, 1, ...label.map(() => 16)],
  };
  const header = `# OpenSignals Text File Format\n# ${JSON.stringify({ '00:07': device })}\n# EndOfHeader\n`;
  return header + lines(truth, '\t', (row, i) => [i % 16, 0, ...row, '']);
}

function openBci(truth: Truth, isOld: boolean): string {
  const header = `%OpenBCI Raw EEG Data\n%Number of channels = ${truth.samples.length}\n%Sample Rate = ${truth.rate}.0 Hz\n`;
  const names = `Sample Index, ${truth.samples.map((_, c) => `EXG Channel ${c}`).join(', ')}, Other, Timestamp\n`;
  if (isOld) return header + lines(truth, ', ', (row, i) => [i % 256, ...row, '12:00:53.329']);
  return header + names + lines(truth, ', ', (row, i) => [i % 256, ...row, 192, 1557936053 + i]);
}

function delsys(truth: Truth): string {
  const described = namesOf(truth).map(
    (name) =>
      `Label: ${name} Sampling frequency: ${truth.rate.toExponential(6)} Number of points: ${truth.samples[0].length} start: 0 Unit: uV Domain Unit: s\n`,
  );
  const names = namesOf(truth).map((name) => `X[s],"${name}"`);
  return `${described.join('')}${names.join(',')}\n${lines(truth, ',', (row, i) => row.flatMap((value) => [i / truth.rate, value]))}`;
}

const ALL = 'names unit rate length';
const fixture = (
  name: string,
  reader: string,
  states: string,
  write: Fixture['write'],
  hints?: Fixture['hints'],
): Fixture => ({ name, reader, states, write, hints });
const variables = ({ samples, rate }: Truth) => ({ trial: { data: samples, fs: rate } });

export const FIXTURES: readonly Fixture[] = [
  fixture('EDF', 'edf', ALL, (truth) => edf(truth)),
  fixture('EDF+', 'edf', ALL, (truth) => edf(truth, { variant: 'C' })),
  fixture('BDF+, discontinuous', 'edf', ALL, (truth) => edf(truth, { isBdf: true, variant: 'D' })),
  fixture('MAT v5', 'mat', 'rate length', (truth) => mat5(variables(truth))),
  fixture('MAT v5, compressed and big-endian', 'mat', 'rate length', (truth) =>
    mat5(variables(truth), { isCompressed: true, isBig: true }),
  ),
  fixture('MAT v7.3', 'mat', 'rate length', (truth) => mat73(variables(truth))),
  ...[false, true].map((isBig) =>
    fixture(`MAT v4, ${isBig ? 'big' : 'little'}-endian`, 'mat', 'names unit rate', (truth) =>
      mat4({ fs: truth.rate, channels: charsOf(...namesOf(truth)), units: charsOf('uV'), emg: truth.samples }, isBig),
    ),
  ),
  fixture(
    "Octave's text",
    'mat',
    'rate',
    (truth) =>
      `# name: fs\n# type: scalar\n${truth.rate}\n\n# name: emg\n# type: matrix\n# rows: ${truth.samples[0].length}\n` +
      `# columns: ${truth.samples.length}\n${lines(truth, ' ', (row) => ['', ...row])}`,
  ),
  fixture('HDF5', 'hdf5', ALL, (truth) =>
    hdf5((file) => {
      const shape = [truth.samples[0].length, truth.samples.length];
      const data = file.create_dataset({ name: 'emg', data: Int16Array.from(rowsOf(truth.samples).flat()), shape });
      data.create_attribute('sampling_rate', truth.rate);
      data.create_attribute('units', 'uV');
      data.create_attribute('channel_names', namesOf(truth));
    }),
  ),
  fixture('NPZ', 'npz', 'rate length', (truth) =>
    npz({ emg: npy(truth), fs: npy({ rate: 0, samples: [[truth.rate]] }) }),
  ),
  fixture('Parquet', 'parquet', ALL, (truth) => parquet(table(truth))),
  fixture('JSON', 'json', ALL, (truth) =>
    JSON.stringify({ fs: truth.rate, unit: 'uV', channels: namesOf(truth), data: rowsOf(truth.samples) }),
  ),
  fixture('JSON Lines', 'json', 'names unit rate', (truth) => {
    const [names, ...rows] = table(truth);
    return rows.map((row) => JSON.stringify(Object.fromEntries(names.map((name, c) => [name, row[c]])))).join('\n');
  }),
  fixture('AcqKnowledge 3.9', 'acq', 'names unit rate', (truth) => acq(truth, { revision: 45 })),
  fixture('AcqKnowledge 5', 'acq', 'names unit rate', (truth) => acq(truth)),
  fixture('AcqKnowledge 5, compressed', 'acq', ALL, (truth) => acq(truth, { isCompressed: true })),
  fixture('BrainVision', 'brainvision', ALL, (truth) => brainVision(truth)),
  fixture('BrainVision, floats by channel', 'brainvision', ALL, (truth) => brainVision(truth, { isVectorized: true })),
  fixture('Spike2 text', 'spike2', 'names unit rate', spike2Text),
  fixture('LabChart text', 'delimited', 'names unit rate', labChartText),
  fixture('AcqKnowledge text', 'delimited', 'names unit rate', acqKnowledgeText),
  fixture('Vicon, padded by a spreadsheet', 'delimited', 'names unit rate', viconText),
  fixture('serial plotter', 'delimited', 'names', serialPlotter),
  fixture(
    'channels in rows',
    'delimited',
    'names',
    (truth) => truth.samples.map((channel, c) => `${namesOf(truth)[c]},${channel}\n`).join(''),
    () => ({ axes: ['channel', 'sample'] }),
  ),
  fixture('NPY', 'npy', 'length', (truth) => npy(truth)),
  fixture('NPY, big-endian in Fortran order', 'npy', 'length', (truth) => npy(truth, { isFortran: true, isBig: true })),
  ...(['int16', 'int24', 'float32'] as const).map((kind) =>
    fixture(`WAV ${kind}`, 'wav', 'rate length', (truth) => wav(truth, kind)),
  ),
  ...(['16', '212', '16+24'] as const).map((format) =>
    fixture(`WFDB ${format}`, 'wfdb', ALL, (truth) => wfdb(truth, format)),
  ),
  fixture('C3D', 'c3d', ALL, (truth) => c3d(truth)),
  fixture('C3D, MIPS floats', 'c3d', ALL, (truth) => c3d(truth, { isFloat: true, isMips: true })),
  fixture('XDF', 'xdf', 'names unit rate', (truth) => xdf(truth)),
  fixture('xlsx', 'xlsx', ALL, (truth) => xlsx({ Data: table(truth) })),
  fixture('CSV', 'delimited', 'names unit rate', (truth) => table(truth).join('\n')),
  fixture('bare numbers', 'delimited', '', (truth) =>
    lines(truth, ' ', (row) => row.map((value) => value.toExponential(6))),
  ),
  fixture('OpenSignals', 'opensignals', 'names rate', openSignals),
  fixture('OpenBCI', 'openbci', 'unit rate', (truth) => openBci(truth, false)),
  fixture('OpenBCI, old header', 'openbci', 'unit rate', (truth) => openBci(truth, true)),
  fixture('Delsys', 'delsys', 'names unit rate', delsys),
  fixture(
    'raw',
    'raw',
    '',
    ({ samples }) => int16(rowsOf(samples).flat()),
    ({ samples }) => ({
      format: { type: 'raw', sampleType: 'int16le', channels: samples.length },
    }),
  ),
];
