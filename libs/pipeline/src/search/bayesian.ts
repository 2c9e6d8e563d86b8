// Bayesian optimisation by expected improvement (Jones, Schonlau and Welch, 1998).
import type { Random } from '@sinew/core';
import { mean, median, standardDeviation } from '@sinew/core/statistics';
import { normalTails } from '@sinew/evaluation';
import type { Settings } from '../experiments/settings.js';
import { fitGaussianProcess, type Point } from './gaussian-process.js';

export interface Range {
  readonly min: number;
  readonly max: number;
  readonly log: boolean;
  readonly whole: boolean;
}

export type Space = Readonly<Record<string, readonly unknown[] | Range>>;

/** The points that the expected improvement is compared at: anywhere, and at each of some distances from the best. */
const DRAWN_ANYWHERE = 400;
const DRAWN_NEARBY = 100;
const NEARBY_DISTANCES = [0.1, 0.02, 0.004];
/** The process is fitted to this many trials at most, half of them the best and half the latest of the others. */
const MAX_FITTED = 80;

/** One path's values, laid out from 0 to 1. */
interface Axis {
  readonly path: string;
  /** Whether its values have no order, so that any two are equally far apart. */
  readonly isCategorical: boolean;
  valueAt(place: number): unknown;
  /** The one place that stands for all those with the same value. */
  snap(place: number): number;
}

function axisOf(path: string, values: Space[string]): Axis {
  if ('min' in values) {
    const { min, max, log, whole } = values;
    const valueAt = (place: number): number => {
      const value = Math.min(max, log ? min * (max / min) ** place : min + (max - min) * place);
      return whole ? Math.round(value) : value;
    };
    const placeOf = (value: number): number =>
      log ? Math.log(Math.max(min, value) / min) / Math.log(max / min) : (value - min) / (max - min);
    return { path, isCategorical: false, valueAt, snap: (place) => (whole ? placeOf(valueAt(place)) : place) };
  }
  const isCategorical = !values.every((value) => typeof value === 'number');
  const ordered = isCategorical ? values : values.toSorted((a, b) => a - b);
  const indexAt = (place: number): number => Math.min(ordered.length - 1, Math.floor(place * ordered.length));
  return {
    path,
    isCategorical,
    valueAt: (place) => ordered[indexAt(place)],
    snap: (place) => (indexAt(place) + 0.5) / ordered.length,
  };
}

/** Proposes settings one at a time, each in the light of the scores of those before. A higher score is better. */
export class BayesianSearch {
  private readonly axes: readonly Axis[];
  private readonly tried: { point: Point; score: number }[] = [];
  /** It begins with a Latin hypercube, which spreads its few points along every axis. */
  private readonly opening: Point[];

  constructor(
    space: Space,
    private readonly random: Random,
  ) {
    this.axes = Object.keys(space)
      .sort()
      .map((path) => axisOf(path, space[path]));
    const count = Math.max(5, this.axes.length + 2);
    const strata = this.axes.map(() => random.shuffle([...Array(count).keys()]));
    this.opening = Array.from({ length: count }, (_, at) =>
      this.pointOf((axis) => (strata[axis][at] + random.uniform()) / count),
    );
  }

  /** Scores `trials` different settings, or fewer where the space has no more. */
  async run(trials: number, score: (settings: Settings) => number | Promise<number>): Promise<void> {
    while (this.tried.length < trials) {
      const point = this.opening.find((first) => this.isNew(first)) ?? this.mostPromising();
      if (!point) return;
      const settings = Object.fromEntries(this.axes.map((axis, at) => [axis.path, axis.valueAt(point[at])]));
      this.tried.push({ point, score: await score(settings) });
    }
  }

  private mostPromising(): Point | undefined {
    const { axes, random } = this;
    const anywhere = Array.from({ length: DRAWN_ANYWHERE }, () => this.pointOf(() => random.uniform()));
    const scored = this.tried.filter(({ score }) => Number.isFinite(score));
    if (scored.length === 0) return anywhere.find((point) => this.isNew(point));
    const leaders = scored.toSorted((a, b) => b.score - a.score).slice(0, MAX_FITTED / 2);
    const others = this.tried.filter((trial) => !leaders.includes(trial)).slice(-MAX_FITTED / 2);
    const fitted = [...leaders, ...others];
    const worst = Math.min(...scored.map(({ score }) => score));
    const values = warped(fitted.map(({ score }) => (Number.isFinite(score) ? score : worst)));
    const surrogate = fitGaussianProcess(
      fitted.map(({ point }) => point),
      values,
      (a, b, axis) => (axes[axis].isCategorical ? Number(a[axis] !== b[axis]) : Math.abs(a[axis] - b[axis])),
    );

    const [{ point: leader }] = leaders;
    const near = (distance: number): Point =>
      this.pointOf((axis) =>
        random.below(2 * axes.length) === 0 ? random.uniform() : leader[axis] + distance * random.normal(),
      );
    const nearby = NEARBY_DISTANCES.flatMap((distance) => Array.from({ length: DRAWN_NEARBY }, () => near(distance)));
    let best: { point?: Point; gain: number } = { gain: -Infinity };
    for (const point of [...anywhere, ...nearby]) {
      const gain = expectedImprovement(surrogate(point), values[0]);
      if (gain > best.gain && this.isNew(point)) best = { point, gain };
    }
    return best.point;
  }

  private pointOf(placeOn: (axis: number) => number): Point {
    return this.axes.map((axis, at) => axis.snap(Math.max(0, Math.min(1, placeOn(at)))));
  }

  private isNew(point: Point): boolean {
    return !this.tried.some((trial) => trial.point.every((place, axis) => place === point[axis]));
  }
}

/** Standardised scores, with those far below the best drawn in, so that a few failures do not hide the differences that matter. */
function warped(scores: readonly number[]): Float64Array {
  const top = Math.max(...scores);
  const usual = top - median(scores) || top - Math.min(...scores) || 1;
  const logs = Float64Array.from(scores, (score) => -Math.log(top - score + usual));
  const centre = mean(logs);
  const spread = standardDeviation(logs) || 1;
  return logs.map((value) => (value - centre) / spread);
}

function expectedImprovement({ mean: expected, deviation }: { mean: number; deviation: number }, best: number): number {
  const z = (expected - best) / deviation;
  const below = z > 0 ? 1 - normalTails(z) / 2 : normalTails(z) / 2;
  return deviation * (z * below + Math.exp(-(z ** 2) / 2) / Math.sqrt(2 * Math.PI));
}
