import { arraySchema } from '@sinew/core';
import { Layers, scatterOf } from '@sinew/kernels';
import { z } from 'zod';
import { layerSchema, layersFit } from '../classifiers/network/network.js';
import { defineTransform, type Transform } from '../estimator.js';
import { scalingOf, standardizeOption } from '../numerics/moments.js';

/** A component with less than this share of the first's variance is rounding. */
const MIN_SHARE = 1e-6;

export const pca: Transform = defineTransform({
  name: 'pca',
  summary: 'Projects onto the principal components of the training part.',
  version: 1,
  options: z.object({
    components: z.int().min(1).optional().describe('How many to keep, at most, in place of `variance`'),
    variance: z.number().gt(0).max(1).default(0.95).describe('Keeps the fewest that explain this share'),
    whiten: z.boolean().default(false).describe('Gives each component unit variance'),
    standardize: standardizeOption,
  }),
  state: z
    .object({ means: arraySchema('Float64Array'), scales: arraySchema('Float64Array'), axes: layerSchema })
    .refine(({ means, axes }) => layersFit(means.length, [axes])),
  async fit({ features }, { components, variance, whiten, standardize }) {
    const [{ rows, columns }, { means, scales }] = [features, scalingOf(features, standardize)];
    const scatter = scatterOf(features, new Int32Array(rows), [means], scales);
    const all = await principalAxes(scatter, columns);
    const total = all.reduce((sum, { square }) => sum + square, 0);
    let explained = 0;
    const enough = all.findIndex(({ square }) => (explained += square) >= variance * total) + 1 || columns;
    const kept = all
      .slice(0, components ?? enough)
      .filter(({ square }, at) => at === 0 || square > MIN_SHARE * all[0].square);

    const weights = new Float32Array(columns * kept.length);
    kept.forEach(({ axis, square }, at) => {
      // An axis could point either way, so its largest entry is made positive.
      const sign = Math.sign(axis.reduce((a, b) => (Math.abs(b) > Math.abs(a) ? b : a)));
      const factor = whiten && square > 0 ? sign * Math.sqrt((rows - 1) / square) : sign;
      axis.forEach((entry, j) => (weights[j * kept.length + at] = factor * entry));
    });
    return { means, scales, axes: { weights, biases: new Float32Array(kept.length) } };
  },
  load(fitted) {
    const projection = new Layers(fitted, [fitted.axes]);
    return {
      columns(input) {
        const channels = [...new Set(input.flatMap((column) => column.channels))];
        return Array.from(fitted.axes.biases, (_, at) => ({ name: `PC ${at + 1}`, feature: 'PC', channels }));
      },
      apply: (features) => projection.apply(features),
    };
  },
});

/** The eigenvectors of a scatter matrix with their eigenvalues, the largest first. */
export async function principalAxes(
  scatter: Float64Array,
  size: number,
): Promise<{ axis: number[]; square: number }[]> {
  const { EigenvalueDecomposition, Matrix } = await import('ml-matrix');
  const { realEigenvalues, eigenvectorMatrix } = new EigenvalueDecomposition(Matrix.from1DArray(size, size, scatter), {
    assumeSymmetric: true,
  });
  return realEigenvalues
    .map((square, at) => ({ axis: eigenvectorMatrix.getColumn(at), square }))
    .sort((a, b) => b.square - a.square);
}
