import { type Matrix, rowOf, stackRows } from '@sinew/core';
import {
  eigenOf,
  identityOf,
  leadingAxesOf,
  logDeterminantOf,
  multiplierOf,
  projected,
  times,
  weightedSum,
  whitenerOf,
} from '../numerics/products.js';
import { centred, gesturesOf, type Memory, shrunk, spreadsOf } from './memory.js';
import type { Patterns } from './patterns.js';

/** Guesses are made along this many directions, in which the classes differ most. */
const DIRECTIONS = 24;
/** The guesses allow this share of the remembered drift, some of which is the noise of single repetitions. */
const DRIFT_TRUST = 0.7;
/** The share of a class's covariance that is the mean of all classes'. */
export const POOLING = 0.45;
/** Rest drifts further than a gesture does, as it is the noise of the day. */
const REST_DRIFT = 3;
/** A centre that was found in this sitting from this many windows is half as uncertain, down to `MIN_DRIFT`. */
const HALVING_WINDOWS = 8;
const MIN_DRIFT = 0.25;

/** One class, along axes on which its windows have unit variance and its drift is uncorrelated. */
export interface ClassAxes {
  readonly project: (rows: Matrix) => Matrix;
  readonly axes: Matrix;
  readonly drifts: Float64Array;
  readonly logDeterminant: number;
}

/** What a memory expects of new windows from the placement of training. */
export interface Expectation {
  readonly centres: Matrix;
  /** How the centres change with a slip of one electrode each way, and with the contrast between gestures. */
  readonly modes: readonly Matrix[];
  /** 1 for each class but rest. */
  readonly gestures: Float32Array;
  /** Gives a window's departure from its expected centre unit covariance. */
  readonly whiten: (patterns: Matrix) => Matrix;
  /** Takes patterns to the few directions of the guesses. The members below are along those. */
  readonly reduce: (patterns: Matrix) => Matrix;
  readonly reducedCentres: Matrix;
  readonly reducedModes: readonly Matrix[];
  /** The variance of a centre between sittings, where that of a window is 1, and each class's factor on it. */
  readonly drifts: Float64Array;
  readonly driftFactors: Float32Array;
  readonly classes: readonly ClassAxes[];
}

/** For a new sitting, or for more of `latest`. */
export function expectationOf(memory: Memory, patterns: Patterns, latest?: Memory['latest']): Expectation {
  const { anchor, trained, usual } = memory;
  const centres =
    latest?.centres ??
    weightedSum([
      [anchor, trained],
      [1 - anchor, usual],
    ]);
  const gestures = gesturesOf(patterns);
  const slips = (patterns.isRing ? [1, -1] : []).map((turn) =>
    weightedSum([
      [1, patterns.moved(centres, { turn, flipped: false })],
      [-1, centres],
    ]),
  );
  const modes = [...slips, centres].map((change) => {
    const mode = centred(change, gestures);
    if (patterns.setup.rest >= 0) rowOf(mode, patterns.setup.rest).fill(0);
    return mode;
  });

  const { own, pooled } = spreadsOf(memory);
  const within = shrunk(pooled);
  const between = weightedSum([[DRIFT_TRUST, shrunk(memory.drift)]]);
  const whitener = whitenerOf(
    shrunk(
      weightedSum([
        [1, pooled],
        [1, memory.drift],
      ]),
    ),
  );
  const telling = [centred(centres, gestures), ...modes.slice(0, -1).map((slip) => weightedSum([[0.2, slip]]))];
  const subspace = times(whitener, leadingAxesOf(times(stackRows(telling, centres.columns), whitener), DIRECTIONS));
  const white = times(subspace, whitenerOf(projected(within, subspace)));
  const { values: drifts, vectors } = eigenOf(projected(between, white));
  const axes = times(white, vectors);
  const reduce = multiplierOf(axes);

  const driftFactors = gestures.map((isGesture, k) => {
    const known = latest ? Math.max(MIN_DRIFT, 1 / (1 + latest.windows[k] / HALVING_WINDOWS)) : 1;
    return known * (isGesture ? 1 : REST_DRIFT);
  });
  return {
    centres,
    modes,
    gestures,
    whiten: multiplierOf(whitener),
    reduce,
    reducedCentres: reduce(centres),
    reducedModes: modes.map(reduce),
    drifts,
    driftFactors,
    classes: own.map((spread, k) =>
      classAxesOf(
        projected(spread, axes),
        drifts.map((drift) => drift * driftFactors[k]),
      ),
    ),
  };
}

/** A class that varies much within a sitting is taken to vary as much more between sittings. */
function classAxesOf(spread: Matrix, drifts: Float64Array): ClassAxes {
  const size = drifts.length;
  const within = weightedSum([
    [1 - POOLING, spread],
    [POOLING, identityOf(size)],
  ]);
  const data = within.data.map((value, at) => value * Math.sqrt(drifts[Math.floor(at / size)] * drifts[at % size]));
  const whitener = whitenerOf(within);
  const { values, vectors } = eigenOf(projected({ ...within, data }, whitener));
  const axes = times(whitener, vectors);
  return { axes, project: multiplierOf(axes), drifts: values, logDeterminant: logDeterminantOf(whitener) };
}
