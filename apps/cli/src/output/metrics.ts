import type { v1 } from '@sinew/client';
import { ALL_METRICS, type MetricDefinition, valuesOf } from '@sinew/evaluation';
import { percent } from './print.js';

type Metric = Pick<MetricDefinition, 'name' | 'title' | 'isPercentage'>;

/** Scores as `--json` prints them, with each metric of the task under its own name and none of another task's. */
export type FlatScores = Partial<Omit<v1.Scores, 'metrics' | 'targets' | 'intervals'>> & {
  readonly intervals?: Pick<v1.Intervals, 'over' | 'count'>;
  readonly targets?: readonly { readonly target: string }[];
};

export function flatten(scores: v1.Scores | undefined): FlatScores {
  if (!scores) return {};
  const { intervals, targets } = scores;
  return {
    ...withMetrics(scores),
    intervals: intervals && withMetrics(intervals),
    targets: targets.length > 0 ? targets.map(withMetrics) : undefined,
  };
}

export function withMetrics<Message extends { metrics: object }>({
  metrics,
  ...message
}: Message): Omit<Message, 'metrics'> {
  const others = Object.entries(message).filter(([key]) => !ALL_METRICS.some(({ name }) => name === key));
  return { ...metrics, ...Object.fromEntries(others) } as Omit<Message, 'metrics'>;
}

export function headingOf({ title }: Metric): string {
  return title[0].toUpperCase() + title.slice(1);
}

export function formatValue({ isPercentage }: Metric, value: number | undefined): string {
  if (isPercentage || value === undefined) return percent(value);
  return Math.abs(value) >= 0.01 || value === 0 ? value.toFixed(4) : value.toExponential(2);
}

/** The cell of `metric` in a row of flat scores. */
export function cellOf(metric: MetricDefinition, scores: object): string {
  return formatValue(metric, valuesOf([metric], scores)[metric.name]);
}

export function intervalOf(metric: Metric, { intervals }: FlatScores): string {
  const interval = intervals && (Reflect.get(intervals, metric.name) as v1.Interval | undefined);
  return interval ? `${formatValue(metric, interval.low)} to ${formatValue(metric, interval.high)}` : '';
}
