import { bestColumn, createMatrix, type Matrix, rowOf } from '@sinew/core';
import { median } from '@sinew/core/statistics';
import { choleskyOf } from '@sinew/kernels';
import { solveCholesky } from '../numerics/cholesky.js';
import { softmaxOfRows } from '../numerics/probabilities.js';
import { weightedSum } from '../numerics/products.js';
import type { Expectation } from './expectation.js';

/** Repetitions of a gesture differ by this share of a window's variance, and by this share of the drift between sittings. */
const REPETITION = { spread: 0.1, drift: 0.1 };
/** Divide the log-likelihoods, which are too sure: of the first guesses, and of those that learn from the other groups. */
const FIRST_TEMPERATURE = 4;
const TEMPERATURES = { even: [1, 1, 1, 1], free: [2, 2, 2, 2, 2, 1.6, 1.2, 1, 0.8, 0.6, 0.4] };
const FIRST_ROUNDS = 3;
/** The share of a window's variance that the first guesses allow a group of any size. */
const FIRST_SPREAD = 0.4;
/** Student's degrees of freedom. An odd repetition is common, and must not take a class for itself. */
const TAIL = 8;
/** At 1, the likelihood favours a class that already has groups so much that neighbouring gestures merge. */
const OCCAM = 0.5;
/** Holds the weights of the expectation's modes near zero. */
const MODE_RIDGE = 30;
const SINKHORN_ROUNDS = 25;
/** No class is less likely than the best by more than this, in log terms, so that equal shares can always be reached. */
const MAX_ODDS = 25;

/** Groups of windows, along the directions of an expectation. */
export interface Groups {
  readonly means: Matrix;
  readonly sizes: Float64Array;
  /** The class of a group that was cued or is plainly rest, and otherwise −1. */
  readonly known: Int32Array;
}

/** `even` takes every gesture to have been made for as long as any other. `free` assumes nothing of that. */
export type Shares = 'even' | 'free';

/**
 * A class for each group, under this model: today's centres are the expected ones, changed by the modes and by a shift that the
 * gestures share, and then each by a drift of its own. A group lies about its class's centre.
 */
export class Guesses {
  /** For each group, the probability of each class. */
  beliefs: Matrix;
  /** How much of each of the expectation's modes the guesses call for. */
  modeWeights: Float64Array;

  /** The expected centres, with the modes and the shared shift. */
  private centres: Matrix;
  private readonly precisions: Float64Array;
  private views?: { means: Float32Array; precisions: Float32Array }[];

  /** Makes the first guesses, from the expected centres alone. */
  constructor(
    private readonly expectation: Expectation,
    private readonly groups: Groups,
    readonly shares: Shares,
  ) {
    const { drifts, reducedCentres, modes } = expectation;
    this.centres = reducedCentres;
    this.modeWeights = new Float64Array(modes.length);
    this.precisions = Float64Array.from(precisionsOf(groups.sizes, drifts));
    this.beliefs = createMatrix(0, 0);
    for (let round = 0; round < FIRST_ROUNDS; round++) {
      this.beliefs = this.beliefsFrom(this.firstScores(), FIRST_TEMPERATURE);
      this.place(this.beliefs);
    }
  }

  get labels(): Int32Array {
    return Int32Array.from(this.groups.sizes, (_, group) => bestColumn(this.beliefs, group));
  }

  /** Guesses each group again and again from what the other groups show of each class. Returns the cost of a group. */
  refine(): number {
    for (const temperature of TEMPERATURES[this.shares]) {
      const next = this.beliefsFrom(this.scoresGiven(this.beliefs), temperature);
      this.beliefs = weightedSum([
        [0.5, this.beliefs],
        [0.5, next],
      ]);
      this.place(this.beliefs);
    }
    const { labels } = this;
    const { columns } = this.beliefs;
    const certain = createMatrix(labels.length, columns);
    labels.forEach((label, group) => (certain.data[group * columns + label] = 1));
    const scores = this.scoresGiven(certain);
    return labels.reduce((total, label, group) => total - scores[group * columns + label], 0) / labels.length;
  }

