// A review for callers that hold training rows and no memory, and want rows to fit any classifier on.
import { type Matrix, rowOf } from '@sinew/core';
import type { TrainingSet } from '../estimator.js';
import { rowsByClass, spread, takeRows } from '../rows.js';
import { learnMemory } from './learn.js';
import { Patterns } from './patterns.js';
import { type Review, reviewSignal } from './review.js';
import { moverOf, type Placement, ringOf } from './ring.js';

/** The step between windows in the presets. */
const STEP_MS = 50;
/** Guessed windows take up to this share of a class's rows, each at most so many times. */
const MAX_REPLACED = 0.75;
const MAX_REPEATS = 4;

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
  readonly outcome: Review['outcome'];
  /** The classes, besides rest, that the signal was found to hold. */
  readonly gestures: readonly number[];
  /** Where it has moved: the training rows as they would be now. Their labels and groups stand. */
  readonly features?: () => Matrix;
}

type Labelled = Pick<TrainingSet, 'features' | 'columns' | 'labels' | 'classes'>;

/** Tells from unlabelled windows whether the signal has moved since training, and how. */
export function examine(training: Labelled, unlabelled: Unlabelled): Examination {
  const { features, probabilities } = unlabelled;
  const patterns = new Patterns({
    ...unlabelled,
    columns: training.columns,
    classes: training.classes,
    stepMs: STEP_MS,
  });
  const same = new Int32Array(training.labels.length);
  const memory = learnMemory({ ...training, groups: { subject: same, session: same, repetition: same } }, patterns);
  const { outcome, turn, flipped, gestures, guesses } = reviewSignal(memory, patterns, {
    features,
    trained: (rows) => takeRows(probabilities, rows),
  });
  const examination = { outcome, turn, flipped, gestures };
  if (outcome !== 'moved' || !guesses) return examination;
  return { ...examination, features: () => withGuesses(movedRows(training, examination), training, features, guesses) };
}

/** The training rows as they would have been from `placement`. */
export function movedRows({ features, columns }: Labelled, placement: Placement): Matrix {
  const moved = moverOf(columns, ringOf(columns), placement)(features);
  return moved === features ? { ...features, data: features.data.slice() } : moved;
}

/**
 * Puts guessed windows in the place of many of the `moved` training rows. Each class keeps its number of rows, so the model's
 * priors stay, and a gesture that was not seen is still learned from its moved rows.
 */
function withGuesses(
  moved: Matrix,
  training: Labelled,
  unlabelled: Matrix,
  { rows, labels }: NonNullable<Review['guesses']>,
): Matrix {
  const guessed = Map.groupBy(rows, (_, at) => labels[at]);
  for (const [label, own] of rowsByClass(training).entries()) {
    const found = guessed.get(label) ?? [];
    const count = Math.min(Math.floor(MAX_REPLACED * own.length), MAX_REPEATS * found.length);
    spread(own, count).forEach((row, at) =>
      rowOf(moved, row).set(rowOf(unlabelled, found[Math.floor((at * found.length) / count)])),
    );
  }
  return moved;
}
