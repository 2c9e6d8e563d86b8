import type { Matrix } from '@sinew/core';
import { momentsOf } from '@sinew/kernels';
import { z } from 'zod';
import type { LabelledRows } from '../estimator.js';
import { classCounts } from '../rows.js';

/** Each column's mean, and the factor that gives it unit variance: 0 for a constant column. */
export function columnScaling({ rows, columns, data }: Matrix): { means: Float64Array; scales: Float64Array } {
  // Measured from the first row, so that a large mean costs no precision.
  const { sums, squares } = momentsOf({ rows, columns, data });
  return {
    means: sums.map((sum, j) => data[j] + sum / rows),
    scales: squares.map((square, j) => (square > 0 ? 1 / Math.sqrt(square / rows - (sums[j] / rows) ** 2) : 0)),
  };
}

/** Each class's mean row, which is all zeros for a class with no rows. */
export function classMeans({ features: { columns, data }, labels, classes }: LabelledRows): Float64Array[] {
  const sums = Array.from({ length: classes }, () => new Float64Array(columns));
  for (let row = 0, at = 0; row < labels.length; row++) {
    const sum = sums[labels[row]];
    for (let j = 0; j < columns; j++) sum[j] += data[at++];
  }
  const counts = classCounts({ labels, classes });
  return sums.map((sum, k) => sum.map((value) => value / Math.max(1, counts[k])));
}

export const standardizeOption = z.boolean().default(true).describe('Gives each column unit variance first');

/** Centres each column, which changes no distance, and scales it only under `standardize`. */
export function scalingOf(features: Matrix, standardize: boolean): { means: Float64Array; scales: Float64Array } {
  const { means, scales } = columnScaling(features);
  return { means, scales: standardize ? scales : scales.fill(1) };
}

/** As `scalingOf`, and then divided so that the columns' variances add up to 1, whatever their unit and number. */
export function unitSpreadScaling(
  features: Matrix,
  standardize: boolean,
): { means: Float64Array; scales: Float64Array } {
  const { means, scales } = columnScaling(features);
  const variance = scales.reduce((sum, scale) => sum + (scale === 0 ? 0 : standardize ? 1 : scale ** -2), 0);
  return { means, scales: scales.map((scale) => (standardize ? scale : 1) / Math.sqrt(variance || 1)) };
}
