import { createMatrix, type Matrix, rowOf } from '@sinew/core';
import type { LabelledRows, TrainingSet } from './estimator.js';

/** 0, 1, … up to, and without, `count`. */
export function range(count: number): Int32Array {
  const numbers = new Int32Array(count);
  for (let at = 0; at < count; at++) numbers[at] = at;
  return numbers;
}

export function takeRows({ columns, data }: Matrix, rows: ArrayLike<number>): Matrix {
  const taken = createMatrix(rows.length, columns);
  for (let at = 0; at < rows.length; at++)
    taken.data.set(data.subarray(rows[at] * columns, (rows[at] + 1) * columns), at * columns);
  return taken;
}

export function takeColumns({ rows, columns, data }: Matrix, chosen: ArrayLike<number>): Matrix {
  const taken = createMatrix(rows, chosen.length);
  for (let row = 0, at = 0; row < rows; row++)
    for (let j = 0; j < chosen.length; j++) taken.data[at++] = data[row * columns + chosen[j]];
  return taken;
}

/** The columns of `parts`, one part beside the other. */
export function joinColumns(parts: readonly Matrix[]): Matrix {
  const joined = createMatrix(
    parts[0].rows,
    parts.reduce((columns, part) => columns + part.columns, 0),
  );
  for (let row = 0, at = 0; row < joined.rows; row++) {
    for (const part of parts) {
      joined.data.set(rowOf(part, row), at);
      at += part.columns;
    }
  }
  return joined;
}

export function takeLabelled({ features, labels, classes }: LabelledRows, rows: ArrayLike<number>): LabelledRows {
  return { features: takeRows(features, rows), labels: Int32Array.from(rows, (row) => labels[row]), classes };
}

/** The rows of each class. */
export function rowsByClass({ labels, classes }: Pick<LabelledRows, 'labels' | 'classes'>): number[][] {
  const rows = Array.from({ length: classes }, (): number[] => []);
  labels.forEach((label, row) => rows[label].push(row));
  return rows;
}

export function classCounts({ labels, classes }: Pick<LabelledRows, 'labels' | 'classes'>): Float64Array {
  const counts = new Float64Array(classes);
  for (const label of labels) counts[label]++;
  return counts;
}

/** At most `most` of the rows, at even steps. */
export function spread(rows: ArrayLike<number>, most: number): number[] {
  const length = Math.min(most, rows.length);
  return Array.from({ length }, (_, at) => rows[Math.floor((at * rows.length) / length)]);
}

/** About `most` rows or fewer, at even steps within each class. Neighbouring windows overlap, so little is lost. */
export function thin(training: Pick<LabelledRows, 'labels' | 'classes'>, most: number): number[] {
  const share = most / training.labels.length;
  return rowsByClass(training)
    .flatMap((rows) => spread(rows, Math.ceil(share * rows.length)))
    .sort((a, b) => a - b);
}

/** Some rows of a training set, with their groups. */
export function takeTraining<Training extends TrainingSet>(training: Training, rows: ArrayLike<number>): Training {
  const take = (values: Int32Array): Int32Array => Int32Array.from(rows, (row) => values[row]);
  const { subject, session, repetition } = training.groups;
  const groups = { subject: take(subject), session: take(session), repetition: take(repetition) };
  return {
    ...training,
    ...takeLabelled(training, rows),
    groups,
    targets: training.targets && takeRows(training.targets, rows),
  };
}

/** A training set with only some of its columns. */
export function narrowTraining(training: TrainingSet, chosen: ArrayLike<number>): TrainingSet {
  const { features, columns, unlabelled, others } = training;
  return {
    ...training,
    features: takeColumns(features, chosen),
    columns: Array.from(chosen, (column) => columns[column]),
    unlabelled: unlabelled && takeColumns(unlabelled, chosen),
    others: others && { ...others, features: takeColumns(others.features, chosen) },
  };
}
