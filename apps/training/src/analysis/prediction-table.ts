import { setImmediate } from 'node:timers/promises';
import { distinct } from '@sinew/core';
import type { TableColumn } from '@sinew/formats';
import type { FoldReport, Task } from '@sinew/pipeline';
import type { RunReport } from '../runs/run-report.js';

type Folds = () => AsyncIterable<FoldReport>;

interface TestWindow extends ReturnType<Task['windowOf']> {
  readonly fold: string;
  readonly segment: FoldReport['tested'][number];
  readonly row: number;
}

const BATCH_ROWS = 8192;

/** A row for each window of each fold, which are the windows that the scores count. It holds one fold at a time. */
export async function* predictionBatches(
  { recordings, targets, task }: RunReport & { readonly task: Task },
  readFold: (position: number) => Promise<FoldReport>,
): AsyncGenerator<TableColumn[]> {
  const positions = [...new Set(recordings.flatMap(({ folds }) => folds))].sort((a, b) => a - b);
  async function* folds(): AsyncGenerator<FoldReport> {
    for (const position of positions) yield await readFold(position);
  }
  const paths = new Map(recordings.map(({ source, path }) => [source, path]));
  const labels = targets ? [] : await labelsOf(folds);
  for await (const windows of windowBatches(folds, task)) {
    yield [
      ...windowColumns(windows, paths),
      ...(targets ? valueColumns(windows, targets) : classColumns(windows, labels)),
    ];
    // Other calls get their turn, however fast the reader is.
    await setImmediate();
  }
}

/** Folds may have learnt different labels. */
async function labelsOf(folds: Folds): Promise<string[]> {
  let known: string[] = [];
  for await (const { tested } of folds()) known = distinct([...known, ...tested.flatMap(({ labels }) => labels)]);
  return known;
}

async function* windowBatches(folds: Folds, task: Task): AsyncGenerator<TestWindow[]> {
  let batch: TestWindow[] = [];
  for await (const { name, tested } of folds()) {
    for (const segment of tested) {
      for (const row of segment.startsMs.keys()) {
        if (batch.length === BATCH_ROWS) {
          yield batch;
          batch = [];
        }
        batch.push({ fold: name, segment, row, ...task.windowOf(segment, row) });
      }
    }
  }
  yield batch;
}

function windowColumns(windows: readonly TestWindow[], paths: ReadonlyMap<number, string>): TableColumn[] {
  return [
    ...(['subject', 'session', 'repetition'] as const).map((name) => ({
      name,
      values: windows.map(({ segment }) => segment[name]),
    })),
    { name: 'recording', values: windows.map(({ segment }) => paths.get(segment.source) ?? '') },
    { name: 'fold', values: windows.map(({ fold }) => fold) },
    { name: 'startMs', values: windows.map(({ segment, row }) => segment.startsMs[row]) },
    { name: 'endMs', values: windows.map(({ segment, row }) => segment.endsMs[row]) },
    { name: 'label', values: windows.map(({ actual }) => actual) },
  ];
}

/** A model gives probability 0 to a label that it never saw. */
function classColumns(windows: readonly TestWindow[], labels: readonly string[]): TableColumn[] {
  const probabilitiesOf = (label: string): Float32Array =>
    Float32Array.from(windows, ({ segment, row }) => {
      const { data, columns } = segment.probabilities;
      const column = segment.labels.indexOf(label);
      return column < 0 ? 0 : data[row * columns + column];
    });
  return [
    { name: 'predicted', values: windows.map(({ predicted }) => predicted) },
    ...labels.map((label) => ({ name: `p_${label}`, values: probabilitiesOf(label) })),
  ];
}

function valueColumns(windows: readonly TestWindow[], targets: readonly { readonly target: string }[]): TableColumn[] {
  return targets.flatMap(({ target }, at) => [
    { name: `actual_${target}`, values: Float32Array.from(windows, ({ actualValues }) => actualValues[at]) },
    { name: `predicted_${target}`, values: Float32Array.from(windows, ({ predictedValues }) => predictedValues[at]) },
  ]);
}
