// Which of an array's dimensions are its samples, channels and trials.
import { InputError } from '@sinew/core';
import { checkChannelCount, LIMITS } from '../reading/limits.js';
import type { Axis } from '../reading/reader.js';
import type { Track } from './tracks.js';
import { countOf, type NumericArray } from './value.js';

/** A shorter array is not taken for a recording unless it is named. */
export const MIN_SAMPLES = 32;
const MAX_GRID_CHANNELS = 256;

export interface Slice {
  readonly tracks: readonly Track[];
  /** Its position along the axis of labels, from 1. */
  readonly label?: string;
}

export interface AxisClues {
  readonly given?: readonly Axis[];
  /** Whether the array is one channel. */
  readonly isChannel?: boolean;
  /** The lengths of the lists of labels beside it. */
  readonly labelCounts: readonly number[];
}

/** The array's trials. Adds to `notes` where its axes are a guess. */
export function slicesOf(array: NumericArray, clues: AxisClues, place: string, notes: string[]): Slice[] {
  const { given } = clues;
  const all = array.shape.map((size, at) => ({
    size,
    stride: countOf(array.isRowMajor ? array.shape.slice(at + 1) : array.shape.slice(0, at)),
  }));
  const dimensions = given?.length === all.length ? all : all.filter(({ size }) => size !== 1);
  const sizes = dimensions.map(({ size }) => size);
  const shape = sizes.join('×');
  if (given && given.length !== sizes.length && sizes.length > 1)
    throw new InputError(place, `is ${shape}, but axes names ${given.length} dimensions.`);
  const axes = given?.length === sizes.length ? given : guessAxes(sizes, array.isRowMajor ?? false, clues);
  if (!axes) {
    const example = sizes.length > 3 ? 'label, trial, sample, channel' : 'trial, sample, channel';
    throw new InputError(place, `is ${shape}. Name its dimensions in dataset.yaml, as in axes: [${example}].`);
  }
  if (axes !== given && sizes.length > 2)
    notes.push(`The ${shape} array is read with axes: [${axes.join(', ')}]. If that is wrong, give its axes.`);

  const [sample, channel, trial, label] = (['sample', 'channel', 'trial', 'label'] as const).map(
    (axis) => dimensions[axes.indexOf(axis)] ?? { size: 1, stride: 0 },
  );
  checkChannelCount(channel.size, place);
  if (trial.size * label.size > LIMITS.labelRuns) throw new InputError(place, `holds over ${LIMITS.labelRuns} trials.`);
  const { values } = array;
  return Array.from({ length: label.size * trial.size }, (_, at) => {
    const position = Math.floor(at / trial.size);
    const start = position * label.stride + (at % trial.size) * trial.stride;
    return {
      label: axes.includes('label') ? String(position + 1) : undefined,
      tracks: Array.from({ length: channel.size }, (_, c) => ({
        values,
        length: sample.size,
        offset: start + c * channel.stride,
        stride: sample.stride,
      })),
    };
  });
}

/** Whether the lists in a table's rows are each a sample's channels. Longer ones are each a trial's samples. */
export const areChannelLists = (rows: number, length: number): boolean =>
  length <= MAX_GRID_CHANNELS && length < Math.max(rows, MIN_SAMPLES);

/** The axes of a table's column that holds a list in each row. */
export function axesOfColumn(shape: readonly number[]): Axis[] | undefined {
  if (shape.length !== 2) return undefined;
  return areChannelLists(shape[0], shape[1]) ? ['sample', 'channel'] : ['trial', 'sample'];
}

/** The longest dimension is time, unless a list of labels shows it to count trials. */
function guessAxes(sizes: readonly number[], isRowMajor: boolean, clues: AxisClues): Axis[] | undefined {
  if (sizes.length < 2) return ['sample'];
  const longest = sizes.indexOf(Math.max(...sizes));
  if (sizes.length === 2)
    return sizes.map((_, at) => (at === longest ? 'sample' : clues.isChannel ? 'trial' : 'channel'));
  if (sizes.length > 3) return undefined;

  // Each language keeps a trial's values together: NumPy counts trials first, and MATLAB last.
  const [usual, opposite] = isRowMajor ? [0, 2] : [2, 0];
  const labelled = [usual, opposite, 1].find((at) => clues.labelCounts.includes(sizes[at]));
  const areOthersShort = sizes.every((size, at) => at === longest || size < MIN_SAMPLES);
  const trial = labelled ?? (longest !== usual ? usual : areOthersShort ? opposite : undefined);
  if (trial === undefined) return undefined;
  const [first, second] = [0, 1, 2].filter((at) => at !== trial);
  const sample = sizes[first] >= sizes[second] ? first : second;
  return sizes.map((_, at) => (at === trial ? 'trial' : at === sample ? 'sample' : 'channel'));
}
