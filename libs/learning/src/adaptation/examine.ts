import { createMatrix, type Matrix, rowOf, sliceRows } from '@sinew/core';
import { mean, quantile } from '@sinew/core/statistics';
import type { TrainingSet } from '../estimator.js';
import { rowsByClass, spread } from '../rows.js';
import { centresOf, squaredDistance } from './centres.js';
import { guessLabels, likeliest, smoothed, UNCLEAR } from './guess.js';
import { locate, type Reference } from './locate.js';
import { type Patterns, patternsOf } from './patterns.js';
import { moverOf, type Placement, placementsOf, UNMOVED } from './ring.js';

/** The windows of activity that a search needs, and the most that it reads. */
const [MIN_ACTIVE, MAX_ACTIVE] = [20, 400];
/** A gesture has been seen once it has this many windows. */
const MIN_OF_A_GESTURE = 5;
const [MIN_MARGIN, MIN_SEPARATION] = [0.1, 0.3];
/** A shift under this share of a gesture's own spread is seen between repetitions too. */
const MIN_SHIFT = 0.15;
/** After a slight move, a model is kept while it disputes less than this share of the gestures' windows. */
const MIN_DISPUTE = 0.08;
/** Guessed windows take up to this share of a class's rows, each at most so many times. */
const [MAX_REPLACED, MAX_REPEATS] = [0.75, 4];

export interface Unlabelled {
  /** In order of time. */
  readonly features: Matrix;
  /** What the model that is to be adapted makes of each row. */
  readonly probabilities: Matrix;
  /** The class of rest, or −1. */
  readonly rest: number;
  readonly isRing: boolean;
  readonly flips: boolean;
}

export interface Examination extends Placement {
  /** The last three are too little evidence to say. */
  readonly outcome: 'moved' | 'unmoved' | 'no-activity' | 'one-gesture' | 'ambiguous';
  /** The classes, besides rest, that the signal was found to hold. */
  readonly gestures: readonly number[];
  /** Where it has moved: the training rows as they would be now. Their labels and groups stand. */
  readonly features?: () => Matrix;
}

type Labelled = Pick<TrainingSet, 'features' | 'columns' | 'labels' | 'classes'>;

/** Tells from unlabelled windows whether the signal has moved since training, and how. */
export function examine(training: Labelled, unlabelled: Unlabelled): Examination {
  const { labels, classes, columns } = training;
  const { rest } = unlabelled;
  const [before, now] = [training, unlabelled].map(({ features }) => patternsOf(features, columns));
  const threshold = activityThreshold(before, training, rest);
  const active = [...now.rows.keys()].filter((row) => now.levels[row] > threshold);
  if (active.length < MIN_ACTIVE) return { ...UNMOVED, outcome: 'no-activity', gestures: [] };

  const reference = referenceOf(before, training, rest);
  const { channels } = reference;
  const { placement, drift, margin, separation } = locate(
    reference,
    spread(active, MAX_ACTIVE).map((row) => now.rows[row]),
    unlabelled.isRing && channels.length > 2 ? placementsOf(channels.length, unlabelled.flips) : [UNMOVED],
  );
  const turned = { rows: before.rows.map(moverOf(before.columns, channels, placement)), labels, classes };
  const guesses = guessLabels(turned, now.rows, drift.shifted, rest);
  const guessedGestures = ({ levels }: Patterns, guessed: readonly number[]): number[] =>
    [...guessed.keys()].filter((row) => levels[row] > threshold && guessed[row] !== rest && guessed[row] !== UNCLEAR);
  const ofGestures = guessedGestures(now, guesses);
  const gestures = [...Map.groupBy(ofGestures, (row) => guesses[row])]
    .flatMap(([gesture, rows]) => (rows.length >= MIN_OF_A_GESTURE ? gesture : []))
    .sort((a, b) => a - b);
  // Some turn makes any one gesture look like any other, unless the model has no other.
  const needed = Math.min(2, classes - Number(rest >= 0));
  if (gestures.length < needed || (needed > 1 && separation < MIN_SEPARATION))
    return { ...UNMOVED, outcome: 'one-gesture', gestures: [] };
  if (margin < MIN_MARGIN) return { ...UNMOVED, outcome: 'ambiguous', gestures: [] };

  if (!placement.flipped && Math.abs(placement.turn) < 1) {
    const unmoved = { ...UNMOVED, outcome: 'unmoved', gestures } as const;
    if (placement.turn === 0 && drift.shift < MIN_SHIFT * reference.spread) return unmoved;
    // The model may well cope with so slight a move. Where it disputes a guess, the guess may be what is wrong, so the
    // guesses' error on the training windows themselves is discounted: twice, as it is greater on new ones.
    const dispute = shareUnlike(guesses, likeliest(smoothed(unlabelled.probabilities)), ofGestures);
    const own = guessLabels({ rows: before.rows, labels, classes }, before.rows, reference.centres, rest);
    if (dispute - 2 * shareUnlike(own, labels, guessedGestures(before, own)) < MIN_DISPUTE) return unmoved;
  }
  const features = (): Matrix => withGuesses(movedRows(training, placement), training, unlabelled.features, guesses);
  return { ...placement, outcome: 'moved', gestures, features };
}

function shareUnlike(a: ArrayLike<number>, b: ArrayLike<number>, rows: readonly number[]): number {
  return mean(rows.map((row) => Number(a[row] !== b[row])));
}

/** Midway between the level of rest and that of a middling gesture. */
function activityThreshold({ levels }: Patterns, { labels, classes }: Labelled, rest: number): number {
  if (rest < 0) return -Infinity;
  const median = (values: number[]): number => quantile(values, 0.5, 'lower');
  const typical = Array.from({ length: classes }, (_, k) => median(levels.filter((_, row) => labels[row] === k)));
  return (typical[rest] + median(typical.toSpliced(rest, 1))) / 2;
}

function referenceOf({ columns, channels, rows }: Patterns, { labels, classes }: Labelled, rest: number): Reference {
  const centres = centresOf(rows, labels, classes).means;
  const distances = rows.flatMap((row, at) => (labels[at] === rest ? [] : squaredDistance(row, centres[labels[at]])));
  return { columns, channels, centres, rest, spread: mean(distances) };
}

/** The training rows as they would have been from `placement`. */
export function movedRows({ features, columns }: Labelled, placement: Placement): Matrix {
  const move = moverOf(columns, patternsOf(sliceRows(features, 0, 0), columns).channels, placement);
  const moved = createMatrix(features.rows, features.columns);
  for (let row = 0; row < moved.rows; row++) rowOf(moved, row).set(move(rowOf(features, row)));
  return moved;
}

/**
 * Puts guessed windows in the place of many of the `moved` training rows. Each class keeps its number of rows, so the model's
 * priors stay, and a gesture that was not seen is still learned from its moved rows.
 */
function withGuesses(moved: Matrix, training: Labelled, unlabelled: Matrix, guesses: readonly number[]): Matrix {
  const guessed = Map.groupBy(guesses.keys(), (row) => guesses[row]);
  for (const [label, own] of rowsByClass(training).entries()) {
    const found = guessed.get(label) ?? [];
    const count = Math.min(Math.floor(MAX_REPLACED * own.length), MAX_REPEATS * found.length);
    spread(own, count).forEach((row, at) =>
      rowOf(moved, row).set(rowOf(unlabelled, found[Math.floor((at * found.length) / count)])),
    );
  }
  return moved;
}
