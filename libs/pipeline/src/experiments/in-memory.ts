import type { Summary } from '@sinew/evaluation';
import { type Detection, detectionOf, segmenters } from '@sinew/segmenters';
import type { Recording, Segment } from '@sinew/signal';
import type { Experiment } from './experiment.js';
import type { FoldReport } from './fold-report.js';
import { type Insights, summarizeFolds } from './insights.js';
import { requireMuscleInputs, suspectsIn } from './muscle-only.js';
import { type Origin, planExperiment } from './plan.js';
import { type FeatureTable, tabulate } from '../front-end/feature-table.js';
import { runFold } from '../fitting/fold.js';
import type { Model } from '../model/model.js';
import type { TaskSummary } from '../tasks/task.js';

interface Findings extends Insights {
  /** The models to keep. One that serves all subjects has no `subject`. */
  readonly models: readonly { readonly subject?: string; readonly model: Model }[];
  /** Where a detector supplied the segments. */
  readonly detection?: Detection;
}

export type ExperimentOutcome<Figures extends TaskSummary = Summary> = Figures & Findings;

export function segmentAll<Given extends Recording>(
  { segments: method }: Experiment,
  recordings: readonly Given[],
): Promise<(Given & { segments: readonly Segment[] })[]> {
  return Promise.all(
    recordings.map(async (recording) => {
      const lazy = { ...recording, loadSamples: () => Promise.resolve(recording.samples) };
      return { ...recording, segments: await segmenters.get(method.from).find(lazy, method) };
    }),
  );
}

/**
 * Runs an experiment on this thread, by the steps that the services share out between them. `Figures` names the summary of its
 * task, such as `RegressionSummary`.
 */
export async function runExperiment<Figures extends TaskSummary = Summary>(
  experiment: Experiment,
  recordings: readonly (Recording & Origin)[],
  { synthetic = false }: { synthetic?: boolean } = {},
): Promise<ExperimentOutcome<NoInfer<Figures>>> {
  requireMuscleInputs(experiment, suspectsIn(recordings), recordings);
  const segmented = await segmentAll(experiment, recordings);
  const tables: FeatureTable[] = [];
  const tableOf = (source: number): FeatureTable =>
    (tables[source] ??= tabulate(experiment, segmented[source], segmented[source].segments));

  const reports: FoldReport[] = [];
  const models: Findings['models'][number][] = [];
  for (const fold of planExperiment(experiment, segmented)) {
    const outcome = await runFold(experiment, fold, {
      ...recordings[fold.train[0].source],
      synthetic,
      tableOf,
      recordingOf: (source) => segmented[source],
      wholeRecordingOf: (source) => ({
        ...recordings[source],
        loadSamples: () => Promise.resolve(recordings[source].samples),
      }),
      targetsOf: (source) => recordings[source].targets,
    });
    reports.push(outcome.report);
    if (fold.keepsModel) models.push({ subject: fold.subject, model: outcome.model });
  }
  const detection = detectionOf(experiment.segments, segmented);
  return { ...summarizeFolds<Figures>(experiment, reports), models, ...(detection && { detection }) };
}
