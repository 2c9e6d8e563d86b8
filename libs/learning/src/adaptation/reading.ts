// A reading is one way to explain some windows: a placement of the band, and a class for each group of windows.
import { type Matrix, rowOf } from '@sinew/core';
import { mean } from '@sinew/core/statistics';
import { squaredDistance, weightedSum } from '../numerics/products.js';
import { takeRows } from '../rows.js';
import type { Expectation } from './expectation.js';
import { type Groups, Guesses } from './guesses.js';
import { FULL_GROUP, mergeAlike } from './holds.js';
import { meanRowOf, type Memory } from './memory.js';
import type { Patterns } from './patterns.js';
import { distanceBetween, inverseOf, type Placement } from './ring.js';

/** The placements whose first guesses fit best are worked out in full. */
const FINALISTS = 3;
const FINALIST_MARGIN = 0.4;
/**
 * Equal shares mend most wrong guesses where they are true. They may cost a group this much more log-likelihood, times the share
 * of the gestures that came within `EVEN_TOLERANCE` of an equal share by themselves.
 */
const EVEN_ALLOWANCE = 4;
const EVEN_TOLERANCE = 0.15;
/** The cost of a placement is this times the log of how much rarer it has been than the commonest. */
const RARITY = 0.05;
/** What a placement that was never seen counts for, in sittings. It is half of that upside down. */
const UNSEEN = 0.2;
/** A cued gesture counts as this many gestures that were guessed. */
const CUE_WEIGHT = 2;
/** A centre is trusted by half once it has this many windows. */
const HALF_TRUST = 2;

export interface Reading {
  readonly placement: Placement;
  /** A slip of less than an electrode, beyond `placement`. */
  readonly slip: number;
  /** For each group. */
  readonly labels: Int32Array;
  /** The mean log of a group's squared distance from its class's expected centre, where a window's is usually 1. */
  readonly misfit: number;
  /** With the rarity of the placement. The least wins. */
  readonly cost: number;
  /** The centres that were expected, with the slip and the shift that the gestures share. */
  readonly expected: Matrix;
  /** The mean pattern of each class's groups, and its number of windows. */
  readonly found: Matrix;
  readonly windows: Float64Array;
}

export function trustOf(windows: number): number {
  return windows / (windows + HALF_TRUST);
}

/** What each group counts for in a misfit. Rest looks the same from every placement, so only `isActive` groups count. */
export function weightsOf(
  { sizes, known }: Groups,
  isActive: readonly boolean[],
  gestures: Float32Array,
): Float64Array {
  const weights = sizes.map((size, group) => (isActive[group] ? Math.min(size, FULL_GROUP) : 0));
  const share = Math.max(1, weights.reduce((total, weight) => total + weight, 0) / gestures.length);
  return weights.map((weight, group) => (known[group] < 0 ? weight : gestures[known[group]] * CUE_WEIGHT * share));
}

export interface Search {
  readonly expectation: Expectation;
  readonly patterns: Patterns;
  /** As patterns from the band as it is worn. */
  readonly groups: Groups;
  readonly weights: Float64Array;
  readonly placements: readonly Placement[];
  readonly history: Memory['placements'];
}

/** A reading for each of the likeliest placements, the best first. */
export function readingsOf(search: Search): Reading[] {
  const { expectation, patterns, groups } = search;
  const candidates = search.placements
    .map((placement) => {
      const means = patterns.moved(groups.means, inverseOf(placement));
      const reduced = { ...groups, means: expectation.reduce(means) };
      const free = new Guesses(expectation, reduced, 'free');
      const even = new Guesses(expectation, reduced, 'even');
      const white = expectation.whiten(means);
      const read = (guesses: Guesses): Reading => readingOf(search, { placement, means, white }, guesses);
      return { free, even, read, cost: Math.min(read(free).cost, read(even).cost) };
    })
    .sort((a, b) => a.cost - b.cost);
  const evenness = evennessOf(clusterSizesOf(search));
  return candidates
    .filter(({ cost }, at) => at < FINALISTS && cost < candidates[0].cost + FINALIST_MARGIN)
    .map(({ free, even, read }) => {
      const extraCost = even.refine() - free.refine();
      const reading = read(free);
      const found = Array.from(reading.windows).filter((_, k) => expectation.gestures[k]);
      return extraCost < EVEN_ALLOWANCE * Math.max(evenness, evennessOf(found)) ? read(even) : reading;
    })
    .sort((a, b) => a.cost - b.cost);
}

