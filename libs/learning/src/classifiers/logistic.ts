import type { Random } from '@sinew/core';
import { z } from 'zod';
import type { Warns } from '../convergence.js';
import { type Classifier, defineClassifier, type LabelledRows } from '../estimator.js';
import { standardizeOption } from '../numerics/moments.js';
import { fitNetwork, mlpOptions } from './network/mlp.js';
import { loadNetwork, type Network, networkSchema } from './network/network.js';

export const logisticOptions = z.object({
  cost: z.number().positive().default(1).describe('C: the weight of the summed loss against half the squared weights'),
  iterations: z.int().min(1).max(10_000).default(200).describe('Of L-BFGS, at most'),
  standardize: standardizeOption,
});

export const logistic: Classifier = defineClassifier({
  name: 'logistic',
  summary: 'Multinomial logistic regression with a ridge penalty.',
  version: 1,
  options: logisticOptions,
  state: networkSchema,
  fit: fitLogistic,
  load: loadNetwork,
});

export function fitLogistic(
  training: LabelledRows & Warns,
  { cost, iterations, standardize }: z.output<typeof logisticOptions>,
  random: Random,
): Network {
  const penalty = 1 / (cost * training.labels.length);
  const options = mlpOptions.parse({ hidden: [], solver: 'lbfgs', penalty, epochs: iterations, standardize });
  return fitNetwork(training, options, random);
}
