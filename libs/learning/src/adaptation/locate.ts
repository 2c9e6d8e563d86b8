import { mean } from '@sinew/core/statistics';
import { centresOf, type Drift, driftOf, squaredDistance } from './centres.js';
import type { Patterns } from './patterns.js';
import { distanceBetween, moverOf, type Placement } from './ring.js';

const ROUNDS = 5;
/** How much of the way a gesture may go toward its own windows. With more, a wrong turn could explain anything. */
const FREEDOM = 0.3;
/** Bands mostly stay put or slip a little, so another placement must fit this much better, in log cost. */
const [ANY_MOVE, FLIP, FARTHEST] = [0.12, 0.07, 0.07];
/** A half turn blends two whole ones, so within this much of the one beside it, it is the safer start. */
const NEAR_TIE = 0.12;
/** Placements nearer than this many electrodes are versions of one answer, not rivals. */
const RIVAL_DISTANCE = 1.5;

/** What training knows, as patterns. */
export interface Reference extends Pick<Patterns, 'columns' | 'channels'> {
  readonly centres: readonly Float32Array[];
  /** The class of rest, or −1. */
  readonly rest: number;
  /** The mean squared distance of a gesture's window from its centre. */
  readonly spread: number;
}

export interface Location {
  readonly placement: Placement;
  readonly drift: Drift;
  /** How much worse the best placement that names the gestures otherwise fits, in log cost. */
  readonly margin: number;
  /** The share of the windows' variance that lies between the gestures that they were taken for. */
  readonly separation: number;
}

/**
 * The placement whose gestures lie nearest to `rows`, which are windows of activity. Each window goes to its nearest gesture,
 * so nothing is assumed of how often each was made, or that it was made at all.
 */
export function locate(
  reference: Reference,
  rows: readonly Float32Array[],
  placements: readonly Placement[],
): Location {
  const fits = placements.map((placement) => fit(reference, rows, placement)).sort((a, b) => a.cost - b.cost);
  const [best] = fits;
  const { guesses, cost, scatter, handicap } = best;
  const distanceTo = (other: Fit): number =>
    distanceBetween(other.placement, best.placement, reference.channels.length);
  const isWholeMove = handicap > 0 && Number.isInteger(best.placement.turn);
  const { placement, drift } =
    fits.find((other) => isWholeMove && distanceTo(other) === 0.5 && other.cost < cost + NEAR_TIE) ?? best;
  const rival = fits.find(
    (other) =>
      distanceTo(other) >= RIVAL_DISTANCE &&
      mean(other.guesses.map((guess, at) => Number(guess !== guesses[at]))) > 0.5,
  );
  const [centre] = centresOf(rows, new Int32Array(rows.length), 1).means;
  const variance = mean(rows.map((row) => squaredDistance(row, centre)));
  return {
    placement,
    drift,
    // An unlikely placement that wins in spite of its handicap is not doubted twice over.
    margin: rival ? rival.cost - cost + Math.max(0, handicap - rival.handicap) / 2 : Infinity,
    separation: variance > 0 ? 1 - scatter / variance : 0,
  };
}

interface Fit {
  readonly placement: Placement;
  readonly drift: Drift;
  readonly guesses: number[];
  /** The mean squared distance of a window from the others of its guess. */
  readonly scatter: number;
  readonly handicap: number;
  /** With the handicap. */
  readonly cost: number;
}

/** k-means whose centres are tethered to the trained ones. */
function fit(
  { columns, channels, centres, rest }: Reference,
  rows: readonly Float32Array[],
  placement: Placement,
): Fit {
  const trained = centres.map(moverOf(columns, channels, placement));
  const step = (from: readonly Float32Array[]): Pick<Fit, 'guesses' | 'drift'> => {
    const guesses = rows.map((row) => nearest(row, from));
    return { guesses, drift: driftOf(trained, rows, guesses, { rest, freedom: FREEDOM }) };
  };
  let { guesses, drift } = step(trained);
  for (let round = 1; round < ROUNDS; round++) ({ guesses, drift } = step(drift.centres));

  const { means, shifted, shiftCost } = drift;
  const scatter = mean(rows.map((row, at) => squaredDistance(row, means[guesses[at]])));
  const misfits = means.map((centre, k) => squaredDistance(centre, shifted[k]));
  const misfit = mean(guesses.map((guess) => misfits[guess])) + shiftCost;
  const handicap = handicapOf(placement, channels.length);
  return { placement, drift, guesses, scatter, handicap, cost: Math.log(scatter + (1 - FREEDOM) * misfit) + handicap };
}

function handicapOf({ turn, flipped }: Placement, electrodes: number): number {
  if (!flipped && turn === 0) return 0;
  return ANY_MOVE + (FARTHEST * Math.abs(turn)) / (electrodes / 2) + (flipped ? FLIP : 0);
}

function nearest(row: Float32Array, centres: readonly Float32Array[]): number {
  let [best, least] = [0, Infinity];
  for (let k = 0; k < centres.length; k++) {
    const distance = squaredDistance(row, centres[k]);
    if (distance < least) [best, least] = [k, distance];
  }
  return best;
}
