import { scatterOf } from '@sinew/kernels';
import { z } from 'zod';
import { solveCholesky } from '../numerics/cholesky.js';
import { ledoitWolf, shrinkageOption, shrunkFactor } from '../numerics/covariance.js';
import { type Classifier, defineClassifier, type LabelledRows } from '../estimator.js';
import { classMeans, columnScaling } from '../numerics/moments.js';
import { logPriorsOf, type Priors, priorsOption } from '../numerics/probabilities.js';
import { classCounts, range } from '../rows.js';
import { loadNetwork, type Network, networkSchema } from './network/network.js';

/** Classes as Gaussians that share a covariance. Any number of discriminants can be drawn from one pass over the rows. */
export interface Gaussians {
  readonly means: Float64Array;
  readonly scales: Float64Array;
  /** Each class's mean, in the features' own units. */
  readonly centres: readonly Float64Array[];
  readonly counts: Float64Array;
  /** The summed products of the standardised rows about their class's mean. */
  readonly scatter: Float64Array;
}

interface Discriminant {
  readonly shrinkage: number;
  readonly priors: Priors;
  /** The columns that it reads, by default all. The others get no weight. */
  readonly columns?: ArrayLike<number>;
  /** Divides the scores. Above 1, the probabilities are less sure. */
  readonly temperature?: number;
}

export const lda: Classifier = defineClassifier({
  name: 'lda',
  summary: 'Linear discriminant analysis: Gaussian classes with a pooled covariance.',
  version: 2,
  options: z.object({ shrinkage: shrinkageOption.default(0), priors: priorsOption.default('equal') }),
  state: networkSchema,
  fit(training, { shrinkage, priors }) {
    const gaussians = fitGaussians(training);
    const { centres, scales, scatter } = gaussians;
    return discriminantOf(gaussians, {
      shrinkage: shrinkage === 'auto' ? ledoitWolf(training, centres, scales, scatter) : shrinkage,
      priors,
    });
  },
  load: loadNetwork,
});

export function fitGaussians(training: LabelledRows): Gaussians {
  const [{ means, scales }, centres] = [columnScaling(training.features), classMeans(training)];
  const scatter = scatterOf(training.features, training.labels, centres, scales);
  return { means, scales, centres, counts: classCounts(training), scatter };
}

/** The linear discriminant, as a network of one layer. */
export function discriminantOf(
  { means, scales, centres, counts, scatter }: Gaussians,
  { shrinkage, priors, columns = range(means.length), temperature = 1 }: Discriminant,
): Network {
  const [size, classes] = [columns.length, counts.length];
  const freedom = Math.max(
    1,
    counts.reduce((sum, count) => sum + Math.max(0, count - 1), 0),
  );
  const covariance = new Float64Array(size * size);
  for (let i = 0; i < size; i++)
    for (let j = 0; j <= i; j++) covariance[i * size + j] = scatter[columns[i] * means.length + columns[j]] / freedom;
  const lower = shrunkFactor(covariance, size, shrinkage);

  const [weights, biases] = [new Float32Array(means.length * classes), logPriorsOf(counts, priors)];
  centres.forEach((centre, k) => {
    if (counts[k] === 0) return;
    const direction = Float64Array.from(columns, (j) => (centre[j] - means[j]) * scales[j]);
    solveCholesky(lower, direction).forEach((weight, i) => {
      weights[columns[i] * classes + k] = weight / temperature;
      biases[k] -= (weight * direction[i]) / 2;
    });
  });
  const layers = [{ weights, biases: Float32Array.from(biases, (bias) => bias / temperature) }];
  return { means, scales, layers, activation: 'identity' };
}