  private firstScores(): Float64Array {
    const { means, known } = this.groups;
    // A cued gesture is looked for where it was made, not where it was expected.
    const centres = { ...this.centres, data: this.centres.data.slice() };
    known.forEach((label, group) => {
      if (label >= 0 && this.expectation.gestures[label]) rowOf(centres, label).set(rowOf(means, group));
    });
    const scales = this.expectation.drifts.map((drift) => 0.5 / (drift + FIRST_SPREAD));
    const size = scales.length;
    const scores = new Float64Array(means.rows * centres.rows);
    for (let group = 0, at = 0; group < means.rows; group++) {
      for (let k = 0; k < centres.rows; k++, at++) {
        for (let j = 0; j < size; j++) {
          const offset = means.data[group * size + j] - centres.data[k * size + j];
          scores[at] -= scales[j] * offset * offset;
        }
      }
    }
    return scores;
  }

  /** Each group's log-likelihood in each class, whose centre is inferred from the other groups. So none confirms its own guess. */
  private scoresGiven(beliefs: Matrix): Float64Array {
    const { classes } = this.expectation;
    const { means: all, sizes } = this.groups;
    const size = all.columns;
    this.views ??= classes.map(({ project, drifts }) => ({
      means: project(all).data,
      precisions: precisionsOf(sizes, drifts),
    }));
    const scores = new Float64Array(beliefs.data.length);
    this.views.forEach(({ means, precisions }, k) => {
      const { axes, drifts, logDeterminant } = classes[k];
      const centre = new Float64Array(size);
      rowOf(this.centres, k).forEach((value, i) => {
        for (let j = 0; j < size; j++) centre[j] += value * axes.data[i * size + j];
      });
      const weights = drifts.map((drift) => 1 / drift);
      const sums = new Float64Array(size);
      for (let group = 0, at = 0; group < all.rows; group++) {
        const belief = beliefs.data[group * classes.length + k];
        for (let j = 0; j < size; j++, at++) {
          weights[j] += belief * precisions[at];
          sums[j] += belief * precisions[at] * (means[at] - centre[j]);
        }
      }
      for (let group = 0, at = 0; group < all.rows; group++) {
        const belief = beliefs.data[group * classes.length + k];
        let distance = 0;
        let volume = 1;
        for (let j = 0; j < size; j++, at++) {
          const offset = means[at] - centre[j];
          const own = belief * precisions[at];
          const uncertainty = 1 / (weights[j] - own);
          const miss = offset - uncertainty * (sums[j] - own * offset);
          const variance = uncertainty + 1 / precisions[at];
          distance += (miss * miss) / variance;
          volume *= variance;
        }
        scores[group * classes.length + k] =
          -0.5 * ((TAIL + size) * Math.log1p(distance / TAIL) + OCCAM * Math.log(volume) + logDeterminant);
      }
    });
    return scores;
  }

  private beliefsFrom(scores: Float64Array, temperature: number): Matrix {
    const { gestures } = this.expectation;
    const { known, sizes } = this.groups;
    const beliefs = softmaxOfRows(
      scores.map((score) => score / temperature),
      gestures.length,
    );
    if (this.shares === 'even')
      equalize(
        beliefs,
        sizes.map((size, group) => (known[group] < 0 ? size : 0)),
        gestures,
      );
    known.forEach((label, group) => {
      if (label >= 0) rowOf(beliefs, group).fill(0)[label] = 1;
    });
    return beliefs;
  }

