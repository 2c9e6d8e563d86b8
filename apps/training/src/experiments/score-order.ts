import { CLASSIFICATION_METRICS } from '@sinew/evaluation';
import { tasks } from '@sinew/pipeline';

const withOwnColumn: readonly string[] = CLASSIFICATION_METRICS.map(({ name }) => name);

/** Each task whose first metric has no column of its name, and so is ordered by the column `score`. */
const byScore = new Map(
  tasks
    .filter(({ metrics }) => !withOwnColumn.includes(metrics[0].name))
    .map(({ name, metrics }) => [metrics[0].name, name]),
);

/** The metrics that runs and results can be ordered by. */
export const SCORE_ORDER: { sortable: Record<string, 'score'>; columns: Record<string, string> } = {
  sortable: Object.fromEntries([...withOwnColumn, ...byScore.keys()].map((name) => [name, 'score'])),
  columns: Object.fromEntries([...byScore.keys()].map((name) => [name, 'score'])),
};

/** Keeps a list that is ordered by `score` to the runs in which that is the metric asked for. */
export function runsRankedBy(orderBy: string): { task?: string } {
  return { task: byScore.get(orderBy.replace(/^-/, '')) };
}
