import { bestColumn, createMatrix, type Matrix, stackRows } from '@sinew/core';
import { discriminantOf, fitGaussians } from '../classifiers/lda.js';
import { loadNetwork } from '../classifiers/network/network.js';
import { driftOf } from './centres.js';

const ROUNDS = 5;
/** Equal priors keep a common class from swallowing a rare one. */
const DISCRIMINANT = { shrinkage: 0.3, priors: 'equal', temperature: 4 } as const;
/** A gesture outlasts a window, so each guess also weighs this many windows on either side. */
const NEIGHBOURS = 4;
const MIN_CONFIDENCE = 0.6;

/** Stands for a window that is too unclear to learn from. */
export const UNCLEAR = -1;

type Rows = readonly Float32Array[];

/**
 * A class for each of `rows`, which are in order of time, by self-training: a discriminant guesses, and its centres, which
 * begin at `start`, move to the guesses.
 */
export function guessLabels(
  training: { rows: Rows; labels: Int32Array; classes: number },
  rows: Rows,
  start: Rows,
  rest: number,
): number[] {
  const gaussians = fitGaussians({ ...training, features: matrixOf(training.rows) });
  const [trained, features] = [gaussians.centres.map((centre) => new Float32Array(centre)), matrixOf(rows)];
  const beliefsFrom = (centres: Rows): Matrix => {
    const moved = { ...gaussians, centres: centres.map((centre) => new Float64Array(centre)) };
    return smoothed(loadNetwork(discriminantOf(moved, DISCRIMINANT)).predict(features));
  };
  let beliefs = beliefsFrom(start);
  for (let round = 1; round < ROUNDS; round++)
    beliefs = beliefsFrom(driftOf(trained, rows, likeliest(beliefs), { rest, freedom: 1 }).centres);
  const { columns, data } = beliefs;
  return likeliest(beliefs).map((guess, row) => (data[row * columns + guess] >= MIN_CONFIDENCE ? guess : UNCLEAR));
}

export function likeliest(probabilities: Matrix): number[] {
  return Array.from({ length: probabilities.rows }, (_, row) => bestColumn(probabilities, row));
}

/** Each row's mean with its neighbours. */
export function smoothed({ rows, columns, data }: Matrix): Matrix {
  const means = createMatrix(rows, columns);
  for (let row = 0; row < rows; row++) {
    const [from, to] = [Math.max(0, row - NEIGHBOURS), Math.min(rows, row + NEIGHBOURS + 1)];
    for (let near = from; near < to; near++)
      for (let k = 0; k < columns; k++) means.data[row * columns + k] += data[near * columns + k] / (to - from);
  }
  return means;
}

function matrixOf(rows: Rows): Matrix {
  const columns = rows[0].length;
  return stackRows(
    rows.map((data) => ({ rows: 1, columns, data })),
    columns,
  );
}
