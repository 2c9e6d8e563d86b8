import { bestColumn, compareNatural, rowOf, sliceRows } from '@sinew/core';
import { deal } from '@sinew/evaluation';
import { takeRows } from '@sinew/learning';
import type { RecordingInfo } from '@sinew/signal';
import { cohortOf } from '../adaptation/cohort.js';
import { walkAdaptPart } from '../adaptation/walk.js';
import { withControlSettings } from '../control/choose-settings.js';
import { pacedStepsOf, type StreamSources, testStreams } from '../control/stream-test.js';
import { examplesWithTransitions } from '../control/transitions.js';
import { withoutUnlearnt } from '../control/unlearnt.js';
import type { Experiment } from '../experiments/experiment.js';
import { rankFeatures, testFeatureCounts, viewOfFeatures } from '../experiments/best-features.js';
import type { FoldReport, TestedSegment } from '../experiments/fold-report.js';
import { keptMovements } from '../experiments/movements.js';
import type { PlannedFold, SegmentUnit } from '../experiments/plan.js';
import { type FoldTables, needsSignals, type SegmentedSignal, treatFold } from '../experiments/treated-fold.js';
import { tune } from '../experiments/tune.js';
import type { FeatureTable } from '../front-end/feature-table.js';
import type { Model } from '../model/model.js';
import type { ClassAnswers } from '../tasks/classification.js';
import { withCombinedGestures } from '../tasks/combined-gestures.js';
import { taskOf } from '../tasks/registry.js';
import type { TargetReader, TargetSources } from '../tasks/task.js';
import { fitModel } from './fit.js';
import type { Example } from './training-set.js';

export interface FoldOutcome {
  readonly model: Model;
  readonly report: FoldReport;
}

export interface FoldData
  extends Pick<RecordingInfo, 'acquisition' | 'restLabel'>, Pick<TargetSources, 'targetsOf'>, StreamSources {
  readonly synthetic: boolean;
  /** An experiment reads the one or the other, as `needsSignals` says. */
  readonly tableOf: (source: number) => FeatureTable;
  readonly recordingOf: (source: number) => SegmentedSignal;
}

type Windows = Example & Pick<TestedSegment, 'source' | 'startsMs' | 'endsMs'> & Pick<FeatureTable, 'verdicts'>;

