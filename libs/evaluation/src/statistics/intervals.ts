import { mean, sumOfSquares } from '@sinew/core/statistics';
import { CLASSIFICATION_METRICS, type MetricDefinition, valuesOf } from '../metrics/named-metrics.js';
import type { Metric, Scores } from '../metrics/scores.js';
import { studentQuantile } from './distributions.js';

export interface Interval {
  readonly low: number;
  readonly high: number;
}

/** 95% confidence intervals. Windows overlap and are not independent, so they are never the unit. */
export type NamedIntervals<Name extends string> = Readonly<Partial<Record<Name, Interval>>> & {
  readonly over: 'subjects' | 'repetitions';
  readonly count: number;
};
export type Intervals = Required<NamedIntervals<Metric>>;

/** Student's interval round `centre`, from `count` independent units. */
function intervalOf(centre: number, variance: number, count: number): Interval {
  const reach = studentQuantile(0.975, count - 1) * Math.sqrt(variance);
  return { low: centre - reach, high: centre + reach };
}

export function intervalOfMean(values: readonly number[]): Interval {
  const count = values.length;
  return intervalOf(mean(values), sumOfSquares(values) / (count * (count - 1)), count);
}

/**
 * Tukey's jackknife, leaving out a unit at a time. For a mean over the units it is Student's interval exactly. A metric that
 * cannot be taken without one of the units has no interval.
 */
export function jackknifeOf<Name extends string, Item>(
  metrics: readonly MetricDefinition<Name>[],
  over: Intervals['over'],
  units: readonly Item[],
  score: (units: readonly Item[]) => object,
): NamedIntervals<Name> | undefined {
  const count = units.length;
  if (count < 2) return undefined;
  const whole = valuesOf(metrics, score(units));
  const partial = units.map((_, index) => valuesOf(metrics, score(units.toSpliced(index, 1))));
  const intervals: Partial<Record<Name, Interval>> = {};
  for (const { name, bounds } of metrics) {
    if (!partial.every((scores) => name in scores)) continue;
    const variance = (sumOfSquares(partial.map((scores) => scores[name])) * (count - 1)) / count;
    const { low, high } = intervalOf(whole[name], variance, count);
    intervals[name] = { low: Math.max(bounds[0], low), high: Math.min(bounds[1], high) };
  }
  return { over, count, ...intervals };
}

/** `jackknifeOf` for the metrics of classification. */
export function jackknife<Item>(
  over: Intervals['over'],
  units: readonly Item[],
  score: (units: readonly Item[]) => Scores,
): Intervals | undefined {
  return jackknifeOf(CLASSIFICATION_METRICS, over, units, score) as Intervals | undefined;
}
