import { arraySchema, createMatrix, rowOf } from '@sinew/core';
import { Neighbours } from '@sinew/kernels';
import { z } from 'zod';
import { defineRegressor, type Regressor } from '../estimator.js';
import { columnScaling } from '../numerics/moments.js';
import { scalingSchema } from '../transforms/standardize.js';

const neighbours = z.int().min(1).max(1000).default(5).describe('How many rows are averaged');
const matrix = z
  .object({ rows: z.int().min(1), columns: z.int().min(1), data: arraySchema('Float32Array') })
  .refine(({ rows, columns, data }) => data.length === rows * columns, 'its rows are cut off.');

export const knnRegressor: Regressor = defineRegressor({
  name: 'knn',
  summary: "The mean of the nearest training rows' targets. The model holds them all.",
  version: 1,
  options: z.object({ neighbours }),
  state: z.object({ neighbours, scaling: scalingSchema, features: matrix, targets: matrix }),
  fit: ({ features, targets }, options) => ({ ...options, scaling: columnScaling(features), features, targets }),
  load(state) {
    const search = new Neighbours(state.features, state.scaling, 'euclidean');
    return {
      predict(features) {
        const { count, rows } = search.nearest(features, state.neighbours);
        const means = createMatrix(features.rows, state.targets.columns);
        rows.forEach((row, at) => {
          const mean = rowOf(means, Math.floor(at / count));
          rowOf(state.targets, row).forEach((value, target) => (mean[target] += value / count));
        });
        return means;
      },
    };
  },
});
