import { createMatrix, type Matrix } from '@sinew/core';
import type { Layer } from '@sinew/kernels';
import { columnScaling } from '../numerics/moments.js';

export interface ScaledTargets {
  /** Each with zero mean and unit variance, so that no option depends on a target's unit, and all targets count alike. */
  readonly scaled: Matrix;
  readonly means: Float64Array;
  readonly deviations: Float64Array;
}

export function scaleTargets(targets: Matrix): ScaledTargets {
  const { means, scales } = columnScaling(targets);
  const { rows, columns, data } = targets;
  const scaled = createMatrix(rows, columns);
  for (let at = 0; at < data.length; at++) scaled.data[at] = (data[at] - means[at % columns]) * scales[at % columns];
  return { scaled, means, deviations: scales.map((scale) => (scale > 0 ? 1 / scale : 0)) };
}

/** A last layer that gives scaled targets, as one that gives them in their own units. */
export function inOwnUnits({ weights, biases }: Layer, { means, deviations }: ScaledTargets): Layer {
  return {
    weights: weights.map((weight, at) => weight * deviations[at % biases.length]),
    biases: biases.map((bias, t) => bias * deviations[t] + means[t]),
  };
}
