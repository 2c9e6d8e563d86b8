// The tests that a reading must pass before a model or a memory is changed by it.
import { type Matrix, rowOf } from '@sinew/core';
import { mean, median } from '@sinew/core/statistics';
import { squaredDistance } from '../numerics/products.js';
import type { Expectation } from './expectation.js';
import { centred } from './memory.js';
import { type Reading, trustOf } from './reading.js';

/** Signal is unlike the wearer's where its windows miss their centres by this much, or the gestures all shift by this much. */
const MAX_MISFIT = 0.3;
const MAX_SHIFT = 1.5;
/** The gestures must differ from one another as the expected ones do, by at least this share. */
const MIN_CONTRAST = 0.3;
/** A rival is a placement that would name this share of the gestures' windows otherwise. It must cost `MIN_MARGIN` more. */
const RIVAL_SHARE = 0.4;
const MIN_MARGIN = 0.05;
/** Two gestures may have been swapped where that would raise their misfit by less than this, in log terms. */
const MIN_SWAP_MARGIN = 0.3;
/** A gesture is missing with less than this share of the mean gesture's windows. */
const MIN_SHARE = 0.25;
/** A gesture that was never held is a passage between others if it misses its centre this many times as far as they do. */
const PASSAGE_MISS = 2.5;

/** Whether the signal is nothing like EMG from these electrodes, as when it is noise. */
export function isUnfamiliar({ misfit, expected }: Reading, { centres, whiten }: Expectation): boolean {
  const shift = squaredDistance(whiten(expected).data, whiten(centres).data) / centres.data.length;
  return !(misfit < MAX_MISFIT && shift < MAX_SHIFT);
}

/** Whether the windows that were given different names are as different as those gestures should be. */
export function hasContrast({ found, windows }: Reading, { centres, gestures, whiten }: Expectation): boolean {
  const trusts = gestures.map((isGesture, k) => isGesture * trustOf(windows[k]));
  const seen = whiten(centred(found, trusts));
  const expected = whiten(centred(centres, trusts));
  let product = 0;
  let square = 0;
  expected.data.forEach((value, at) => {
    const trust = trusts[Math.floor(at / expected.columns)];
    product += trust * value * seen.data[at];
    square += trust * value * value;
  });
  return product > MIN_CONTRAST * square;
}

/** The gestures that were not made, but gave their name to the onsets and ends of others. Nothing is to be learnt of them. */
export function passagesOf(
  { found, expected, windows }: Reading,
  { gestures, whiten }: Expectation,
  labels: Int32Array,
  holdLength: number,
): number[] {
  const seen = whiten(found);
  const centres = whiten(expected);
  const missOf = (k: number): number => squaredDistance(rowOf(seen, k), rowOf(centres, k));
  const held = new Set<number>();
  let length = 0;
  labels.forEach((label, at) => {
    length = label === labels[at - 1] ? length + 1 : 1;
    if (length >= holdLength && gestures[label]) held.add(label);
  });
  const usualMiss = held.size > 0 ? median([...held].map(missOf)) : Infinity;
  return [...gestures.keys()].filter(
    (k) => gestures[k] && windows[k] > 0 && !held.has(k) && missOf(k) > PASSAGE_MISS * usualMiss,
  );
}

/** Where another placement fits about as well: the gesture that looks most different from the two. */
export function cueForPlacement(
  [best, ...others]: readonly Reading[],
  weights: Float64Array,
  { gestures }: Expectation,
  asWorn: (reading: Reading) => Matrix,
): number | undefined {
  const total = weights.reduce((sum, weight) => sum + weight, 0);
  const disputed = ({ labels }: Reading): number =>
    weights.reduce((sum, weight, group) => sum + (labels[group] === best.labels[group] ? 0 : weight), 0);
  const rival = others.find((other) => disputed(other) > RIVAL_SHARE * total);
  if (!rival || rival.cost - best.cost >= MIN_MARGIN) return undefined;
  const centres = [best, rival].map(asWorn);
  const distances = gestures.map(
    (isGesture, k) => isGesture * squaredDistance(rowOf(centres[0], k), rowOf(centres[1], k)),
  );
  return distances.indexOf(Math.max(...distances));
}

/** Where a gesture seems to have been made hardly at all, as it does when it was taken for another: that gesture. */
export function cueForMissing({ windows }: Reading, { gestures }: Expectation): number | undefined {
  const made = [...gestures.keys()].filter((k) => gestures[k]).sort((a, b) => windows[a] - windows[b]);
  return windows[made[0]] < MIN_SHARE * mean(made.map((k) => windows[k])) ? made[0] : undefined;
}

/** Where two gestures could as well be each other: the one that is further from what was expected of it. */
export function cueForSwap(
  { found, expected, windows }: Reading,
  { gestures, whiten }: Expectation,
): number | undefined {
  const seen = whiten(found);
  const centres = whiten(expected);
  const miss = (own: number, name: number): number => squaredDistance(rowOf(seen, own), rowOf(centres, name));
  const made = [...gestures.keys()].filter((k) => gestures[k] && trustOf(windows[k]) > 0.5);
  const swaps = made.flatMap((a, at) =>
    made.slice(0, at).map((b) => ({
      margin: Math.log((miss(a, b) + miss(b, a)) / (miss(a, a) + miss(b, b))),
      cue: miss(a, a) > miss(b, b) ? a : b,
    })),
  );
  const likeliest = swaps.sort((a, b) => a.margin - b.margin).at(0);
  return likeliest && likeliest.margin < MIN_SWAP_MARGIN ? likeliest.cue : undefined;
}
