import { sliceRows, stackRows } from '@sinew/core';
import { deal } from '@sinew/evaluation';
import type { RecordingInfo } from '@sinew/signal';
import { fitAndAdapt } from '../adaptation/adapt.js';
import type { Experiment } from '../experiments/experiment.js';
import { rankFeatures, testFeatureCounts, viewOfFeatures } from '../experiments/best-features.js';
import type { FoldReport, TestedSegment } from '../experiments/fold-report.js';
import { keptMovements } from '../experiments/movements.js';
import type { PlannedFold, SegmentUnit } from '../experiments/plan.js';
import { type FoldTables, needsSignals, type SegmentedSignal, treatFold } from '../experiments/treated-fold.js';
import { tune } from '../experiments/tune.js';
import type { FeatureTable } from '../front-end/feature-table.js';
import type { Example } from './fit.js';
import type { Model } from '../model/model.js';

export interface FoldOutcome {
  readonly model: Model;
  readonly report: FoldReport;
}

export interface FoldData extends Pick<RecordingInfo, 'acquisition' | 'restLabel'> {
  readonly synthetic: boolean;
  /** An experiment reads the one or the other, as `needsSignals` says. */
  readonly tableOf: (source: number) => FeatureTable;
  readonly recordingOf: (source: number) => SegmentedSignal;
}

type Windows = Example & Pick<TestedSegment, 'source' | 'startsMs' | 'endsMs'> & Pick<FeatureTable, 'verdicts'>;

/** Tunes and fits on the training part, and only then reads the test part. */
export async function runFold(experiment: Experiment, fold: PlannedFold, data: FoldData): Promise<FoldOutcome> {
  const { seed, search, split } = experiment;
  const { acquisition, restLabel, synthetic } = data;
  const tables: FoldTables = needsSignals(experiment) ? treatFold(experiment, fold, data.recordingOf) : data;
  const read = (part: 'train' | 'adapt' | 'test' | 'others'): Windows[] => {
    const segments = fold[part].map((unit) => windowsOf(unit, tables.tableOf(unit.source, part === 'test')));
    return fold.windows ? dealWindows(segments, fold.windows, part === 'test') : segments;
  };
  const whole = {
    name: fold.name,
    acquisition,
    restLabel,
    synthetic,
    seed,
    treatment: tables.treatment,
    columns: tables.tableOf(fold.train[0].source, false).columns,
    examples: read('train'),
    unlabelled: read('adapt').map(({ features }) => features),
    others: read('others'),
  };
  const isKept = keptMovements(experiment, whole);
  const input = { ...whole, examples: whole.examples.filter(isKept) };
  const tuned = search ? await tune(experiment, search, input) : undefined;
  const fit = await fitAndAdapt(tuned?.pipeline ?? experiment, input);
  const { model } = fit;

  const isFinalFit = fold.test.length === 0 && !split.chronological;
  const scored = { test: ['test'], train: ['train'], all: ['train', 'test'] } as const;
  const parts = isFinalFit ? [] : scored[split.score ?? 'test'];
  const tests = parts.flatMap(read).filter((unit) => unit.features.rows > 0 && isKept(unit));
  const counts = tests.length > 0 ? experiment.report.featureCounts : [];
  const ranked = fold.keepsModel || counts.length > 0 ? rankFeatures(fit) : undefined;
  const { labels } = model.data;
  const report = {
    name: fold.name,
    subject: fold.subject,
    restLabel,
    tested: tests.map(({ features, verdicts, ...unit }) => ({
      ...unit,
      labels,
      probabilities: model.classify(features, verdicts),
    })),
    tuning: tuned?.tuning,
    adaptation: fit.finding,
    features: ranked && fold.keepsModel ? viewOfFeatures(ranked, labels) : undefined,
    featureCounts: ranked && counts.length > 0 ? await testFeatureCounts(fit, ranked, tests, { counts, seed }) : [],
  };
  return { model, report };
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
  return segments.map(({ features, startsMs, endsMs, verdicts, ...unit }) => {
    const rows = [...startsMs.keys()].filter(() => sides[next++] === isTest);
    const kept = rows.map((row) => sliceRows(features, row, row + 1));
    return {
      ...unit,
      features: stackRows(kept, features.columns),
      verdicts: verdicts && rows.map((row) => verdicts[row]),
      startsMs: Float64Array.from(rows, (row) => startsMs[row]),
      endsMs: Float64Array.from(rows, (row) => endsMs[row]),
    };
  });
}
