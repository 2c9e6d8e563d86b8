import { InputError, listOf, type Matrix } from '@sinew/core';
import { sum } from '@sinew/core/statistics';
import type { Unit } from '../splits/fold.js';
import { jackknifeOf, type NamedIntervals } from '../statistics/intervals.js';
import { byRepetition, bySubject } from './groups.js';
import { averageOf, REGRESSION_METRICS } from './named-metrics.js';

type RegressionMetric = (typeof REGRESSION_METRICS)[number]['name'];

/** A regressor's answers to the windows of one test segment, in order of time. */
export interface RegressionTrial extends Pick<Unit, 'subject' | 'session' | 'repetition'> {
  /** The name of each column of `actual` and `predicted`. */
  readonly targets: readonly string[];
  readonly actual: Matrix;
  readonly predicted: Matrix;
}

/** `r2`, `nrmse` and `correlation` are left out where the true value never changes. `nrmse` is RMSE over its range. */
export type RegressionScores = Readonly<Partial<Record<RegressionMetric, number>> & { testWindows: number }>;

/** Each metric is taken for each target, and then averaged over the targets that have it. */
export interface RegressionFigures extends Readonly<Record<RegressionMetric, number>> {
  readonly testWindows: number;
  /** Left out where one repetition of one subject was tested. */
  readonly intervals?: NamedIntervals<RegressionMetric>;
  readonly targets: readonly (RegressionScores & { readonly target: string })[];
}

/** Each figure is the mean of the subjects' own. */
export interface RegressionSummary extends RegressionFigures {
  readonly subjects: readonly (RegressionFigures & {
    readonly subject: string;
    readonly repetitions: readonly (RegressionScores & { readonly name: string })[];
  })[];
}

/** Pools each subject's test windows over the folds, then averages over subjects. */
export function summarizeRegression(trials: readonly RegressionTrial[]): RegressionSummary {
  const subjects = bySubject(trials.filter(({ actual }) => actual.rows > 0)).map(([subject, own]) => {
    const repetitions = byRepetition(own).map(([name, some]) => ({ name, sums: some.flatMap(sumsOf) }));
    const parts = repetitions.map(({ sums }) => pool(sums));
    const targets = pool(parts.flat()).map(scoresOf);
    if (targets.every(({ r2 }) => r2 === undefined)) {
      const problem = `${listOf(own[0].targets)} never changes in the test part of subject ${subject}, so R² has no meaning.`;
      throw new InputError('split', `${problem} Test on segments in which a target moves.`);
    }
    return {
      subject,
      ...(overTargets(parts) as RegressionFigures),
      intervals: jackknifeOf(REGRESSION_METRICS, 'repetitions', parts, overTargets),
      targets,
      repetitions: repetitions.map(({ name }, index) => ({ name, ...overTargets([parts[index]]) })),
    };
  });
  const average = (some: readonly RegressionScores[]): RegressionScores => averageOf(REGRESSION_METRICS, some);
  const byTarget = Map.groupBy(
    subjects.flatMap(({ targets }) => targets),
    ({ target }) => target,
  );
  return {
    ...(average(subjects) as RegressionFigures),
    intervals: jackknifeOf(REGRESSION_METRICS, 'subjects', subjects, average) ?? subjects[0].intervals,
    targets: [...byTarget].map(([target, own]) => ({ target, ...average(own) })),
    subjects,
  };
}

/** All that the metrics need of one target's windows: y is the true value, p the predicted one, and e their difference. */
interface Sums extends Record<(typeof ADDED)[number], number> {
  readonly target: string;
  least: number;
  greatest: number;
}
const ADDED = ['count', 'y', 'p', 'yy', 'pp', 'yp', 'ee', 'absolute'] as const;

function sumsOf({ targets, actual, predicted }: RegressionTrial): Sums[] {
  return targets.map((target, column) => {
    const sums = { target, count: actual.rows, y: 0, p: 0, yy: 0, pp: 0, yp: 0, ee: 0, absolute: 0 };
    let least = Infinity;
    let greatest = -Infinity;
    for (let at = column; at < actual.data.length; at += targets.length) {
      const y = actual.data[at];
      const p = predicted.data[at];
      sums.y += y;
      sums.p += p;
      sums.yy += y * y;
      sums.pp += p * p;
      sums.yp += y * p;
      sums.ee += (p - y) ** 2;
      sums.absolute += Math.abs(p - y);
      least = Math.min(least, y);
      greatest = Math.max(greatest, y);
    }
    return { ...sums, least, greatest };
  });
}

/** One entry for each target. */
function pool(parts: readonly Sums[]): Sums[] {
  return [...Map.groupBy(parts, ({ target }) => target).values()].map((own) => {
    const pooled = { ...own[0] };
    for (const key of ADDED) pooled[key] = sum(own.map((sums) => sums[key]));
    for (const { least, greatest } of own) {
      pooled.least = Math.min(pooled.least, least);
      pooled.greatest = Math.max(pooled.greatest, greatest);
    }
    return pooled;
  });
}

function scoresOf({
  target,
  count,
  y,
  p,
  yy,
  pp,
  yp,
  ee,
  absolute,
  least,
  greatest,
}: Sums): RegressionFigures['targets'][number] {
  const errors = { target, rmse: Math.sqrt(ee / count), mae: absolute / count, testWindows: count };
  const spread = yy - (y * y) / count;
  if (least === greatest || spread <= 0) return errors;
  const predictedSpread = pp - (p * p) / count;
  // A constant prediction follows nothing, though rounding leaves it a little spread.
  const correlation = predictedSpread > 1e-13 * pp ? (yp - (y * p) / count) / Math.sqrt(spread * predictedSpread) : 0;
  return { ...errors, r2: 1 - ee / spread, nrmse: errors.rmse / (greatest - least), correlation };
}

function overTargets(parts: readonly (readonly Sums[])[]): RegressionScores {
  const targets = pool(parts.flat()).map(scoresOf);
  return { ...averageOf(REGRESSION_METRICS, targets), testWindows: targets[0].testWindows };
}
