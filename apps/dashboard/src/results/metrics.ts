import type { v1 } from '@sinew/client';
import type { Estimate } from '../charts/row-chart.js';
import { figure, interval, NONE, percent } from '../parts/format.js';

/** The metric of this name, or else the first, which ranks runs. */
export function metricOf(metrics: readonly v1.Metric[], name: string | undefined): v1.Metric {
  return metrics.find((metric) => metric.name === name) ?? metrics[0];
}

export function headingOf({ title }: v1.Metric): string {
  return title.charAt(0).toUpperCase() + title.slice(1);
}

export function shown({ isPercentage }: v1.Metric, value: number | undefined): string {
  return isPercentage ? percent(value) : figure(value);
}

export function valueOf({ name }: v1.Metric, scores: Pick<v1.Scores, 'metrics'> | undefined): number | undefined {
  return scores?.metrics[name];
}

export function intervalOf(metric: v1.Metric, scores: v1.Scores | undefined): string {
  const bounds = scores?.intervals?.metrics[metric.name];
  if (!bounds) return NONE;
  return metric.isPercentage ? interval(bounds) : `${figure(bounds.low)} to ${figure(bounds.high)}`;
}

/** In the unit of `axisOf`, with its 95% interval. */
export function estimateOf(
  scores: Partial<v1.Scores> | undefined,
  { name, isPercentage }: v1.Metric,
): Estimate | undefined {
  const scale = isPercentage ? 100 : 1;
  const value = scores?.metrics?.[name];
  const bounds = scores?.intervals?.metrics[name];
  if (value === undefined) return undefined;
  return { value: scale * value, ...(bounds && { low: scale * bounds.low, high: scale * bounds.high }) };
}

/** How a chart of rows draws the metric. */
export function axisOf(metric: v1.Metric): { label: string; format: (value: number) => string; most?: number } {
  if (!metric.isPercentage) return { label: headingOf(metric), format: figure };
  const most = metric.higherIsBetter ? 100 : undefined;
  return { label: `${headingOf(metric)} (%)`, format: (value) => `${value.toFixed(1)}%`, most };
}