/** Tunes and fits on the training part, and only then reads the test part. */
export async function runFold(experiment: Experiment, planned: PlannedFold, data: FoldData): Promise<FoldOutcome> {
  const { seed, search, split } = experiment;
  const { acquisition, restLabel, synthetic } = data;
  const fold = withoutUnlearnt(experiment, planned, restLabel);
  const task = taskOf(experiment);
  const units = [...fold.train, ...fold.test];
  const reader = task.openTargets?.(experiment, { units, restLabel, targetsOf: data.targetsOf });
  const tables: FoldTables = needsSignals(experiment) ? treatFold(experiment, fold, data.recordingOf) : data;
  const read = (part: 'train' | 'adapt' | 'test' | 'others'): Windows[] => {
    const segments = fold[part].map((unit) => windowsOf(unit, tables.tableOf(unit.source, part === 'test')));
    const dealt = fold.windows ? dealWindows(segments, fold.windows, part === 'test') : segments;
    return reader && part !== 'adapt' ? dealt.map((windows) => withTargets(windows, reader)) : dealt;
  };
  const warnings = new Set<string>();
  const examples: Example[] =
    experiment.transitions && !fold.windows
      ? await examplesWithTransitions(experiment, fold.train, data.recordingOf, tables.treatment)
      : read('train');
  const whole = {
    name: fold.name,
    acquisition,
    restLabel,
    synthetic,
    seed,
    treatment: tables.treatment,
    columns: tables.tableOf(fold.train[0].source, false).columns,
    targets: reader?.targets,
    examples: experiment.adaptation ? examples.sort((a, b) => compareNatural(a.recording, b.recording)) : examples,
    // Under other splits the adapt part belongs to later days or to single wearers, so the fit must not see it.
    unlabelled: split.test ? read('adapt').map(({ features }) => features) : [],
    cohort: experiment.adaptation?.base ? cohortOf(fold.train) : undefined,
    others: experiment.treatmentTransfer ? [] : read('others'),
    warn: (warning: string) => warnings.add(warning),
  };
  if (experiment.combine) whole.examples = withCombinedGestures(experiment.combine, whole);
  const isKept = keptMovements(experiment, whole);
  const input = { ...whole, examples: whole.examples.filter(isKept) };
  const tuned = search ? await tune(experiment, search, input) : undefined;
  const pipeline = await withControlSettings(tuned?.pipeline ?? experiment, input);
  const fit = await fitModel(pipeline, input, task.trainingSetOf(input));
  const { model } = fit;

  const isFinalFit = fold.test.length === 0 && !split.chronological;
  const scored = { test: ['test'], train: ['train'], all: ['train', 'test'] } as const;
  const parts = isFinalFit ? [] : scored[split.score ?? 'test'];
  const tests = parts.flatMap(read).filter((unit) => unit.features.rows > 0 && isKept(unit));
  const walk =
    pipeline.adaptation && fold.adapt.length > 0
      ? walkAdaptPart(model, { adapt: read('adapt'), test: tests }, experiment)
      : undefined;
  const counts = tests.length > 0 ? experiment.report.featureCounts : [];
  const ranked = fold.keepsModel || counts.length > 0 ? rankFeatures(fit) : undefined;
  const modelsBySource = new Map(tests.map((windows) => [windows.source, walk?.models.get(windows)]));
  const report = {
    name: fold.name,
    subject: fold.subject,
    restLabel,
    tested: tests.map((windows) => {
      const { features, verdicts, values: _, ...unit } = windows;
      const table = (walk?.models.get(windows) ?? model).estimate(features, verdicts);
      const extras = {
        ...(split.forward && { step: unit[split.forward.by] }),
        ...(walk && { rightBeforeAdapting: countRight(model, windows) }),
      };
      return { ...unit, ...extras, ...task.answersOf(model.data, table, windows) } as Omit<Windows, 'features'> &
        ClassAnswers;
    }),
    streamed: await testStreams(experiment, planned, (source) => modelsBySource.get(source) ?? model, {
      wholeRecordingOf: data.wholeRecordingOf,
      segmentsIn: (source) => tables.tableOf(source, true).firstRows.length - 1,
    }),
    pacedSteps: fold.keepsModel ? pacedStepsOf(model.data) : undefined,
    tuning: tuned?.tuning,
    findings: walk?.findings,
    features: ranked && fold.keepsModel ? viewOfFeatures(ranked, model.data.labels) : undefined,
    featureCounts: ranked && counts.length > 0 ? await testFeatureCounts(fit, ranked, tests, { counts, seed }) : [],
    // After the feature counts, whose fits may warn too.
    warnings: [...warnings],
  };
  return { model: walk?.last ?? model, report };
}

function countRight(model: Model, { features, verdicts, label }: Windows): number {
  const table = model.estimate(features, verdicts);
  return Array.from({ length: table.rows }).filter((_, row) => model.data.labels[bestColumn(table, row)] === label)
    .length;
}

function windowsOf(unit: SegmentUnit, { values, firstRows, startsMs, endsMs, verdicts }: FeatureTable): Windows {
  const [start, end] = [firstRows[unit.segment], firstRows[unit.segment + 1]];
  const times = { startsMs: startsMs.subarray(start, end), endsMs: endsMs.subarray(start, end) };
  return { ...unit, ...times, features: sliceRows(values, start, end), verdicts: verdicts?.slice(start, end) };
}

/** One side of a shuffle of all the segments' windows. */
function dealWindows(
  segments: readonly Windows[],
  draw: NonNullable<PlannedFold['windows']>,
  isTest: boolean,
): Windows[] {
  const sides = deal(
    segments.flatMap(({ label, features }) => Array<string>(features.rows).fill(label)),
    draw,
  );
  let next = 0;
  return segments.map((windows) => keepRows(windows, () => sides[next++] === isTest));
}

/** Leaves out the windows in which a target is not known. */
function withTargets(windows: Windows, reader: TargetReader): Windows {
  const values = reader.read(windows);
  const known = { ...windows, values };
  return values.data.every(Number.isFinite)
    ? known
    : keepRows(known, (row) => rowOf(values, row).every(Number.isFinite));
}

function keepRows(
  { features, values, startsMs, endsMs, verdicts, ...unit }: Windows,
  isKept: (row: number) => boolean,
): Windows {
  const rows = [...startsMs.keys()].filter(isKept);
  return {
    ...unit,
    features: takeRows(features, rows),
    values: values && takeRows(values, rows),
    verdicts: verdicts && rows.map((row) => verdicts[row]),
    startsMs: Float64Array.from(rows, (row) => startsMs[row]),
    endsMs: Float64Array.from(rows, (row) => endsMs[row]),
  };
}
