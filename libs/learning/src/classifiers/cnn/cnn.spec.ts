import { Random, rowOf } from '@sinew/core';
import { expectClose } from '@sinew/core/testing';
import { accuracyOf } from '../../numerics/probabilities.js';
import { fitClassifier, tableOf } from '../../testing/tables.js';
import { loadCnn } from './cnn.js';
import { patchesOf, shapeOf } from './shape.js';
import { openTensorFlow } from './tensorflow.js';
import { Trainer } from './trainer.js';

const LENGTH = 28;
const SMALL = { type: 'cnn', filters: 6, units: 8, batchSize: 16, learningRate: 0.03, backend: 'wasm' };

/** Two channels of equal power in both classes. The first is a slow tone in one class and a fast tone in the other. */
function tones(rows: number, seed: number, gain = 1) {
  const random = new Random(seed);
  const labels = Array.from({ length: rows }, (_, row) => row % 2);
  const windows = labels.map((label) => {
    const phase = random.uniform(0, 2 * Math.PI);
    const tone = Array.from(
      { length: LENGTH },
      (_, t) => Math.sin(phase + t * (label ? 2.2 : 0.5)) + 0.2 * random.normal(),
    );
    return [...tone, ...tone.map(() => random.normal())].map((value) => gain * value);
  });
  const table = tableOf(windows, labels);
  return { ...table, columns: table.columns.map((column, j) => ({ ...column, channels: [Math.floor(j / LENGTH)] })) };
}

it("trains and predicts one network, which is that of TensorFlow's own convolutions, and frees its tensors", async () => {
  const [tf, table] = [await openTensorFlow('wasm'), tones(3, 1)];
  const [shape, before] = [shapeOf(table, 5), tf.memory().numTensors];
  const levels = { means: new Float64Array(2), scales: Float64Array.of(1, 1) };
  const patches = patchesOf(
    [0, 1, 2].map((row) => ({ ...levels, samples: rowOf(table.features, row) })),
    shape,
  );
  const trainer = new Trainer(tf, shape, { filters: 4, units: 6, classes: 2 }, new Random(1));
  trainer.descend(3, 0.05, () => ({ patches, labels: [0, 1, 0] }));
  const [first, second, last] = trainer.layers();

  const expected = tf.tidy(() => {
    const signal = tf.transpose(tf.tensor3d(table.features.data, [3, 2, LENGTH]), [0, 2, 1]);
    const filtered = tf.conv1d(signal, tf.tensor3d(first.weights.slice(0, 40), [5, 2, 4]), 1, 'valid');
    const pooled = tf.mean(tf.reshape(tf.relu(tf.add(filtered, first.weights.slice(40))), [3, 8, 3, 4]), 2);
    const hidden = tf.conv1d(tf.log(tf.add(pooled, 0.01)), tf.tensor3d(second.weights, [3, 4, 6]), 1, 'valid');
    const mean = tf.mean(tf.relu(tf.add(hidden, second.biases)), 1);
    return [...tf.softmax(tf.add(tf.matMul(mean, tf.tensor2d(last.weights, [6, 2])), last.biases)).dataSync()];
  });
  expectClose(
    tf.tidy(() => [...tf.softmax(trainer.scoresOf(patches)).dataSync()]),
    expected,
    { absolute: 1e-5 },
  );
  expectClose(loadCnn({ shape, levels, layers: trainer.layers() }).predict(table.features).data, expected, {
    absolute: 1e-5,
  });
  trainer[Symbol.dispose]();
  expect(tf.memory().numTensors).toBe(before);
});

it("learns a tone's pitch from other subjects at another gain, where one step on its own windows cannot", async () => {
  const [own, test] = [{ ...tones(4, 1), others: tones(200, 2, 50) }, tones(100, 3)];
  const accuracyAfter = async (pretrainSteps) =>
    accuracyOf((await fitClassifier({ ...SMALL, steps: 1, pretrainSteps }, own)).predict(test.features), test.labels);
  expect(await accuracyAfter(60)).toBeGreaterThan(0.95);
  expect(await accuracyAfter(0)).toBeLessThan(0.8);
});

it('says what to change when it is given features, or a back end that is not installed', async () => {
  const table = tones(4, 1);
  const columns = table.columns.with(0, { name: 'MAV emg1', feature: 'MAV', channels: [0] });
  await expect(fitClassifier(SMALL, { ...table, columns })).rejects.toThrow(
    /given "MAV emg1". Set "features: \[RAW\]"/,
  );
  await expect(fitClassifier({ ...SMALL, backend: 'node' }, table)).rejects.toThrow(
    /tfjs-node does not run.*choose wasm/,
  );
});
