import type { ConfusionRow, Interval, Metric, RepetitionScores, Scores } from '@sinew/contracts';
import { CLASSIFICATION_METRICS, type Confusion, type MetricDefinition, valuesOf } from '@sinew/evaluation';
import type { Task, TaskFigures, TaskSummary } from '@sinew/pipeline';
import { type Rows, toJson } from '@sinew/platform';

type ScoreColumns = Pick<Rows.Result, 'accuracy' | 'balancedAccuracy' | 'macroF1' | 'score' | 'testWindows'>;

/** What lists show of a task's figures besides its metrics, where it has them. */
const DETAILS = ['rocAuc', 'activeError', 'instability', 'intervals', 'rejection', 'targets', 'historyMs'] as const;

/** These fields are always in a message, and are 0 under a task that lacks them. */
const RELEASED_METRICS = { accuracy: 0, balancedAccuracy: 0, macroF1: 0 };

/** Figures as the columns of a run or a result. */
export function scoreColumns(
  { metrics }: Task,
  figures: TaskFigures,
): Partial<ScoreColumns> & { testWindows: number; moreScores: Rows.Prisma.InputJsonValue } {
  const values = valuesOf(metrics, figures);
  const details = Object.fromEntries(DETAILS.map((key): [string, unknown] => [key, Reflect.get(figures, key)]));
  return {
    ...valuesOf(CLASSIFICATION_METRICS, figures),
    score: values[metrics[0].name],
    testWindows: figures.testWindows,
    moreScores: toJson({ ...values, ...details }),
  };
}

/** A row's figures by name, as its task's summary had them. Nothing for a run that has not succeeded. */
export function figuresOfRow(row: Pick<Rows.Run, keyof ScoreColumns | 'moreScores'>): TaskFigures | undefined {
  const { testWindows, moreScores } = row;
  if (testWindows === null) return undefined;
  return { ...valuesOf(CLASSIFICATION_METRICS, row), ...(moreScores as object | null), testWindows };
}

export function scoresMessage({ metrics }: Task, figures: TaskFigures): Scores {
  const { testWindows, intervals } = figures;
  const { rocAuc, activeError, instability, rejection = [], targets = [], historyMs } = figures as Partial<Scores>;
  const named = metrics.flatMap(({ name }) => {
    const interval = intervals && (Reflect.get(intervals, name) as Interval | undefined);
    return interval ? [[name, interval] as const] : [];
  });
  const { accuracy, balancedAccuracy, macroF1 }: Partial<Record<string, Interval>> = Object.fromEntries(named);
  return {
    ...metricFields(metrics, figures),
    testWindows,
    rocAuc,
    activeError,
    instability,
    intervals: intervals && { ...intervals, accuracy, balancedAccuracy, macroF1, metrics: Object.fromEntries(named) },
    rejection,
    historyMs,
    targets: targets.map((own) => ({ target: own.target, metrics: valuesOf(metrics, own) })),
  };
}

export function repetitionsOfRow({
  repetitions,
}: Pick<Rows.Result, 'repetitions'>): TaskSummary['subjects'][number]['repetitions'] {
  return repetitions as unknown as TaskSummary['subjects'][number]['repetitions'];
}

export function repetitionMessage({ metrics }: Task, figures: TaskFigures & { name: string }): RepetitionScores {
  return { name: figures.name, testWindows: figures.testWindows, ...metricFields(metrics, figures) };
}

function metricFields(
  metrics: readonly MetricDefinition[],
  figures: object,
): typeof RELEASED_METRICS & Pick<Scores, 'metrics'> {
  return { ...RELEASED_METRICS, ...valuesOf(CLASSIFICATION_METRICS, figures), metrics: valuesOf(metrics, figures) };
}

export function metricMessage({ name, title, higherIsBetter, isPercentage }: MetricDefinition): Metric {
  return { name, title, higherIsBetter, isPercentage };
}

/** No rows under a task that has no classes. */
export function confusionMessage(confusion: Confusion | null | undefined): ConfusionRow[] {
  return confusion?.labels.map((label, row) => ({ label, predicted: [...confusion.counts[row]] })) ?? [];
}
