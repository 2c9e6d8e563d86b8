// Each regressor's processor time and R² beside its equivalent's in scikit-learn, on one synthetic subject.
import { mkdtempDisposableSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createMatrix, type Matrix, Random } from '@sinew/core';
import { summarizeRegression } from '@sinew/evaluation';
import { regressors, type TrainingSet } from '@sinew/learning';
import { resolveExperiment, tabulate } from '@sinew/pipeline';
import { type Recording, simulateRecordings } from '@sinew/signal';
import { cpuMs } from '../support/learning.ts';
import { row, type Row } from '../support/measure.ts';
import { runPeer } from '../support/python.ts';

/** The name of a model in peers/regression.py, and our settings for it. */
const CASES = Object.entries({
  LinearRegression: { type: 'least-squares' },
  Ridge: { type: 'ridge' },
  'Nystroem and Ridge': { type: 'kernel-ridge' },
  SVR: { type: 'svr' },
  KNeighborsRegressor: { type: 'knn' },
  RandomForestRegressor: { type: 'random-forest', trees: 30 },
  ExtraTreesRegressor: { type: 'extra-trees', trees: 30 },
  GradientBoostingRegressor: { type: 'gradient-boosting' },
  MLPRegressor: { type: 'mlp', epochs: 30, patience: 30 },
});

const SPEC = resolveExperiment({ task: 'regression', split: { test: { session: 2 } } }, 'the benchmark');

function setOf(recording: Recording): TrainingSet & { targets: Matrix } {
  const { values: features, columns, endsMs } = tabulate(SPEC, recording, recording.labels);
  const { samples = [] } = recording.targets ?? {};
  const targets = createMatrix(features.rows, samples.length);
  // The simulator's rate is 1 kHz, so milliseconds count samples.
  endsMs.forEach((endMs, at) =>
    targets.data.set(
      samples.map((own) => own[endMs - 1]),
      at * samples.length,
    ),
  );
  const none = new Int32Array(features.rows);
  return {
    features,
    columns,
    targets,
    labels: none,
    classes: 1,
    groups: { subject: none, session: none, repetition: none },
  };
}

export default async function suite(): Promise<Row[]> {
  const [train, test] = simulateRecordings({ subjects: 1, repetitions: 12, continuous: true }).map(setOf);
  using scratch = mkdtempDisposableSync(join(tmpdir(), 'sinew-'));
  for (const [part, { features, targets }] of Object.entries({ train, test })) {
    writeFileSync(join(scratch.path, `${part}.features`), features.data);
    writeFileSync(join(scratch.path, `${part}.targets`), targets.data);
  }
  const shape = [train.features.columns, train.targets.columns].map(String);
  const peers = runPeer('regression.py', ['sklearn'], [scratch.path, ...shape]) as Record<
    string,
    { ms: number; r2: number }
  >;

  const rows: Row[] = [];
  for (const [name, written] of CASES) {
    const regressor = regressors.get(written.type);
    const began = cpuMs();
    const fitted = await regressor.load(await regressor.fit(train, regressors.schema.parse(written), new Random(1)));
    const predicted = fitted.predict(test.features);
    const ms = cpuMs() - began;
    const unit = { subject: '1', session: '2', repetition: '1', targets: ['wrist', 'grip'] };
    const { r2 } = summarizeRegression([{ ...unit, actual: test.targets, predicted }]);
    rows.push(row(written.type, ms, `scikit-learn's ${name}`, peers[name].ms, { r2, peerR2: peers[name].r2 }));
  }
  return rows;
}