/** The windows in each of as many clusters as there are gestures. They owe nothing to the expected centres. */
function clusterSizesOf({ expectation: { gestures, whiten }, groups }: Search): number[] {
  const open = [...groups.known.keys()].filter((group) => groups.known[group] < 0);
  const sizes = Float64Array.from(open, (group) => groups.sizes[group]);
  const totals = Array.from(gestures.filter(Boolean), () => 0);
  mergeAlike(whiten(takeRows(groups.means, open)), sizes, totals.length).forEach(
    (cluster, at) => (totals[cluster] += sizes[at]),
  );
  return totals;
}

/** The share of the counts that are about as large as their mean. */
function evennessOf(counts: readonly number[]): number {
  const even = mean(counts);
  return mean(counts.map((count) => Number(Math.abs(count - even) <= EVEN_TOLERANCE * even)));
}

/** `means` are the groups' as seen from the placement of training, and `white` are those whitened. */
function readingOf(
  search: Search,
  { placement, means, white }: { placement: Placement; means: Matrix; white: Matrix },
  guesses: Guesses,
): Reading {
  const { expectation, patterns, groups, weights } = search;
  const { centres, modes, gestures, whiten } = expectation;
  const { labels, modeWeights } = guesses;
  const windows = new Float64Array(centres.rows);
  const found = { ...centres, data: new Float32Array(centres.data.length) };
  labels.forEach((label, group) => {
    const step = groups.sizes[group] / (windows[label] += groups.sizes[group]);
    const mean = rowOf(found, label);
    rowOf(means, group).forEach((value, j) => (mean[j] += step * (value - mean[j])));
  });
  const expected = weightedSum([[1, centres], ...modes.map((mode, at) => [modeWeights[at], mode] as const)]);
  const trusts = gestures.map((isGesture, k) => isGesture * trustOf(windows[k]));
  const shift = meanRowOf(
    weightedSum([
      [1, found],
      [-1, expected],
    ]),
    trusts,
    1,
  );
  expected.data.forEach(
    (value, at) => (expected.data[at] = value + gestures[Math.floor(at / shift.length)] * shift[at % shift.length]),
  );

  const whiteCentres = whiten(expected);
  const misfits = Float64Array.from(
    labels,
    (label, group) => squaredDistance(rowOf(white, group), rowOf(whiteCentres, label)) / white.columns,
  );
  const misfit = meanLogOf(misfits, weights);
  // Turned back from upside down, a slip goes the other way.
  const slip = patterns.isRing ? (modeWeights[0] - modeWeights[1]) * (placement.flipped ? -1 : 1) : 0;
  const cost = misfit + RARITY * rarityOf(placement, search);
  return { placement, slip, labels, misfit, cost, expected, found, windows };
}

export function meanLogOf(values: Float64Array, weights: Float64Array): number {
  const total = weights.reduce((sum, weight) => sum + weight, 0);
  return weights.reduce((sum, weight, at) => sum + (weight / total) * Math.log(values[at] + 1e-6), 0);
}

/** A placement beside one that was seen is half as likely as that. */
function rarityOf(placement: Placement, { history, patterns }: Search): number {
  const likelihood = history.reduce(
    (total, past) => total + past.weight * Math.max(0, 1 - distanceBetween(placement, past, patterns.ring.length) / 2),
    placement.flipped ? UNSEEN / 2 : UNSEEN,
  );
  return -Math.log(likelihood);
}
