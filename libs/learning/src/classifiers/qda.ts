import { arraySchema } from '@sinew/core';
import { inverseOfLower, Layers, scatterOf } from '@sinew/kernels';
import { z } from 'zod';
import { ledoitWolf, shrinkageOption, shrunkFactor } from '../numerics/covariance.js';
import { type Classifier, defineClassifier, type FittedClassifier, type LabelledRows } from '../estimator.js';
import { classMeans, columnScaling } from '../numerics/moments.js';
import { logPriorsOf, priorsOption, softmaxOfRows } from '../numerics/probabilities.js';
import { classCounts } from '../rows.js';

const gaussian = z.object({
  centre: arraySchema('Float64Array'),
  /** Whitens a scaled row's distance from the centre. */
  whitener: arraySchema('Float32Array'),
  /** The log prior, less half the log determinant. */
  bias: z.number(),
});

const options = z.object({
  shrinkage: shrinkageOption.default('auto'),
  pooling: z.number().min(0).max(1).default(0).describe('How far each covariance is pulled toward the pooled one'),
  priors: priorsOption.default('equal'),
});

export const qdaSchema = z
  .object({ scales: arraySchema('Float64Array'), gaussians: z.array(gaussian).min(1) })
  .refine(({ scales: { length }, gaussians }) =>
    gaussians.every(({ centre, whitener }) => centre.length === length && whitener.length === length ** 2),
  );

type State = z.output<typeof qdaSchema>;

export const qda: Classifier = defineClassifier({
  name: 'qda',
  summary: 'Quadratic discriminant analysis: Gaussian classes, each with a covariance of its own.',
  version: 1,
  options,
  state: qdaSchema,
  fit: fitQda,
  load: loadQda,
});

export function fitQda(training: LabelledRows, { shrinkage, pooling, priors }: z.output<typeof options>): State {
  const { features, labels, classes } = training;
  const [{ scales }, centres, counts] = [columnScaling(features), classMeans(training), classCounts(training)];
  const [size, logPriors] = [scales.length, logPriorsOf(counts, priors)];
  const pooled = scatterOf(features, labels, centres, scales).map((sum) => sum / Math.max(1, labels.length - classes));
  const gaussians = centres.map((centre, k) => {
    const alone = centres.map((other) => (other === centre ? centre : undefined));
    const scatter = scatterOf(features, labels, alone, scales);
    // One row has no spread of its own.
    const [share, freedom] = [counts[k] > 1 ? pooling : 1, Math.max(1, counts[k] - 1)];
    const covariance = scatter.map((sum, at) => ((1 - share) * sum) / freedom + share * pooled[at]);
    const amount = shrinkage === 'auto' ? ledoitWolf(training, alone, scales, scatter) : shrinkage;
    const lower = shrunkFactor(covariance, size, amount);
    const bias = scales.reduce((sum, _, j) => sum - Math.log(lower[j * (size + 1)]), logPriors[k]);
    return { centre, whitener: Float32Array.from(inverseOfLower(lower, size)), bias };
  });
  return { scales, gaussians };
}

export function loadQda({ scales, gaussians }: State): FittedClassifier {
  const [size, classes] = [scales.length, gaussians.length];
  const whiteners = gaussians.map(
    ({ centre, whitener }) =>
      new Layers({ means: centre, scales }, [{ weights: whitener, biases: new Float32Array(size) }]),
  );
  return {
    predict(features) {
      const scores = new Float64Array(features.rows * classes);
      whiteners.forEach((whitener, k) => {
        const { data } = whitener.apply(features);
        for (let row = 0, at = 0; row < features.rows; row++) {
          let square = 0;
          for (let j = 0; j < size; j++, at++) square += data[at] * data[at];
          scores[row * classes + k] = gaussians[k].bias - square / 2;
        }
      });
      return softmaxOfRows(scores, classes);
    },
  };
}
