import type { v1 } from '@sinew/client';
import { type Column, intervalColumns } from '../parts/table.js';
import { headingOf, intervalOf, shown, valueOf } from './metrics.js';

export function metricColumn<Row>(
  metric: v1.Metric,
  scoresOf: (row: Row) => Pick<v1.Scores, 'metrics'> | undefined,
): Column<Row> {
  return {
    name: headingOf(metric),
    numeric: true,
    value: (row) => valueOf(metric, scoresOf(row)),
    show: (row) => shown(metric, valueOf(metric, scoresOf(row))),
  };
}

export function metricIntervalColumns<Row extends { scores?: v1.Scores }>(metric: v1.Metric): Column<Row>[] {
  return intervalColumns<Row>(
    ({ scores }) => scores?.intervals?.metrics[metric.name],
    ({ scores }) => intervalOf(metric, scores),
  );
}
