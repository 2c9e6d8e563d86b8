import type { Matrix } from '@sinew/core';
import { choleskyOf, type Layer, Layers, type Scaling, scatterOf } from '@sinew/kernels';
import { z } from 'zod';
import { type Network, networkSchema } from '../classifiers/network/network.js';
import { defineRegressor, type FittedRegressor, type Regressor } from '../estimator.js';
import { solveCholesky } from '../numerics/cholesky.js';
import { columnScaling, scalingOf, standardizeOption } from '../numerics/moments.js';
import { joinColumns } from '../rows.js';

/** The diagonal is raised by this share of itself, so that columns which repeat one another share their weight. */
const JITTER = 1e-7;

export const leastSquares: Regressor = defineRegressor({
  name: 'least-squares',
  summary: 'Ordinary least squares, with an intercept.',
  version: 1,
  options: z.object({}),
  state: networkSchema,
  fit: ({ features, targets }) => fitRidge(features, targets, columnScaling(features), 0),
  load: loadRegressionNetwork,
});

export const ridge: Regressor = defineRegressor({
  name: 'ridge',
  summary: 'Least squares with a penalty on the squared weights.',
  version: 1,
  options: z.object({
    alpha: z.number().min(0).default(1).describe('The penalty, beside the sum of squared errors'),
    standardize: standardizeOption,
  }),
  state: networkSchema,
  fit: ({ features, targets }, { alpha, standardize }) =>
    fitRidge(features, targets, scalingOf(features, standardize), alpha),
  load: loadRegressionNetwork,
});

export function loadRegressionNetwork(network: Network): FittedRegressor {
  const layers = new Layers(network, network.layers, network.activation);
  return { predict: (features) => layers.apply(features) };
}

function fitRidge(features: Matrix, targets: Matrix, scaling: Pick<Network, keyof Scaling>, alpha: number): Network {
  const { means } = columnScaling(targets);
  const size = features.columns;
  const width = size + targets.columns;
  const scatter = scatterOf(
    joinColumns([features, targets]),
    new Int32Array(features.rows),
    [[...scaling.means, ...means]],
    [...scaling.scales, ...means.map(() => 1)],
  );
  const gram = new Float64Array(size * size);
  for (let i = 0; i < size; i++) gram.set(scatter.subarray(i * width, i * width + size), i * size);
  const products = Array.from(means, (_, t) => scatter.subarray((size + t) * width, (size + t) * width + size));
  const layer: Layer = { weights: solvePenalised(gram, products, alpha), biases: Float32Array.from(means) };
  return { ...scaling, layers: [layer], activation: 'identity' };
}

/** Solves (G + αI)·w = b for each b, and gives the solutions as columns. It overwrites G. */
export function solvePenalised(gram: Float64Array, rightSides: readonly Float64Array[], alpha: number): Float32Array {
  const size = rightSides[0].length;
  const diagonal = Float64Array.from({ length: size }, (_, i) => gram[i * size + i]);
  for (let jitter = JITTER; jitter < 1; jitter *= 10) {
    diagonal.forEach((value, i) => (gram[i * size + i] = (value || 1) * (1 + jitter) + alpha));
    const lower = choleskyOf(gram, size);
    if (!lower) continue;
    const weights = new Float32Array(size * rightSides.length);
    rightSides.forEach((side, t) =>
      solveCholesky(lower, side).forEach((weight, i) => (weights[i * rightSides.length + t] = weight)),
    );
    return weights;
  }
  throw new RangeError('the features are not all finite');
}
