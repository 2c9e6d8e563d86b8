import { type Acquisition, fastestRateOf, type Segment, toSamples } from '@sinew/signal';
import { FrontEnd } from '../front-end/front-end.js';
import type { Experiment } from './experiment.js';
import { planExperiment, type SegmentUnit, sourcesOf } from './plan.js';
import { needsSignals } from './treated-fold.js';

const VALUE_BYTES = Float32Array.BYTES_PER_ELEMENT;
/** A table has a window's start and end beside its values. */
const TIMES_BYTES = 2 * Float64Array.BYTES_PER_ELEMENT;
/** For each window: its labels and groups, or its prediction. */
const BOOKKEEPING_BYTES = 300;
/** The training rows are stacked once, and the transforms or the estimator make about one more copy. */
const TRAINING_COPIES = 2;

/** What a run will hold, as far as that follows from its windows. Estimators that need much besides are not foreseen. */
export interface RunSize {
  /** For its largest fold, beyond what a process needs to start. */
  readonly memoryBytes: number;
  /** In that fold's tables. */
  readonly windows: number;
  readonly columns: number;
  /** Of the feature tables that it stores. */
  readonly tableBytes: number;
}

interface FoldCounts {
  /** In each recording that the fold reads, whether it uses them or not. */
  readonly windows: readonly number[];
  readonly trainingWindows: number;
}

/** The size of a run, from its recordings' segments alone. */
export function sizeOfRun(experiment: Experiment, recordings: Parameters<typeof planExperiment>[1]): RunSize {
  const folds = planExperiment(experiment, recordings);
  const frontEnds = new Map<string, FrontEnd>();
  const tables = new Map<number, { frontEnd: FrontEnd; windows: number[] }>();
  for (const source of new Set(folds.flatMap(sourcesOf))) {
    const { acquisition, segments } = recordings[source];
    const key = JSON.stringify(acquisition);
    const frontEnd = frontEnds.get(key) ?? new FrontEnd(experiment, acquisition);
    frontEnds.set(key, frontEnd);
    tables.set(source, { frontEnd, windows: segments.map((segment) => windowsIn(segment, frontEnd, acquisition)) });
  }
  const windowsOfUnit = ({ source, segment }: SegmentUnit): number => tables.get(source)?.windows[segment] ?? 0;
  const sizes = folds.map((fold) =>
    sizeOfFold(experiment, tables.get(fold.train[0].source)?.frontEnd.columns.length ?? 0, {
      windows: sourcesOf(fold).map((source) => sum(tables.get(source)?.windows ?? [])),
      trainingWindows: sum([...fold.train, ...fold.adapt, ...fold.others].map(windowsOfUnit)),
    }),
  );
  const stored = [...tables.values()].map(
    ({ frontEnd, windows }) => sum(windows) * rowBytesOf(frontEnd.columns.length),
  );
  const largest = sizes.reduce((a, b) => (b.memoryBytes > a.memoryBytes ? b : a));
  return { ...largest, tableBytes: needsSignals(experiment) ? 0 : sum(stored) };
}

/** The most that `sizeOfRun` could give for this much signal, without a look at the recordings. */
export function boundOfRun(experiment: Experiment, acquisition: Acquisition, durationMs: number): RunSize {
  const frontEnd = new FrontEnd(experiment, acquisition);
  const end = toSamples(durationMs, fastestRateOf(acquisition));
  const windows = windowsIn({ start: 0, end }, frontEnd, acquisition);
  return sizeOfFold(experiment, frontEnd.columns.length, { windows: [windows], trainingWindows: windows });
}

function sizeOfFold(experiment: Experiment, columns: number, counts: FoldCounts): RunSize {
  const windows = sum(counts.windows);
  const tableBytes = windows * rowBytesOf(columns);
  // A table is held twice while it is read from its file.
  const readingBytes = counts.windows.reduce((most, rows) => Math.max(most, rows), 0) * rowBytesOf(columns);
  const trainingBytes = TRAINING_COPIES * counts.trainingWindows * columns * VALUE_BYTES;
  const memoryBytes = tableBytes + readingBytes + trainingBytes + windows * BOOKKEEPING_BYTES;
  return { memoryBytes, windows, columns, tableBytes: needsSignals(experiment) ? 0 : tableBytes };
}

function windowsIn(
  { start, end }: Pick<Segment, 'start' | 'end'>,
  frontEnd: FrontEnd,
  acquisition: Acquisition,
): number {
  const scale = frontEnd.sampleRateHz / fastestRateOf(acquisition);
  return frontEnd.windowsOf(Math.round(start * scale), Math.round(end * scale)).count;
}

function rowBytesOf(columns: number): number {
  return columns * VALUE_BYTES + TIMES_BYTES;
}

function sum(values: readonly number[]): number {
  return values.reduce((total, value) => total + value, 0);
}
