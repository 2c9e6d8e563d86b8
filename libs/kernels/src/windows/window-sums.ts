import { blockOf, sharedBlockOf, spanOf, type WindowBatch } from './batch.js';
import { runsOf, withLanes } from './lanes.js';

/** Four sums make a family, which one pass computes. A step is a first difference, and a bend a second. */
export const SUMS = {
  sizes: 0,
  stepSizes: 1,
  signChanges: 2,
  slopeSignChanges: 3,
  squares: 4,
  stepSquares: 5,
  bendSquares: 6,
  bendSizes: 7,
  roots: 8,
  mean: 9,
  squaredDeviations: 10,
} as const;

export const familyOf = (sum: number): number => 1 << (sum >> 2);

const RECORD_BYTES = 384;

/** A run for each sum, up to the last of `families`. Those of other families hold nothing. */
export function windowSums(batch: WindowBatch, families: number): Float32Array {
  const block = blockOf(batch.grid);
  const workBytes = Math.ceil(spanOf(batch.grid) / block) * RECORD_BYTES;
  return runsOf(batch, 'windowSums', 4 * (32 - Math.clz32(families)), { workBytes, more: [block, families] });
}

/** How many steps of each window reach its threshold. */
export function countSteps(batch: WindowBatch, thresholds: Float32Array): Float32Array {
  return runsOf(batch, 'countSteps', 1, { input: thresholds });
}

/** Two runs: the pairs of templates of `size` samples that match within each window's tolerance, and of one sample more. */
export function countTemplates(batch: WindowBatch, size: number, tolerances: Float32Array): Float32Array {
  return runsOf(batch, 'countTemplates', 2, { input: tolerances, more: [size] });
}

/** Σ exp(−d² / width²) over the pairs of each window's first `count` templates of `size` samples, centred and d apart. */
export function likenessSums(batch: WindowBatch, size: number, count: number, widths: Float32Array): Float32Array {
  return runsOf(batch, 'likeness', 1, { input: widths, workBytes: 16 * (size + 1) * count, more: [size, count] });
}

/** Four runs: the least and the greatest sample, the skewness and the kurtosis. Both are 0 where a window is flat. */
export function shapes(batch: WindowBatch, means: Float32Array): Float32Array {
  return runsOf(batch, 'shape', 4, { input: means });
}

/** Three runs, over the y = |x| / scale that are not 0: Σ ln y, Σ y²·ln y, and their count. */
export function logSums(batch: WindowBatch, scales: Float32Array): Float32Array {
  return runsOf(batch, 'logSums', 3, { input: scales });
}

/** A run for each autoregressive coefficient, by Burg's method. Those that a short window cannot give are 0. */
export function burgCoefficients(batch: WindowBatch, order: number): Float32Array {
  const { grid } = batch;
  const [lags, shared] = [5 * Math.ceil((order + 1) / 5), sharedBlockOf(grid) ?? 0];
  const block = shared >= lags ? shared : grid.length;
  const workBytes = 16 * (spanOf(grid) + 4 + 2 * lags * (Math.ceil(spanOf(grid) / block) + 2));
  return runsOf(batch, 'burg', order, { workBytes, more: [order, block] });
}

/** The natural logarithm of each value's size, which counts as at least 1e-37. The batch lends its memory. */
export function logarithms(batch: WindowBatch, values: Float32Array): Float32Array {
  return withLanes(batch, ({ exports, scratch }) => {
    const address = scratch.put(values);
    exports.logarithms(address, values.length);
    const logs = batch.pool.take(values.length);
    logs.set(scratch.floats(address, logs.length));
    return logs;
  });
}
