import { InputError, suggest } from '@sinew/core';
import { meanOfKnown, sum } from '@sinew/core/statistics';

/** A figure that runs are ranked, compared and tuned by. A summary holds its value under its name. */
export interface MetricDefinition<Name extends string = string> {
  readonly name: Name;
  /** As it reads in a sentence. */
  readonly title: string;
  readonly higherIsBetter: boolean;
  /** Whether it is a fraction that people read as a percentage. */
  readonly isPercentage: boolean;
  /** The least and the greatest value that it can have. */
  readonly bounds: readonly [number, number];
}

const fraction = { higherIsBetter: true, isPercentage: true, bounds: [0, 1] } as const;
const error = { higherIsBetter: false, isPercentage: false, bounds: [0, Infinity] } as const;

export const CLASSIFICATION_METRICS = [
  { name: 'accuracy', title: 'accuracy', ...fraction },
  { name: 'balancedAccuracy', title: 'balanced accuracy', ...fraction },
  { name: 'macroF1', title: 'macro F1', ...fraction },
] as const;

export const REGRESSION_METRICS = [
  { name: 'r2', title: 'R²', higherIsBetter: true, isPercentage: false, bounds: [-Infinity, 1] },
  { name: 'rmse', title: 'RMSE', ...error },
  { name: 'nrmse', title: 'normalised RMSE', ...error, isPercentage: true },
  { name: 'mae', title: 'MAE', ...error },
  { name: 'correlation', title: 'correlation', higherIsBetter: true, isPercentage: false, bounds: [-1, 1] },
] as const;

export const ALL_METRICS: readonly MetricDefinition[] = [...CLASSIFICATION_METRICS, ...REGRESSION_METRICS];

export function metricNamed(name: string, among = ALL_METRICS, place = 'metric'): MetricDefinition {
  const metric = among.find((candidate) => candidate.name === name);
  if (metric) return metric;
  const names = among.map((candidate) => candidate.name);
  throw new InputError(place, `"${name}" is not a metric of this task. ${suggest(name, names)}`);
}

/** The values that `figures` has of these metrics. */
export function valuesOf(metrics: readonly MetricDefinition[], figures: object): Record<string, number> {
  const entries = metrics.map(({ name }): [string, unknown] => [name, Reflect.get(figures, name)]);
  return Object.fromEntries(entries.filter((entry): entry is [string, number] => typeof entry[1] === 'number'));
}

/** The mean of each metric over those of `parts` that have it, and all their windows. */
export function averageOf<Name extends string>(
  metrics: readonly MetricDefinition<Name>[],
  parts: readonly { readonly testWindows: number }[],
): Partial<Record<Name, number>> & { testWindows: number } {
  const values = parts.map((part) => valuesOf(metrics, part));
  const means = metrics.map(({ name }) => [name, meanOfKnown(values.map((own) => own[name]))]);
  return {
    ...(Object.fromEntries(means) as Partial<Record<Name, number>>),
    testWindows: sum(parts.map(({ testWindows }) => testWindows)),
  };
}

/** Orders values of a metric with the best first. */
export function bestFirst({ higherIsBetter }: Pick<MetricDefinition, 'higherIsBetter'>, a: number, b: number): number {
  return higherIsBetter ? b - a : a - b;
}
