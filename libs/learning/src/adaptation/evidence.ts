import { bestColumn, type Matrix, rowOf, stackRows } from '@sinew/core';
import { median } from '@sinew/core/statistics';
import { range, spread, takeRows } from '../rows.js';
import type { Expectation } from './expectation.js';
import type { Groups } from './guesses.js';
import { groupRows, meansOf } from './holds.js';
import type { Memory } from './memory.js';
import type { Patterns } from './patterns.js';
import { type Placement, UNMOVED } from './ring.js';

/** Windows closer than this add little, so those between are skipped. */
export const WINDOW_STEP_MS = 100;
/** Of more windows than this, quiet ones are left out first, and then the oldest. */
const MAX_WINDOWS = 4000;
/** The mean length of the stretches that the windows are cut into, and how many groups those are merged to. */
const HOLD_MS = 750;
const GROUPS = { perClass: 3, least: 48 };
/** On the way from the level of rest to that of a middling gesture: where activity begins, and where rest ends at the latest. */
const LEVELS = { active: 0.35, restless: 0.7 };
/** A group is rest where the trained classifier takes this share of it for rest, which looks the same from any placement. */
const MIN_REST_SHARE = 0.6;

/** What a review has to go by. */
export interface Evidence {
  /** Unlabelled, in order of time. */
  readonly features: Matrix;
  /** Windows in which the wearer made a gesture on request. */
  readonly cued?: { readonly features: Matrix; readonly labels: Int32Array };
  /** The trained classifier's probabilities for some rows of `features`, taken to be from a band at `placement`. */
  readonly trained: (rows: readonly number[], placement: Placement) => Matrix;
}

/** The windows that a review reads: some unlabelled ones, and then the cued ones. */
export interface Sample {
  /** The unlabelled ones' rows in the evidence. */
  readonly taken: readonly number[];
  readonly rows: Matrix;
  /** Each window's group. */
  readonly members: Int32Array;
  readonly groups: Groups;
  /** Whether each group is clearly above rest, and how long those last in all. */
  readonly isActive: readonly boolean[];
  readonly activeMs: number;
  /** The windows in a stretch of mean length. */
  readonly holdLength: number;
}

export function sampleOf(evidence: Evidence, memory: Memory, patterns: Patterns, { whiten }: Expectation): Sample {
  const { classes, rest, stepMs } = patterns.setup;
  const levels = Array.from(range(classes), (k) => patterns.levelOf(rowOf(memory.usual, k)));
  const isAbove = (pattern: Float32Array, share: number): boolean =>
    rest < 0 || patterns.levelOf(pattern) > levels[rest] + share * (median(levels.toSpliced(rest, 1)) - levels[rest]);

  const stride = Math.max(1, Math.round(WINDOW_STEP_MS / stepMs));
  const spaced = Array.from(range(evidence.features.rows)).filter((row) => row % stride === 0);
  const all = patterns.of(takeRows(evidence.features, spaced), memory.floor);
  const kept = bounded(spaced.map((_, at) => isAbove(rowOf(all, at), LEVELS.active)));
  const taken = kept.map((at) => spaced[at]);
  const uncued = takeRows(all, kept);

  const most = Math.max(GROUPS.least, GROUPS.perClass * classes);
  const holdLength = HOLD_MS / (stride * stepMs);
  const own = groupRows(whiten(uncued), holdLength, most);
  const count = new Set(own).size;
  const { cued } = evidence;
  const cuedClasses = [...new Set(cued?.labels)];
  const members = Int32Array.from([...own, ...(cued?.labels ?? []).map((k) => count + cuedClasses.indexOf(k))]);
  const rows = cued ? stackRows([uncued, patterns.of(cued.features, memory.floor)], uncued.columns) : uncued;
  const { means, sizes } = meansOf(rows, members, count + cuedClasses.length);

  const resting = new Float64Array(count);
  const probabilities = evidence.trained(taken, memory.latest?.placement ?? UNMOVED);
  own.forEach((group, row) => (resting[group] += Number(bestColumn(probabilities, row) === rest)));
  const known = Array.from(resting, (windows, group) =>
    windows >= MIN_REST_SHARE * sizes[group] && !isAbove(rowOf(means, group), LEVELS.restless) ? rest : -1,
  );
  const isActive = Array.from(sizes, (_, group) => known[group] === -1 && isAbove(rowOf(means, group), LEVELS.active));
  return {
    taken,
    rows,
    members,
    groups: { means, sizes, known: Int32Array.from([...known, ...cuedClasses]) },
    isActive,
    holdLength,
    activeMs: sizes.reduce((total, size, group) => total + (isActive[group] ? size * stride * stepMs : 0), 0),
  };
}

/** The windows to keep, in order. */
function bounded(isActive: readonly boolean[]): number[] {
  const active = [...isActive.keys()].filter((at) => isActive[at]).slice(-0.75 * MAX_WINDOWS);
  const quiet = [...isActive.keys()].filter((at) => !isActive[at]);
  return [...active, ...spread(quiet, MAX_WINDOWS - active.length)].sort((a, b) => a - b);
}
