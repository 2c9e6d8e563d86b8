import { choleskyOf } from '@sinew/kernels';
import { z } from 'zod';
import type { LabelledRows } from '../estimator.js';

/** Keeps the covariance of standardised columns invertible when some are constant or repeated. */
const RIDGE = 1e-8;

export const shrinkageOption = z
  .union([z.number().min(0).max(1), z.literal('auto')])
  .describe("How far the covariance is pulled toward its diagonal. `auto` is Ledoit and Wolf's estimate");

/** The Cholesky factor of a covariance of standardised columns, after its off-diagonal cells shrink by `shrinkage`. */
export function shrunkFactor(covariance: Float64Array, size: number, shrinkage: number): Float64Array {
  const shrunk = new Float64Array(covariance.length);
  for (let at = 0; at < shrunk.length; at++) shrunk[at] = (1 - shrinkage) * covariance[at];
  // Rounding can leave a singular covariance slightly indefinite, and a larger ridge then mends it.
  for (let ridge = RIDGE; ridge < 1e3; ridge *= 10) {
    for (let at = 0; at < shrunk.length; at += size + 1) shrunk[at] = covariance[at] + ridge;
    const lower = choleskyOf(shrunk, size, ridge / 2);
    if (lower) return lower;
  }
  throw new RangeError('a covariance is not finite, so some feature is not a finite number');
}

/** Ledoit and Wolf's (2004) shrinkage for the correlations of rows about their class's centre, where it has one. */
export function ledoitWolf(
  { features: { columns, data }, labels }: LabelledRows,
  centres: readonly (Float64Array | undefined)[],
  scales: Float64Array,
  scatter: Float64Array,
): number {
  const units = scales.map((_, j) => (scatter[j * (columns + 1)] > 0 ? scatter[j * (columns + 1)] ** -0.5 : 0));
  let [rows, fourths, diagonal, others] = [0, 0, 0, 0];
  labels.forEach((label, row) => {
    const centre = centres[label];
    if (!centre) return;
    let square = 0;
    for (let j = 0; j < columns; j++) square += ((data[row * columns + j] - centre[j]) * scales[j] * units[j]) ** 2;
    fourths += square * square;
    rows++;
  });
  for (let i = 0; i < columns; i++) {
    diagonal += Number(units[i] > 0);
    for (let j = 0; j < i; j++) others += 2 * (scatter[i * columns + j] * units[i] * units[j]) ** 2;
  }
  return others > 0 ? Math.min(1, Math.max(0, fourths - (diagonal + others) / rows) / others) : 0;
}
