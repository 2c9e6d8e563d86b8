import { arraySchema } from '@sinew/core';
import { z } from 'zod';

export const scalingSchema = z.object({ means: arraySchema('Float64Array'), scales: arraySchema('Float64Array') });

export type Scaling = z.output<typeof scalingSchema>;

/** In float64, and a column that hardly varies counts as constant. The learners' `columnScaling` keeps such a column. */
export function scalingOf(rows: readonly Float32Array[]): Scaling {
  const means = new Float64Array(rows[0].length);
  const variances = new Float64Array(means.length);
  for (const row of rows) for (let j = 0; j < means.length; j++) means[j] += row[j] / rows.length;
  for (const row of rows) for (let j = 0; j < means.length; j++) variances[j] += (row[j] - means[j]) ** 2 / rows.length;
  return { means, scales: variances.map((variance) => (variance > 1e-12 ? 1 / Math.sqrt(variance) : 0)) };
}

/** Standardises `row` in place. */
export function scale(row: Float32Array, { means, scales }: Scaling): Float32Array {
  for (let j = 0; j < row.length; j++) row[j] = (row[j] - means[j]) * scales[j];
  return row;
}
