import { compareNatural } from '@sinew/core';
import { mean, sum } from '@sinew/core/statistics';
import type { TestedSegment } from '../experiments/fold-report.js';

/** How a model fared at one value of `split.forward.by`, as the mean over the subjects who have it. */
export interface Step {
  readonly value: string;
  /** The task's metrics, by name. */
  readonly metrics: Readonly<Record<string, number>>;
  readonly accuracy?: number;
  readonly accuracyBeforeAdapting?: number;
}

/** The accuracy that the model would have had without its adapt part, as the mean over subjects. None where nothing adapted. */
export function accuracyBeforeAdaptingOf(segments: readonly TestedSegment[]): number | undefined {
  if (segments.every(({ rightBeforeAdapting }) => rightBeforeAdapting === undefined)) return undefined;
  const subjects = [...Map.groupBy(segments, ({ subject }) => subject).values()];
  return mean(
    subjects.map(
      (own) =>
        sum(own.map(({ rightBeforeAdapting = 0 }) => rightBeforeAdapting)) /
        sum(own.map(({ startsMs }) => startsMs.length)),
    ),
  );
}

export function stepsOf(
  segments: readonly TestedSegment[],
  metricsOf: (segments: readonly TestedSegment[]) => Record<string, number>,
): Step[] {
  const steps = [...Map.groupBy(segments, ({ step }) => step)].flatMap(([value, own]) => {
    if (value === undefined) return [];
    const metrics = metricsOf(own);
    return { value, metrics, accuracy: metrics.accuracy, accuracyBeforeAdapting: accuracyBeforeAdaptingOf(own) };
  });
  return steps.sort((a, b) => compareNatural(a.value, b.value));
}
