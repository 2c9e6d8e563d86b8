// The classifier of one sitting: a Gaussian for each class, about that sitting's centre and with the spread of all sittings.
import { arraySchema, createMatrix, type Matrix, rowOf, sliceRows } from '@sinew/core';
import { z } from 'zod';
import { softmaxOfRows } from '../numerics/probabilities.js';
import {
  identityOf,
  leadingAxesOf,
  logDeterminantOf,
  multiplierOf,
  projected,
  times,
  weightedSum,
  whitenerOf,
} from '../numerics/products.js';
import { POOLING } from './expectation.js';
import { centred, matrixSchema, type Memory, placementSchema, shrunk, spreadsOf } from './memory.js';
import type { Patterns } from './patterns.js';
import { trustOf } from './reading.js';
import { inverseOf } from './ring.js';

const MAX_DIRECTIONS = 32;
/** The share of the drift between sittings that is allowed for within one. A class that was not seen is allowed all of it too. */
const DRIFT_SHARE = 0.3;
/** Overlapping windows make the Gaussians far too sure. */
const TEMPERATURE = 2;

export const adaptedSchema = z
  .object({
    placement: placementSchema,
    /** Its weight in the geometric mean with the trained classifier. */
    weight: z.number().min(0).max(1),
    floor: z.number(),
    /** From patterns to the directions in which the classes differ. */
    axes: matrixSchema,
    /** From those to each class's whitened coordinates, side by side, and the classes' centres there. */
    whiteners: matrixSchema,
    centres: matrixSchema,
    biases: arraySchema('Float32Array'),
  })
  .refine(
    ({ axes, whiteners, centres, biases }) =>
      whiteners.rows === axes.columns &&
      centres.columns === axes.columns &&
      centres.rows === biases.length &&
      whiteners.columns === centres.data.length,
    'its parts do not fit one another.',
  );

export type Adapted = z.output<typeof adaptedSchema>;

export function fitAdapted(
  memory: Memory,
  { centres, windows, placement }: NonNullable<Memory['latest']>,
): Omit<Adapted, 'weight'> {
  const { own, pooled } = spreadsOf(memory);
  const whitener = whitenerOf(
    shrunk(
      weightedSum([
        [1, pooled],
        [DRIFT_SHARE, memory.drift],
      ]),
    ),
  );
  const apart = times(centred(centres, new Float32Array(centres.rows).fill(1)), whitener);
  const axes = times(whitener, leadingAxesOf(apart, MAX_DIRECTIONS));
  const size = axes.columns;
  const drift = projected(memory.drift, axes);
  const reduced = times(centres, axes);
  const whiteners = createMatrix(size, centres.rows * size);
  const biases = new Float32Array(centres.rows);
  own.forEach((spread, k) => {
    const classWhitener = whitenerOf(
      weightedSum([
        [1 - POOLING, projected(spread, axes)],
        [(1 - POOLING) * (DRIFT_SHARE + 1 - trustOf(windows[k])), drift],
        [POOLING, identityOf(size)],
      ]),
    );
    for (let i = 0; i < size; i++) rowOf(whiteners, i).set(rowOf(classWhitener, i), k * size);
    rowOf(reduced, k).set(times(sliceRows(reduced, k, k + 1), classWhitener).data);
    biases[k] = Math.log(memory.priors[k]) - logDeterminantOf(classWhitener) / 2 / TEMPERATURE;
  });
  return { placement, floor: memory.floor, axes, whiteners, centres: reduced, biases };
}

/** Makes the function that gives rows of features, from the band as it is worn, the probability of each class. */
export function loadAdapted(adapted: Omit<Adapted, 'weight'>, patterns: Patterns): (features: Matrix) => Matrix {
  const { placement, floor, centres, biases } = adapted;
  const reduce = multiplierOf(adapted.axes);
  const whiten = multiplierOf(adapted.whiteners);
  return (features) => {
    const { rows, data } = whiten(reduce(patterns.moved(patterns.of(features, floor), inverseOf(placement))));
    const scores = new Float64Array(rows * biases.length);
    for (let cell = 0, at = 0; cell < scores.length; cell++) {
      const k = cell % biases.length;
      let distance = 0;
      for (let j = k * centres.columns; j < (k + 1) * centres.columns; j++, at++)
        distance += (data[at] - centres.data[j]) ** 2;
      scores[cell] = biases[k] - distance / 2 / TEMPERATURE;
    }
    return softmaxOfRows(scores, biases.length);
  };
}
