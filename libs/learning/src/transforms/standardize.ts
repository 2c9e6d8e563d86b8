import { arraySchema, createMatrix } from '@sinew/core';
import { z } from 'zod';
import { defineTransform, type FittedTransform, type Transform } from '../estimator.js';
import { columnScaling } from '../numerics/moments.js';

export const scalingSchema = z.object({ means: arraySchema('Float64Array'), scales: arraySchema('Float64Array') });

export function loadScaling({ means, scales }: z.output<typeof scalingSchema>): FittedTransform {
  return {
    columns: (input) => input,
    apply({ rows, columns, data }) {
      const scaled = createMatrix(rows, columns);
      for (let row = 0, at = 0; row < rows; row++)
        for (let j = 0; j < columns; j++, at++) scaled.data[at] = (data[at] - means[j]) * scales[j];
      return scaled;
    },
  };
}

export const standardize: Transform = defineTransform({
  name: 'standardize',
  summary: 'Gives each column of the training part zero mean and unit variance.',
  version: 1,
  options: z.object({}),
  state: scalingSchema,
  fit: ({ features }) => columnScaling(features),
  load: loadScaling,
});
