import type { TrainingSet } from '../../estimator.js';
import { accuracyOf } from '../../numerics/probabilities.js';
import { takeLabelled } from '../../rows.js';
import { validationFolds } from '../../validation.js';
import { discriminantOf, fitGaussians } from '../lda.js';
import { loadNetwork } from '../network/network.js';

export interface Setting {
  readonly shrinkage: number;
  readonly columns: ArrayLike<number>;
}

/** Validation within one day rewards fitting that day, so another setting must beat the first by this much. */
const MARGIN = 0.01;

/** The discriminant's setting, by validation on two halves of the training part. */
export function chooseSetting(training: TrainingSet, settings: readonly Setting[]): Setting {
  const accuracies = new Float64Array(settings.length);
  for (const { train, test } of settings.length > 1 ? validationFolds(training, 2) : []) {
    const [gaussians, { features, labels }] = [
      fitGaussians(takeLabelled(training, train)),
      takeLabelled(training, test),
    ];
    settings.forEach((setting, at) => {
      const probabilities = loadNetwork(discriminantOf(gaussians, { ...setting, priors: 'empirical' })).predict(
        features,
      );
      accuracies[at] += (accuracyOf(probabilities, labels) * test.length) / training.labels.length;
    });
  }
  const best = Math.max(...accuracies);
  return settings[best > accuracies[0] + MARGIN ? accuracies.indexOf(best) : 0];
}
