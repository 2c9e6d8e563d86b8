import { bestColumn, createMatrix, type Matrix } from '@sinew/core';
import { z } from 'zod';

export const priorsOption = z.enum(['equal', 'empirical']);
export type Priors = z.output<typeof priorsOption>;

/** The log prior of a class with no rows. It is finite, so that it can be stored and scaled. */
const ABSENT = -1e30;

/** Each class's log prior, but for a constant. */
export function logPriorsOf(counts: Float64Array, priors: Priors): Float64Array {
  return counts.map((count) => (count === 0 ? ABSENT : priors === 'equal' ? 0 : Math.log(count)));
}

/** Writes the softmax of `scores`, which it overwrites, to `out` from `at` on. */
function writeSoftmax(scores: Float64Array, out: Float32Array, at: number): void {
  let [top, total] = [-Infinity, 0];
  for (let k = 0; k < scores.length; k++) if (scores[k] > top) top = scores[k];
  // Scores that have overflowed favour no class.
  for (let k = 0; k < scores.length; k++)
    total += scores[k] = Number.isFinite(top) ? Math.exp(scores[k] - top) || 0 : 1;
  for (let k = 0; k < scores.length; k++) out[at + k] = scores[k] / total;
}

/** The softmax of each row of `scores`, which it overwrites. */
export function softmaxOfRows(scores: Float64Array, classes: number): Matrix {
  const probabilities = createMatrix(scores.length / classes, classes);
  for (let at = 0; at < scores.length; at += classes)
    writeSoftmax(scores.subarray(at, at + classes), probabilities.data, at);
  return probabilities;
}

/** Gives each row of votes a sum of 1, in place. */
export function normaliseRows(votes: Matrix): Matrix {
  const { columns, data } = votes;
  for (let first = 0; first < data.length; first += columns) {
    let total = 0;
    for (let at = first; at < first + columns; at++) total += data[at];
    for (let at = first; at < first + columns; at++) data[at] = total > 0 ? data[at] / total : 1 / columns;
  }
  return votes;
}

/** Added to each member's probabilities, so that none has a veto. */
const DOUBT = 0.01;

/** The weighted geometric mean of several classifiers' probabilities. */
export function geometricMeanOf(members: readonly (readonly [weight: number, probabilities: Matrix])[]): Matrix {
  const mean = createMatrix(members[0][1].rows, members[0][1].columns);
  const total = members.reduce((sum, [weight]) => sum + weight, 0);
  const logs = new Float64Array(mean.data.length);
  for (const [weight, { data }] of members)
    for (let at = 0; at < logs.length; at++) logs[at] += (weight / total) * Math.log(data[at] + DOUBT);
  for (let at = 0; at < logs.length; at++) mean.data[at] = Math.max(0, Math.exp(logs[at]) - DOUBT);
  return normaliseRows(mean);
}

/** The share of rows whose likeliest class is their own. */
export function accuracyOf(probabilities: Matrix, labels: ArrayLike<number>): number {
  let right = 0;
  for (let row = 0; row < labels.length; row++) right += Number(bestColumn(probabilities, row) === labels[row]);
  return right / labels.length;
}
