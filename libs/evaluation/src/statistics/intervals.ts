import { mean, sumOfSquares } from '@sinew/core/statistics';
import type { Metric, Scores } from '../metrics/scores.js';
import { studentQuantile } from './distributions.js';

export interface Interval {
  readonly low: number;
  readonly high: number;
}

/** 95% confidence intervals. Windows overlap and are not independent, so they are never the unit. */
export interface Intervals extends Readonly<Record<Metric, Interval>> {
  readonly over: 'subjects' | 'repetitions';
  readonly count: number;
}

/** Student's interval round `centre`, from `count` independent units. */
function intervalOf(centre: number, variance: number, count: number): Interval {
  const reach = studentQuantile(0.975, count - 1) * Math.sqrt(variance);
  return { low: centre - reach, high: centre + reach };
}

export function intervalOfMean(values: readonly number[]): Interval {
  const count = values.length;
  return intervalOf(mean(values), sumOfSquares(values) / (count * (count - 1)), count);
}

/** Tukey's jackknife, leaving out a unit at a time. For a mean over the units it is Student's interval exactly. */
export function jackknife<Item>(
  over: Intervals['over'],
  units: readonly Item[],
  score: (units: readonly Item[]) => Scores,
): Intervals | undefined {
  const count = units.length;
  if (count < 2) return undefined;
  const [whole, partial] = [score(units), units.map((_, index) => score(units.toSpliced(index, 1)))];
  const of = (metric: Metric): Interval => {
    const variance = (sumOfSquares(partial.map((scores) => scores[metric])) * (count - 1)) / count;
    const { low, high } = intervalOf(whole[metric], variance, count);
    return { low: Math.max(0, low), high: Math.min(1, high) };
  };
  return { over, count, accuracy: of('accuracy'), balancedAccuracy: of('balancedAccuracy'), macroF1: of('macroF1') };
}
