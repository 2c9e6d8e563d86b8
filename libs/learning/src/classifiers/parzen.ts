import { arraySchema } from '@sinew/core';
import { Layers, type Scaling } from '@sinew/kernels';
import { z } from 'zod';
import { type Classifier, defineClassifier, type LabelledRows } from '../estimator.js';
import { columnScaling } from '../numerics/moments.js';
import { priorsOption, softmaxOfRows } from '../numerics/probabilities.js';
import { rowsByClass, spread, takeRows } from '../rows.js';
import { layerOfRows } from '../numerics/similarity.js';
import { layerSchema } from './network/network.js';

const [NARROWEST, WIDEST] = [0.01, 10];
/** About this many distances are enough to choose one number. */
const MAX_DISTANCES = 500_000;
const GOLDEN = (Math.sqrt(5) - 1) / 2;

export const parzen: Classifier = defineClassifier({
  name: 'parzen',
  summary: "Each class's density as a sum of Gaussians round its standardised training rows. The model holds them all.",
  version: 1,
  options: z.object({
    bandwidth: z
      .union([z.number().min(1e-3), z.literal('auto')])
      .default('auto')
      .describe('In standard deviations. `auto` makes each row likeliest among the others of its class'),
    priors: priorsOption.default('empirical'),
  }),
  state: z
    .object({
      means: arraySchema('Float64Array'),
      scales: arraySchema('Float64Array'),
      /** For each class, a unit for each of its rows. */
      layers: z.array(layerSchema).min(1),
    })
    .refine(({ means, layers }) =>
      layers.every(({ weights, biases }) => weights.length === means.length * biases.length),
    ),
  fit(training, { bandwidth, priors }) {
    const { means, scales: standard } = columnScaling(training.features);
    const width = bandwidth === 'auto' ? chooseBandwidth(training, { means, scales: standard }) : bandwidth;
    const scales = standard.map((scale) => scale / (Math.SQRT2 * width));
    const layers = rowsByClass(training).map((rows) => {
      const { weights, biases } = layerOfRows(training.features, rows, { means, scales });
      return { weights, biases: priors === 'equal' ? biases.map((bias) => bias - Math.log(rows.length)) : biases };
    });
    return { means, scales, layers };
  },
  load(fitted) {
    const densities = fitted.layers.map((layer) => new Layers(fitted, [layer]));
    return {
      predict(features) {
        const scores = new Float64Array(features.rows * densities.length);
        densities.forEach((density, k) => {
          density.logSumExp(features).data.forEach((score, row) => (scores[row * densities.length + k] = score));
        });
        return softmaxOfRows(scores, densities.length);
      },
    };
  },
});

/** By golden-section search on the logarithm of the bandwidth, for the greatest leave-one-out likelihood. */
function chooseBandwidth(training: LabelledRows, scaling: Scaling & { scales: Float64Array }): number {
  const { features } = training;
  const dimensions = scaling.scales.filter((scale) => scale > 0).length;
  const distances = rowsByClass(training).flatMap((rows) => {
    if (rows.length < 2) return [];
    const layer = layerOfRows(features, rows, scaling);
    const share = Math.min(1, (MAX_DISTANCES * training.classes) / features.rows ** 2);
    const queries = spread([...rows.keys()], Math.ceil(share * rows.length));
    const asked = queries.map((at) => rows[at]);
    const { data } = new Layers(scaling, [layer]).apply(takeRows(features, asked));
    return queries.map((own, query) =>
      data
        .slice(query * rows.length, (query + 1) * rows.length)
        .map((value) => -layer.biases[own] - value)
        .filter((_, at) => at !== own)
        .sort(),
    );
  });
  const likelihood = (logWidth: number): number => {
    const sharpness = Math.exp(-2 * logWidth) / 2;
    return distances.reduce((total, squares) => {
      let sum = 0;
      for (let at = 0; at < squares.length && sharpness * (squares[at] - squares[0]) < 20; at++)
        sum += Math.exp(sharpness * (squares[0] - squares[at]));
      return total + Math.log(sum) - sharpness * squares[0] - dimensions * logWidth;
    }, 0);
  };
  let [low, high] = [Math.log(NARROWEST), Math.log(WIDEST)];
  while (high - low > 0.005) {
    const [left, right] = [high - GOLDEN * (high - low), low + GOLDEN * (high - low)];
    if (likelihood(left) > likelihood(right)) high = right;
    else low = left;
  }
  return Math.exp((low + high) / 2);
}
