// The tangent map mixes every channel into every column. These features say much the same, and each reads only the one
// or two channels that it names, so a spoiled channel spoils no other's.
import { arraySchema } from '@sinew/core';
import { packedLength } from '@sinew/kernels';
import { z } from 'zod';
import type { TrainingSet } from '../estimator.js';
import { floorsOf } from '../transforms/floor-logs.js';
import { covarianceBlocksOf } from '../transforms/tangent-space.js';

const MAX_CORRELATION = 0.999;
/** Of a band's mean variance. Taking the loading off may leave a flat channel just under zero. */
const MIN_VARIANCE = 1e-9;

export const localLayoutSchema = z.object({
  blocks: z.array(z.object({ first: z.int().min(0), size: z.int().min(1).max(1024), bands: z.int().min(1).max(64) })),
  /** What COV added to each diagonal, as a share of its mean. */
  loading: z.number().min(0),
  floors: arraySchema('Float32Array'),
});

export type LocalLayout = z.output<typeof localLayoutSchema>;

export function localLayoutOf(training: Pick<TrainingSet, 'features' | 'columns'>, loading: number): LocalLayout {
  return { blocks: covarianceBlocksOf(training.columns), loading, floors: floorsOf(training) };
}

/** A copy of a row, in which each covariance has become log variances and Fisher's z of the correlations. */
export function localFeaturesOf(row: Float32Array, { blocks, loading, floors }: LocalLayout): Float32Array {
  const local = row.map((value, j) => (value < floors[j] ? floors[j] : value));
  for (const { first, size, bands } of blocks) {
    const deviations = new Float64Array(size);
    for (let band = 0; band < bands; band++) {
      const start = first + band * packedLength(size);
      let mean = 0;
      for (let i = 0, at = start; i < size; at += size - i++) mean += (deviations[i] = row[at]) / size / (1 + loading);
      for (let i = 0; i < size; i++)
        deviations[i] = Math.sqrt(Math.max(deviations[i] - loading * mean, MIN_VARIANCE * mean));
      for (let i = 0, at = start; i < size; i++) {
        local[at++] = Math.log(deviations[i]);
        for (let j = i + 1; j < size; j++, at++) {
          const correlation = row[at] / (deviations[i] * deviations[j]);
          local[at] = Math.atanh(Math.max(-MAX_CORRELATION, Math.min(MAX_CORRELATION, correlation)));
        }
      }
    }
  }
  return local;
}
