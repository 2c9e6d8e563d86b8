// One review serves a turned band, a new day and a new person. They differ only in what the memory expects.
import { bestColumn, type Matrix, rowOf } from '@sinew/core';
import { z } from 'zod';
import { squaredDistance } from '../numerics/products.js';
import { takeRows } from '../rows.js';
import { type Adapted, adaptedSchema, fitAdapted, loadAdapted } from './adapted.js';
import { cueForMissing, cueForPlacement, cueForSwap, hasContrast, isUnfamiliar, passagesOf } from './doubts.js';
import { type Evidence, type Sample, sampleOf } from './evidence.js';
import { expectationOf } from './expectation.js';
import { type Memory, memorySchema } from './memory.js';
import type { Patterns } from './patterns.js';
import { meanLogOf, type Reading, readingsOf, type Search, weightsOf } from './reading.js';
import { remember } from './remember.js';
import { inverseOf, type Placement, UNMOVED } from './ring.js';

/** The activity that a review needs, unless a gesture was cued. */
const MIN_ACTIVE_MS = 1000;
/** A gesture has been seen once it has this many windows. Fewer may be the passage between two others. */
const MIN_WINDOWS = 5;
/** Signal is more of the latest sitting where it fits that this much better than a new one, in log misfit. */
const SAME_SITTING_MARGIN = 0.2;
/** The trained classifier stays alone while it disputes the guesses no more than this share beyond what the adapted one does. */
const MIN_DISPUTE = 0.05;
/** The adapted classifier's weight. It falls to none where that disputes `MAX_DISPUTE` of the very guesses it was fitted on. */
const MAX_WEIGHT = 0.75;
const MAX_DISPUTE = 0.2;

/** All that adaptation knows. Without `adapted`, the trained classifier decides alone. */
export const adaptiveStateSchema = z.object({ memory: memorySchema, adapted: adaptedSchema.optional() });
export type AdaptiveState = z.output<typeof adaptiveStateSchema>;

export interface Review extends Placement {
  /** All but the first two are too little evidence to change anything. */
  readonly outcome: 'moved' | 'unmoved' | 'no-activity' | 'one-gesture' | 'ambiguous' | 'unfamiliar';
  /** The classes, besides rest, that the signal was found to hold. */
  readonly gestures: readonly number[];
  /** The class that the wearer should make on request, to settle a doubt. */
  readonly cue?: number;
  readonly state?: AdaptiveState;
  /** The rows of the evidence that were read, and the class that each was taken for, or −1. */
  readonly guesses?: { readonly rows: readonly number[]; readonly labels: Int32Array };
}

export function reviewSignal(memory: Memory, patterns: Patterns, evidence: Evidence): Review {
  const decline = (outcome: Review['outcome'], cue?: number): Review => ({ ...UNMOVED, outcome, gestures: [], cue });
  const { classes, rest } = patterns.setup;
  const expectation = expectationOf(memory, patterns);
  const sample = sampleOf(evidence, memory, patterns, expectation);
  const isCued = evidence.cued?.labels.some((label) => label !== rest) ?? false;
  if (!isCued && sample.activeMs < MIN_ACTIVE_MS) return decline('no-activity');

  const { groups, members } = sample;
  const weights = weightsOf(groups, sample.isActive, expectation.gestures);
  const search = {
    expectation,
    patterns,
    groups,
    weights,
    placements: patterns.placements,
    history: memory.placements,
  };
  const afresh = readingsOf(search);
  if (isUnfamiliar(afresh[0], expectation)) return decline('unfamiliar');
  const latest = memory.latest && isMoreOf(memory.latest, search, afresh[0]) ? memory.latest : undefined;
  const readings = latest
    ? readingsOf({ ...search, expectation: expectationOf(memory, patterns, latest), placements: [latest.placement] })
    : afresh;
  const [best] = readings;

  const guessed = members.map((group) => best.labels[group]);
  const passages = passagesOf(best, expectation, guessed, sample.holdLength).filter((k) => !groups.known.includes(k));
  const labels = guessed.map((label) => (passages.includes(label) ? -1 : label));
  const gestures = [...best.windows.keys()].filter(
    (k) => k !== rest && best.windows[k] >= MIN_WINDOWS && !passages.includes(k),
  );
  if (!isCued) {
    // Some turn makes any one gesture look like any other, unless the model has no other.
    const needed = Math.min(2, classes - Number(rest >= 0));
    if (gestures.length < needed || (needed > 1 && !hasContrast(best, expectation))) return decline('one-gesture');
    const asWorn = ({ expected, placement }: Reading): Matrix =>
      expectation.whiten(patterns.moved(expected, placement));
    const cue = cueForPlacement(readings, weights, expectation, asWorn);
    if (cue !== undefined) return decline('ambiguous', cue);
  }

  const rows = patterns.moved(sample.rows, inverseOf(best.placement));
  const learnt = remember(memory, best, { rows, labels }, latest);
  const isOthers = memory.anchor === 0;
  const adapted = weighed(fitAdapted(learnt, learnt.latest), { sample, labels, patterns, evidence, isOthers });
  // A wearer's own gestures are told apart by a memory of them. A stranger's swap would be remembered for good.
  const isStranger = isOthers && memory.sittings === 0;
  const cue = isStranger && !isCued ? (cueForMissing(best, expectation) ?? cueForSwap(best, expectation)) : undefined;
  return {
    outcome: adapted ? 'moved' : 'unmoved',
    turn: adapted ? Math.round(2 * learnt.latest.turn) / 2 + 0 : 0,
    flipped: best.placement.flipped,
    gestures,
    cue,
    state: { memory: cue === undefined ? learnt : memory, adapted },
    guesses: { rows: sample.taken, labels },
  };
}

