import type { TestedRecording } from '@sinew/contracts';
import { decodeContainer, encodeContainer } from '@sinew/core';
import type { Figures, RegressionSummary } from '@sinew/evaluation';
import {
  decodeFoldReport,
  type Experiment,
  type FoldReport,
  type Insights,
  summarizeFolds,
  type TaskSummary,
} from '@sinew/pipeline';
import type { ObjectStore, Task } from '@sinew/platform/storage';
import type { RunData } from './run-context.js';
import { foldReportKey, runReportKey } from './run-keys.js';

const FORMAT = { kind: 'run report', version: 1 };

/** The figures that only some tasks have. */
type Details = Partial<Pick<Figures, 'classes' | 'confusion'> & Pick<RegressionSummary, 'targets'>>;

/** All of a run's figures. The database holds only those that lists show. */
export interface RunReport extends TaskSummary, Details, Insights {
  readonly subjects: readonly (TaskSummary['subjects'][number] & Details)[];
  /** Each with the positions of the folds that tested it. */
  readonly recordings: readonly (TestedRecording & { readonly source: number; readonly folds: readonly number[] })[];
}

export async function readRunReport(store: ObjectStore, run: RunData): Promise<RunReport> {
  return decodeContainer(FORMAT, await store.get(runReportKey(run)), `run ${run.runId}`).content as RunReport;
}

export async function readFoldReport(store: ObjectStore, run: RunData, position: number): Promise<FoldReport> {
  return decodeFoldReport(await store.get(foldReportKey(run, position)), `run ${run.runId}, fold ${position + 1}`);
}

interface ReportOrder {
  readonly run: RunData;
  readonly spec: Experiment;
  /** For each fold, the recordings that it tested. */
  readonly tested: readonly (readonly (TestedRecording & { readonly source: number })[])[];
}

export const writeRunReport: Task<ReportOrder, RunReport> = {
  module: import.meta.url,
  name: 'writeRunReport',
  async run({ run, spec, tested }, store) {
    const folds: FoldReport[] = [];
    for (const position of tested.keys()) folds.push(await readFoldReport(store, run, position));
    const sightings = tested.flatMap((own, position) => own.map((recording) => ({ recording, position })));
    const recordings = [...Map.groupBy(sightings, ({ recording }) => recording.source).values()]
      .map((same) => ({ ...same[0].recording, folds: same.map(({ position }) => position) }))
      .sort((a, b) => a.source - b.source);
    const report: RunReport = { ...summarizeFolds(spec, folds), recordings };
    await store.put(runReportKey(run), encodeContainer(FORMAT, report));
    return report;
  },
};
