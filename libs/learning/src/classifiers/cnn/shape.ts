// The network: a convolution over time and all channels, ReLU, the log of its mean over each of a few frames, a convolution
// over the frames, ReLU, their mean, and a softmax layer.
import { arraySchema, createMatrix, InputError, type Matrix } from '@sinew/core';
import { z } from 'zod';
import type { TrainingSet } from '../../estimator.js';
import { columnScaling } from '../../numerics/moments.js';

const [MAX_FRAMES, MAX_POSITIONS, MAX_SPAN] = [8, 128, 3];
/** Added before the logarithm, in a channel's deviations. */
export const FLOOR = 0.01;

export const shapeSchema = z
  .object({
    channels: z.int().min(1),
    /** Of a window, of the first kernel and of its stride, in samples. */
    length: z.int().min(1),
    kernel: z.int().min(1),
    stride: z.int().min(1),
    /** Each frame is the mean of `pool` positions of the first kernel. The second kernel covers `span` frames. */
    frames: z.int().min(1),
    pool: z.int().min(1),
    span: z.int().min(1),
  })
  .refine(
    ({ length, kernel, stride, frames, pool, span }) =>
      (frames * pool - 1) * stride + kernel <= length && span <= frames,
  );

export type Shape = z.output<typeof shapeSchema>;

/** For each channel. */
export const levelsSchema = z.object({ means: arraySchema('Float64Array'), scales: arraySchema('Float64Array') });
export type Levels = z.output<typeof levelsSchema>;

export function shapeOf({ columns }: TrainingSet, longestKernel: number): Shape {
  const other = columns.find(({ feature }) => feature !== 'RAW');
  const channels = new Set(columns.map((column) => column.channels[0])).size;
  const length = columns.length / channels;
  if (other ?? columns.some((column, j) => column.channels[0] !== columns[j - (j % length)]?.channels[0])) {
    const given = other ? `"${other.name}"` : 'columns out of their order';
    throw new InputError(
      'cnn',
      `it reads whole raw windows, but was given ${given}. Set "features: [RAW]" and "transforms: []".`,
    );
  }
  const kernel = Math.min(longestKernel, length);
  const stride = Math.min(kernel, Math.ceil(length / MAX_POSITIONS));
  const positions = Math.floor((length - kernel) / stride) + 1;
  // As many frames as leave the fewest samples unread.
  const choices = Array.from({ length: MAX_FRAMES / 2 }, (_, fewer) => Math.min(positions, MAX_FRAMES - fewer));
  const frames = choices.reduce((a, b) => (positions % b < positions % a ? b : a));
  return {
    channels,
    length,
    kernel,
    stride,
    frames,
    pool: Math.floor(positions / frames),
    span: Math.min(MAX_SPAN, frames),
  };
}

/** Each channel's mean over some windows, and the factor that gives it unit variance. */
export function levelsOf({ columns, data }: Matrix, rows: readonly number[], { channels, length }: Shape): Levels {
  const samples = createMatrix(rows.length * length, channels);
  rows.forEach((row, at) => {
    for (let c = 0; c < channels; c++)
      for (let t = 0; t < length; t++)
        samples.data[(at * length + t) * channels + c] = data[row * columns + c * length + t];
  });
  return columnScaling(samples);
}

/** A window's samples, channel after channel, and how to scale them. */
export interface Window extends Levels {
  readonly samples: Float32Array;
}

/**
 * What the first kernel sees at each position, and then a 1 for its bias, which makes the convolution one matrix product.
 * The rows go by place in the pool, then by frame, then by window.
 */
export function patchesOf(
  windows: readonly Window[],
  { channels, length, kernel, stride, frames, pool }: Shape,
): Matrix {
  const patches = createMatrix(pool * frames * windows.length, channels * kernel + 1);
  const { data } = patches;
  const scaled = new Float32Array(channels * length);
  windows.forEach(({ samples, means, scales }, w) => {
    for (let c = 0; c < channels; c++)
      for (let t = 0; t < length; t++) scaled[t * channels + c] = (samples[c * length + t] - means[c]) * scales[c];
    for (let position = 0; position < pool * frames; position++) {
      const row = ((position % pool) * frames + Math.floor(position / pool)) * windows.length + w;
      let at = row * patches.columns;
      for (let from = position * stride * channels, end = from + kernel * channels; from < end; from++)
        data[at++] = scaled[from];
      data[at] = 1;
    }
  });
  return patches;
}