/** The state for a placement that is known without any signal. */
export function stateAt(memory: Memory, patterns: Patterns, { turn, flipped }: Placement): AdaptiveState {
  const placement = { turn: Math.round(turn), flipped };
  const slip = (turn - placement.turn) * (flipped ? -1 : 1);
  const centres = patterns.moved(memory.usual, { turn: slip, flipped: false });
  const sitting = { placement, turn, centres, windows: new Float32Array(centres.rows) };
  return { memory, adapted: { ...fitAdapted(memory, sitting), weight: MAX_WEIGHT * 2 * Math.abs(slip) } };
}

/** Whether the band is still as it was in the latest sitting. No clock can tell that: a band may stay on through a restart. */
function isMoreOf(latest: NonNullable<Memory['latest']>, search: Search, afresh: Reading): boolean {
  const { expectation, patterns, groups, weights } = search;
  const means = expectation.whiten(patterns.moved(groups.means, inverseOf(latest.placement)));
  const centres = expectation.whiten(latest.centres);
  const misfits = weights.map((_, group) => {
    const classes = groups.known[group] < 0 ? [...latest.windows.keys()] : [groups.known[group]];
    return Math.min(...classes.map((k) => squaredDistance(rowOf(means, group), rowOf(centres, k)))) / means.columns;
  });
  return meanLogOf(misfits, weights) < afresh.misfit - SAME_SITTING_MARGIN;
}

/** The classifier with the weight that it has earned, or nothing where the trained one copes and `isOthers` does not say that it was fitted on other people. */
function weighed(
  adapted: Omit<Adapted, 'weight'>,
  {
    sample,
    labels,
    patterns,
    evidence,
    isOthers,
  }: { isOthers: boolean; sample: Sample; labels: Int32Array; patterns: Patterns; evidence: Evidence },
): Adapted | undefined {
  const { placement } = adapted;
  const guessed = [...sample.taken.keys()].filter((at) => labels[at] >= 0 && labels[at] !== patterns.setup.rest);
  if (evidence.cued && guessed.length === 0) return { ...adapted, weight: MAX_WEIGHT };
  const rows = guessed.map((at) => sample.taken[at]);
  const disputeOf = (probabilities: Matrix): number =>
    guessed.filter((at, row) => bestColumn(probabilities, row) !== labels[at]).length / guessed.length;
  const own = disputeOf(loadAdapted(adapted, patterns)(takeRows(evidence.features, rows)));
  const trained = disputeOf(evidence.trained(rows, placement));
  // Two classifiers that both agree with the guesses count alike.
  const share = (trained + MIN_DISPUTE) / (trained + own + 2 * MIN_DISPUTE);
  const weight = Math.min(share, MAX_WEIGHT * Math.max(0, 1 - own / MAX_DISPUTE));
  const isNeeded = isOthers || placement.turn !== 0 || placement.flipped || (weight > 0 && trained - own > MIN_DISPUTE);
  return isNeeded ? { ...adapted, weight } : undefined;
}