  /** Fits the modes and the shared shift to the guessed gestures, by weighted least squares. */
  private place(beliefs: Matrix): void {
    const { reducedCentres: expected, reducedModes: modes, drifts, driftFactors, gestures } = this.expectation;
    const { means } = this.groups;
    const { rows: classes, columns: size } = expected;
    const weights = new Float64Array(classes * size);
    const departures = new Float64Array(classes * size);
    for (let group = 0; group < means.rows; group++) {
      for (let k = 0; k < classes; k++) {
        const belief = gestures[k] * beliefs.data[group * classes + k];
        for (let j = 0; belief > 1e-4 && j < size; j++) {
          const weight = belief * this.precisions[group * size + j];
          weights[k * size + j] += weight;
          departures[k * size + j] += weight * (means.data[group * size + j] - expected.data[k * size + j]);
        }
      }
    }
    const totals = drifts.map((drift) => 1 / drift);
    for (let at = 0; at < weights.length; at++) {
      departures[at] /= weights[at] || 1;
      weights[at] /= 1 + weights[at] * drifts[at % size] * driftFactors[Math.floor(at / size)];
      totals[at % size] += weights[at];
    }
    const shiftOf = (values: ArrayLike<number>): Float64Array => {
      const shift = new Float64Array(size);
      for (let at = 0; at < weights.length; at++) shift[at % size] += (weights[at] * values[at]) / totals[at % size];
      return shift;
    };
    const shifts = modes.map(({ data }) => shiftOf(data));
    const productOf = (mode: number, values: ArrayLike<number>): number => {
      let total = 0;
      for (let at = 0; at < weights.length; at++)
        total += weights[at] * (modes[mode].data[at] - shifts[mode][at % size]) * values[at];
      return total;
    };
    const normal = modes.flatMap((_, a) => modes.map(({ data }, b) => productOf(a, data) + (a === b ? MODE_RIDGE : 0)));
    const lower = choleskyOf(Float64Array.from(normal), modes.length);
    if (lower)
      this.modeWeights = solveCholesky(
        lower,
        Float64Array.from(modes, (_, a) => productOf(a, departures)),
      );

    this.centres = weightedSum([[1, expected], ...modes.map((mode, a) => [this.modeWeights[a], mode] as const)]);
    const { data } = this.centres;
    const shift = shiftOf(departures.map((departure, at) => departure + expected.data[at] - data[at]));
    for (let at = 0; at < data.length; at++) data[at] += gestures[Math.floor(at / size)] * shift[at % size];
  }
}

/** For each group and direction, how surely its mean gives its class's centre. */
function precisionsOf(sizes: Float64Array, drifts: Float64Array): Float32Array {
  const precisions = new Float32Array(sizes.length * drifts.length);
  for (let group = 0, at = 0; group < sizes.length; group++)
    for (const drift of drifts)
      precisions[at++] = 1 / (REPETITION.drift * drift + REPETITION.spread + 1 / sizes[group]);
  return precisions;
}

/** Scales columns and rows in turn (Sinkhorn, 1964), until the gestures have equal shares of the windows. Rest has any share. */
function equalize({ rows, columns, data }: Matrix, sizes: Float64Array, gestures: Float32Array): void {
  const odds = Float64Array.from(data).map((belief) => Math.max(belief, Math.exp(-MAX_ODDS)));
  let factors = new Float64Array(columns).fill(1);
  for (let round = 0; round <= SINKHORN_ROUNDS; round++) {
    const masses = new Float64Array(columns).fill(1e-30);
    for (let row = 0; row < rows; row++) {
      let total = 0;
      for (let k = 0; k < columns; k++) total += odds[row * columns + k] * factors[k];
      for (let k = 0; k < columns; k++) {
        masses[k] += (sizes[row] * odds[row * columns + k]) / total;
        data[row * columns + k] = (odds[row * columns + k] * factors[k]) / total;
      }
    }
    const middle = median(Array.from(masses).filter((_, k) => gestures[k]));
    factors = masses.map((mass, k) => (gestures[k] ? middle / mass : 1));
  }
}
