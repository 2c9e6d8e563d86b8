import { fitNetwork, mlpOptions } from '../classifiers/network/mlp.js';
import { networkSchema } from '../classifiers/network/network.js';
import { defineRegressor, type Regressor } from '../estimator.js';
import { loadRegressionNetwork } from './linear.js';
import { inOwnUnits, scaleTargets } from './target-scaling.js';

export const mlpRegressor: Regressor = defineRegressor({
  name: 'mlp',
  summary: 'A multilayer perceptron with an output for each target, fitted to the squared error.',
  version: 1,
  options: mlpOptions,
  state: networkSchema,
  fit(training, options, random) {
    const { labels: _, classes: __, ...rows } = training;
    const targets = scaleTargets(training.targets);
    const { layers, ...network } = fitNetwork({ ...rows, targets: targets.scaled }, options, random);
    return { ...network, layers: layers.with(-1, inOwnUnits(layers[layers.length - 1], targets)) };
  },
  load: loadRegressionNetwork,
});
