import { createMatrix, decodeContainer, encodeContainer, Random } from '@sinew/core';
import type { TrainingSet } from '../estimator.js';
import { classifiers, regressors, transforms } from '../registry.js';

/** Each column reads a channel of its own, unless `channels` says how many they share. */
export function tableOf(rows: readonly (readonly number[])[], labels: readonly number[], channels = Infinity) {
  const features = createMatrix(rows.length, rows[0].length);
  features.data.set(rows.flat());
  const none = new Int32Array(rows.length);
  return {
    features,
    columns: rows[0].map((_, j) => ({ name: `RAW c${j}`, feature: 'RAW', channels: [j % channels] })),
    labels: Int32Array.from(labels),
    classes: Math.max(...labels) + 1,
    groups: { subject: none, session: none, repetition: none.map((_, row) => Math.floor((4 * row) / rows.length)) },
  } satisfies TrainingSet;
}

/** Synthetic rows of unit noise, in which class k is `distance` out along every column j with j % classes = k. */
export function blobs({ rows = 90, columns = 6, classes = 3, distance = 4, seed = 1 } = {}) {
  const random = new Random(seed);
  const labels = Array.from({ length: rows }, (_, row) => row % classes);
  const values = labels.map((label) =>
    Array.from({ length: columns }, (_, j) => random.normal() + (j % classes === label ? distance : 0)),
  );
  return { values, labels };
}

const FORMAT = { kind: 'state', version: 1 };

async function fitAndReload(registry, written, training: TrainingSet, seed: number) {
  const spec = registry.schema.parse(written);
  const method = registry.get(spec.type);
  const bytes = encodeContainer(FORMAT, await method.fit(training, spec, new Random(seed)));
  const state = method.state.parse(decodeContainer(FORMAT, bytes, 'test').content);
  return { ...(await method.load(state)), state, bytes };
}

/** Fits, saves and loads again. */
export const fitClassifier = (written, training: TrainingSet, seed = 1) =>
  fitAndReload(classifiers, written, training, seed);
export const fitRegressor = (written, training: TrainingSet, seed = 1) =>
  fitAndReload(regressors, written, training, seed);
export const fitTransform = (written, training: TrainingSet, seed = 1) =>
  fitAndReload(transforms, written, training, seed);
