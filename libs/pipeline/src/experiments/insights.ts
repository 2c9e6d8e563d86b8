import {
  averageOverSubjects,
  type Intervals,
  jackknife,
  mergeConfusions,
  type Scores,
  scoresOf,
  type Summary,
  valuesOf,
} from '@sinew/evaluation';
import { accuracyBeforeAdaptingOf, type Step, stepsOf } from '../adaptation/steps.js';
import type { StepFinding } from '../adaptation/walk.js';
import { type CommandSummary, summarizeCommands } from '../control/stream-summary.js';
import { historyMsOf } from '../model/spec.js';
import { taskOf } from '../tasks/registry.js';
import type { TaskSummary } from '../tasks/task.js';
import type { Experiment } from './experiment.js';
import type { FeatureView, FoldReport, Tuning } from './fold-report.js';

/** What a run shows of its features and its tuning. */
export interface Insights {
  /** How far back the model looks, where that is further than one window. */
  readonly historyMs?: number;
  /** Where the test part is whole recordings: what a device would have been sent. */
  readonly commands?: CommandSummary;
  /** One for each model that is kept. */
  readonly features: readonly (FeatureView & { readonly subject?: string })[];
  readonly featureCounts: readonly (Scores & { readonly count: number; readonly intervals?: Intervals })[];
  readonly tuning: readonly (Tuning & { readonly fold: string })[];
  readonly adaptation: readonly (StepFinding & { readonly fold: string })[];
  /** Under `split.forward`. */
  readonly steps?: readonly Step[];
  /** Where the pipeline adapts and the split has an adapt part. */
  readonly accuracyBeforeAdapting?: number;
  /** What the figures should be read with, such as a solver that did not converge. */
  readonly warnings?: readonly string[];
}

/** `Figures` names the summary of the experiment's task, such as `RegressionSummary`. */
export function summarizeFolds<Figures extends TaskSummary = Summary>(
  experiment: Experiment,
  folds: readonly FoldReport[],
): NoInfer<Figures> & Insights {
  const trials = folds.flatMap(({ tested }) => tested);
  const options = { restLabel: folds[0].restLabel, rejectBelow: experiment.report.rejectBelow };
  const byCount = Map.groupBy(
    folds.flatMap(({ featureCounts }) => featureCounts),
    ({ count }) => count,
  );
  const featureCounts = [...byCount].map(([count, parts]) => {
    const subjects = [...Map.groupBy(parts, ({ subject }) => subject).values()].map((own) =>
      scoresOf(mergeConfusions(own.map(({ confusion }) => confusion))),
    );
    return { count, ...averageOverSubjects(subjects), intervals: jackknife('subjects', subjects, averageOverSubjects) };
  });
  return {
    ...(taskOf(experiment).summarize(trials, options) as Figures),
    historyMs: historyMsOf(experiment),
    commands: summarizeCommands(folds),
    features: folds.flatMap(({ features, subject }) => (features ? { ...features, subject } : [])),
    featureCounts: featureCounts.sort((a, b) => a.count - b.count),
    tuning: folds.flatMap(({ tuning, name }) => (tuning ? { ...tuning, fold: name } : [])),
    adaptation: folds.flatMap(({ adaptation, findings = adaptation ? [adaptation] : [], name }) =>
      findings.map((finding) => ({ ...finding, fold: name })),
    ),
    steps:
      experiment.split.forward &&
      stepsOf(trials, (own) => valuesOf(taskOf(experiment).metrics, taskOf(experiment).scoresOf(own))),
    accuracyBeforeAdapting: accuracyBeforeAdaptingOf(trials),
    warnings: warningsOf(folds),
  };
}

function warningsOf(folds: readonly FoldReport[]): string[] {
  const all = folds.flatMap(({ warnings = [] }) => warnings);
  return [...Map.groupBy(all, (warning) => warning)].map(([warning, same]) =>
    folds.length > 1 ? `${warning} (${same.length} of ${folds.length} fits)` : warning,
  );
}
