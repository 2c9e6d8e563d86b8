import { existsSync, mkdirSync, mkdtempDisposableSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { bestColumn, distinct, Random, sliceRows, stackRows } from '@sinew/core';
import { loadDataset } from '@sinew/formats';
import { classifiers, type TrainingSet } from '@sinew/learning';
import { resolveExperiment, tabulate } from '@sinew/pipeline';
import { type Recording, simulateRecordings } from '@sinew/signal';
import { runPeer } from './python.ts';
import { REAL_DATA } from './real-data.ts';

export const REAL = join(REAL_DATA, '3dc.zip');

export interface Tables {
  readonly name: string;
  readonly train: TrainingSet;
  readonly test: TrainingSet;
}

export interface Trial {
  readonly fitMs: number;
  readonly predictMs: number;
  readonly accuracy: number;
}

/** For each subject of 3DC, 100 features a window. Where those recordings are missing, one synthetic subject. */
export async function loadTables(stepMs: number): Promise<Tables[]> {
  const isReal = existsSync(REAL);
  if (!isReal) console.error(`${REAL} is not there, so the table is synthetic.`);
  const recordings = isReal ? (await loadDataset(REAL)).recordings : simulateRecordings({ subjects: 1, channels: 10 });
  const spec = resolveExperiment(
    {
      preset: 'hudgins-lda',
      filters: [{ type: 'highpass', cutoffHz: 20 }],
      window: { lengthMs: 250, stepMs },
      features: ['TDAR', { type: 'RMS', log: true }, { type: 'WL', log: true }],
      split: { test: { session: 'test' } },
    },
    'the benchmark',
  );
  const names = distinct(recordings.flatMap(({ labels }) => labels.map(({ label }) => label)));
  const setOf = (part: readonly Recording[]): TrainingSet => {
    const tables = part.map((recording) => tabulate(spec, recording, recording.labels));
    const segments = tables.flatMap(({ values, firstRows }, source) =>
      part[source].labels.map(({ label }, at) => ({
        label,
        rows: sliceRows(values, firstRows[at], firstRows[at + 1]),
      })),
    );
    const labels = Int32Array.from(
      segments.flatMap(({ label, rows }) => Array<number>(rows.rows).fill(names.indexOf(label))),
    );
    const [{ columns }, none] = [tables[0], new Int32Array(labels.length)];
    const features = stackRows(
      segments.map(({ rows }) => rows),
      columns.length,
    );
    return {
      features,
      columns,
      labels,
      classes: names.length,
      groups: { subject: none, session: none, repetition: none },
    };
  };
  return [...Map.groupBy(recordings, ({ subject }) => subject)].map(([subject, own]) => {
    const isTest = ({ session }: Recording): boolean => session === (isReal ? 'test' : '2');
    const name = isReal ? `3DC subject ${subject}` : 'synthetic';
    return { name, train: setOf(own.filter((recording) => !isTest(recording))), test: setOf(own.filter(isTest)) };
  });
}

/** Processor time, of every thread, which other load on the machine disturbs less than it does the clock. */
export function cpuMs(): number {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1000;
}

/** A trial for each seed. Fitting includes loading, and predicting includes choosing each row's class. */
export async function runOurs({ train, test }: Tables, written: unknown, runs: number): Promise<Trial[]> {
  const spec = classifiers.schema.parse(written);
  const [classifier, trials] = [classifiers.get(spec.type), [] as Trial[]];
  for (let seed = 0; seed < runs; seed++) {
    const began = cpuMs();
    const fitted = await classifier.load(await classifier.fit(train, spec, new Random(seed)));
    const fittedAt = cpuMs();
    const probabilities = fitted.predict(test.features);
    let right = 0;
    for (let row = 0; row < test.labels.length; row++)
      right += Number(bestColumn(probabilities, row) === test.labels[row]);
    trials.push({
      fitMs: fittedAt - began,
      predictMs: cpuMs() - fittedAt,
      accuracy: right / test.labels.length,
    });
  }
  return trials;
}

/** The same for each model of peers/learning.py that `runs` names, on one table after another. */
export function runScikit(all: readonly Tables[], runs: Record<string, number>): Record<string, Trial[]> {
  using scratch = mkdtempDisposableSync(join(tmpdir(), 'sinew-'));
  const folders = all.map((tables, at) => {
    const folder = join(scratch.path, String(at));
    mkdirSync(folder);
    for (const part of ['train', 'test'] as const) {
      writeFileSync(join(folder, `${part}.features`), tables[part].features.data);
      writeFileSync(join(folder, `${part}.labels`), tables[part].labels);
    }
    return folder;
  });
  return runPeer('learning.py', ['sklearn'], [JSON.stringify(runs), ...folders]) as Record<string, Trial[]>;
}
