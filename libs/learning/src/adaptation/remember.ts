import { type Matrix, rowOf } from '@sinew/core';
import { mean } from '@sinew/core/statistics';
import { weightedSum } from '../numerics/products.js';
import { meansOf } from './holds.js';
import { blendSpread, covarianceOf, type Memory } from './memory.js';
import { type Reading, trustOf } from './reading.js';

/** How far a centre goes toward its guessed windows, at most. */
const FOLLOWING = 0.9;
/** Older sittings fade once the memory stands for this many, so that it keeps up with slow change. */
const MAX_SITTINGS = 12;
/** What a class's windows count for, at most: those of one sitting, and those of all. */
const MAX_SITTING_WINDOWS = 40;
const MAX_WINDOWS = 300;

/** Windows as seen from the placement of training, each with its guessed class or −1. */
export interface Guessed {
  readonly rows: Matrix;
  readonly labels: Int32Array;
}

/** The memory after a reading. More of the `latest` sitting amends what that had added, and does not count as another. */
export function remember(
  memory: Memory,
  reading: Reading,
  { rows, labels }: Guessed,
  latest: Memory['latest'],
): Required<Memory> {
  const { expected, placement } = reading;
  const { means, sizes } = meansOf(rows, labels, expected.rows);
  const known = latest?.windows ?? new Float32Array(sizes.length);
  const centres = copyOf(expected);
  const departures = weightedSum([
    [1, means],
    [-1, expected],
  ]);
  const usual = copyOf(memory.usual);
  const usualWeights = memory.usualWeights.slice();
  const spreads = copyOf(memory.spreads);
  const spreadWeights = memory.spreadWeights.slice();

  sizes.forEach((size, k) => {
    const centre = rowOf(centres, k);
    const departure = rowOf(departures, k);
    const trust = trustOf(size + known[k]);
    const share = size / (size + known[k] || 1);
    const before = latest && known[k] > 0 ? rowOf(latest.centres, k) : undefined;
    if (before && size === 0) centre.set(before);
    departure.forEach((value, j) => {
      centre[j] += FOLLOWING * trust * share * value;
      departure[j] *= trust;
    });
    if (size === 0) return;

    const own = rowOf(usual, k);
    if (!before) usualWeights[k] = Math.min(MAX_SITTINGS, usualWeights[k] + trust);
    own.forEach((value, j) => (own[j] += (trust / usualWeights[k]) * (centre[j] - (before?.[j] ?? value))));

    const weight = Math.min(size - 1, MAX_SITTING_WINDOWS);
    if (weight <= 0) return;
    spreadWeights[k] = Math.min(MAX_WINDOWS, spreadWeights[k] + weight);
    const spread = weightedSum([[size / (size - 1), covarianceOf(rows, rowOf(means, k), labels, k)]]);
    blendSpread(rowOf(spreads, k), spread, weight / spreadWeights[k]);
  });

  const windows = known.map((count, k) => Math.min(MAX_SITTING_WINDOWS, count + sizes[k]));
  const turn = latest?.turn ?? placement.turn + reading.slip;
  const amended = {
    ...memory,
    usual,
    usualWeights,
    spreads,
    spreadWeights,
    latest: { placement, turn, centres, windows },
  };
  if (latest) return amended;

  const seen = mean(Array.from(sizes, trustOf));
  const driftWeight = Math.min(MAX_SITTINGS, memory.driftWeight + seen);
  return {
    ...amended,
    drift: weightedSum([
      [1 - seen / driftWeight, memory.drift],
      [1 / driftWeight, covarianceOf(departures)],
    ]),
    driftWeight,
    placements: placementsAfter(memory.placements, reading),
    sittings: memory.sittings + 1,
  };
}

function placementsAfter(history: Memory['placements'], { placement }: Reading): Memory['placements'] {
  const fading = Math.min(1, (MAX_SITTINGS - 1) / history.reduce((total, { weight }) => total + weight, 0));
  const isSame = ({ turn, flipped }: Reading['placement']): boolean =>
    turn === placement.turn && flipped === placement.flipped;
  const others = history.filter((past) => !isSame(past)).map((past) => ({ ...past, weight: fading * past.weight }));
  return [...others, { ...placement, weight: 1 + fading * (history.find(isSame)?.weight ?? 0) }];
}

function copyOf(matrix: Matrix): Matrix {
  return { ...matrix, data: matrix.data.slice() };
}
