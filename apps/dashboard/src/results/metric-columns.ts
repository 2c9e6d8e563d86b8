import type { v1 } from '@sinew/client';
import type { Column } from '../parts/table.js';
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

export function intervalColumn<Row extends { scores?: v1.Scores }>(metric: v1.Metric): Column<Row> {
  return { name: '95% interval', numeric: true, value: ({ scores }) => intervalOf(metric, scores) };
}
