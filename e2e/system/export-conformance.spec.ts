// Every method that has an emitter, built under the sanitizers and compared with Sinew's own runner.
import { existsSync } from 'node:fs';
import { exportableMethods, exportAsC } from '@sinew/codegen';
import { expectClose, sharedPath } from '@sinew/core/testing';
import { Steering } from '@sinew/devices';
import { loadDataset } from '@sinew/formats';
import { classifiers, regressors, transforms } from '@sinew/learning';
import { commandsOf, resolveExperiment, runExperiment } from '@sinew/pipeline';
import { joinSignals, simulateRecordings, sliceSignal } from '@sinew/signal';
import { runOnCortexM4 } from '../../bench/embedded/cortex-m4.js';
import { runAsC } from '../support/exported-c.js';
import { itWith } from '../support/programs.js';

const REAL = sharedPath('data', '3dc.zip');
const isReal = existsSync(REAL);
if (!isReal) process.stderr.write(`${REAL} is not there, so the exported C is checked on synthetic signal.\n`);

const methods = exportableMethods();
const session = isReal ? 'test' : '2';
const highpass = { type: 'highpass', cutoffHz: 20 };
let recordings, signal, labels;

beforeAll(async () => {
  const all = isReal ? (await loadDataset(REAL)).recordings : simulateRecordings({ subjects: 1, channels: 10 });
  const own = all.filter(({ subject }) => subject === all[0].subject);
  // Of the real recordings, which hold one movement each, one repetition trains and another tests.
  recordings = own.filter((recording) => !isReal || recording.labels[0].repetition === '0');
  const tested = recordings.filter((recording) => recording.session === session);
  signal = sliceSignal(
    joinSignals(
      tested.map(({ samples }) => samples),
      10,
    ),
    0,
    55_000,
  );
  labels = [...new Set(tested.flatMap((recording) => recording.labels.map(({ label }) => label)))];
});

async function fit(keys) {
  const base = { preset: 'hudgins-lda', window: { lengthMs: 100, stepMs: 50 }, split: { test: { session } } };
  return (await runExperiment(resolveExperiment({ ...base, ...keys }, 'test'), recordings)).models[0].model;
}

const shareOf = (rows, holds) => rows.filter(holds).length / rows.length;

function expectSameDecisions(model, samples = signal) {
  const expected = model.predict(samples);
  const rows = runAsC(model, samples);
  const commands = commandsOf(model.data, expected);
  const isClose = (row, at) => row.outputs.every((p, k) => Math.abs(p - expected[at].probabilities[k]) < 0.01);
  expect(rows).toHaveLength(expected.length);
  expect(shareOf(rows, (row, at) => row.label === expected[at].label)).toBeGreaterThanOrEqual(0.999);
  expect(shareOf(rows, (row, at) => row.gesture === commands[at])).toBeGreaterThanOrEqual(0.999);
  expect(shareOf(rows, isClose)).toBeGreaterThan(0.99);
  return rows;
}

/** Methods that share the schema of their state share an emitter, so the first of each such family stands for it. */
const firstOfEachState = (registry, names) =>
  names.filter((name) => names.find((other) => registry.get(other).state === registry.get(name).state) === name);

describe('filters and features', () => {
  async function expectSameFeatures(keys) {
    const model = await fit({ ...keys, classifier: { type: 'lda', shrinkage: 0.2 } });
    const runner = model.openStream();
    runner.push(signal);
    const { columns, data } = runner.features;
    const rows = expectSameDecisions(model);
    const wrong = [...Array(columns).keys()].filter((j) => {
      const typical = rows.reduce((sum, _, at) => sum + Math.abs(data[at * columns + j]), 0) / rows.length;
      const isClose = ({ features }, at) =>
        Math.abs(features[j] - data[at * columns + j]) <= 1e-3 * (Math.abs(features[j]) + typical);
      return shareOf(rows, isClose) < 0.995;
    });
    expect(wrong).toEqual([]);
  }

  itWith('gcc', 'every feature has its values', () =>
    expectSameFeatures({ filters: [highpass], window: { lengthMs: 50, stepMs: 50 }, features: methods.features }),
  );

  itWith('gcc', 'so have their options, with windows that lie apart', () =>
    expectSameFeatures({
      window: { lengthMs: 41, stepMs: 53 },
      features: [
        ...['ZC', 'SSC', 'WAMP', 'MYOP'].map((type) => ({ type, threshold: isReal ? 20 : 0.02 })),
        { type: 'KURT', sample: true, excess: true },
        { type: 'MAVSLP', parts: 4 },
        { type: 'TDAR', kind: 'emg' },
        { type: 'HISTORY', log: true, spansMs: [10, 130] },
        { type: 'COV', bands: [[1, 30]] },
      ],
    }),
  );

  itWith('gcc', 'every filter has its output', () => {
    const options = { lowpass: { cutoffHz: 400 }, highpass, bandpass: { lowHz: 10, highHz: 450 } };
    const more = { notch: { frequencyHz: 60, harmonics: 1, kind: 'emg' }, envelope: { cutoffHz: 100 } };
    const filters = methods.filters.map((type) => ({ type, ...options[type], ...more[type] }));
    return expectSameFeatures({ filters, features: [{ type: 'MAV', log: true }, 'MEAN'] });
  });
});

describe('transforms', () => {
  itWith('gcc', 'all give the same decisions', async () => {
    const chain = ['floor-logs', { type: 'reduce-channels', mostChannels: 6 }, 'tangent', 'standardize'];
    const all = [...chain, { type: 'chi-square', keep: 40 }, { type: 'pca', components: 12 }];
    const stateOf = (step) => transforms.get(step.type ?? step).state;
    expect(methods.transforms.filter((name) => !all.map(stateOf).includes(stateOf(name)))).toEqual([]);
    const features = [
      { type: 'COV', bands: [[20, 150]] },
      { type: 'WL', log: true },
    ];
    expectSameDecisions(await fit({ filters: [highpass], features, transforms: all }));
  });
});

describe('classifiers', () => {
  const small = { blend: { trees: 5, hiddenUnits: 16 }, adaboost: { trees: 8 }, 'random-subspace': { copies: 4 } };
  const voters = ['logistic', { type: 'random-forest', trees: 5 }, { type: 'extra-trees', trees: 5 }];
  const variants = [
    { type: 'svm', kernel: 'polynomial', multiclass: 'one-against-all' },
    { type: 'svm', kernel: 'linear' },
    { type: 'adaboost', algorithm: 'm2', trees: 5 },
    ...['relu', 'tanh', 'sigmoid'].map((activation) => ({ type: 'mlp', hidden: [12, 8], activation, epochs: 30 })),
  ];
  const cases = [
    ...firstOfEachState(classifiers, methods.classifiers).map((type) => ({
      type,
      ...small[type],
      ...(type === 'soft-voting' && { members: voters, weights: [1, 2, 0.7] }),
    })),
    { type: 'soft-voting', members: variants },
  ];
  for (const classifier of cases) {
    const name = classifier.members === variants ? 'their other kernels and activations' : classifier.type;
    itWith(
      'gcc',
      `${name}: the same labels and commands`,
      async () => void expectSameDecisions(await fit({ classifier })),
    );
  }

  itWith('gcc', 'a temperature and a Bayesian decoder give the same commands', async () => {
    const rows = expectSameDecisions(await fit({ temperature: 2, decoder: { power: 0.5 } }));
    expect(new Set(rows.map(({ gesture }) => gesture)).size).toBeGreaterThan(3);
  });
});

describe('regressors', () => {
  const cases = [
    'ridge',
    { type: 'gradient-boosting', trees: 10 },
    {
      type: 'average',
      members: [
        { type: 'mlp', hidden: [8], epochs: 10 },
        { type: 'extra-trees', trees: 3 },
      ],
    },
  ];

  it('each emitter has a case', () => {
    const covered = cases.map((spec) => regressors.get(spec.type ?? spec).state);
    expect(methods.regressors.filter((name) => !covered.includes(regressors.get(name).state))).toEqual([]);
  });

  for (const regressor of cases) {
    itWith('gcc', `${regressor.type ?? regressor}: the same values and positions`, async () => {
      const moving = labels.filter((label) => label !== recordings[0].restLabel);
      const axes = Object.fromEntries(moving.map((label, at) => [`axis ${at}`, [label]]));
      const model = await fit({ preset: 'linear-regression', regressor, axes });
      const steering = new Steering(model.data.targets);
      const expected = model.predict(signal);
      const rows = runAsC(model, signal);
      expect(rows).toHaveLength(expected.length);
      expected.forEach(({ values, endMs }, at) => {
        const positions = steering.follow(values, endMs) ?? Object.entries(steering.restPose);
        expectClose(rows[at].outputs, values, { absolute: 1e-3 });
        expectClose(
          rows[at].positions,
          positions.map(([, position]) => position),
          { absolute: 0.011 },
        );
      });
    });
  }
});

describe('the preset embedded, at 10 channels and 1 kHz', () => {
  let model;
  beforeAll(async () => {
    model = await fit({ preset: 'embedded', filters: [highpass], window: { lengthMs: 250, stepMs: 25 } });
  });

  itWith('gcc', 'gives the same decisions, also on a flat signal', () => {
    const flat = signal.map((channel) => new Float32Array(400).fill(channel[0]));
    expectSameDecisions(model, joinSignals([flat, sliceSignal(signal, 0, 6000)], 10));
  });

  itWith('qemu-system-arm', 'gives the same labels on a Cortex-M4F, within the sizes that it states', () => {
    const { files, footprint } = exportAsC(model, 'model');
    const samples = sliceSignal(signal, 3000, 7000);
    const { passedSelfTest, labels: found, flashBytes, ramBytes } = runOnCortexM4(files, samples);
    expect(passedSelfTest).toBe(true);
    expect(found.map((label) => model.data.labels[label])).toEqual(model.predict(samples).map(({ label }) => label));
    expect(flashBytes).toBeLessThanOrEqual(footprint.flashBytes);
    expect(ramBytes).toBeLessThanOrEqual(footprint.ramBytes);
    expect(footprint.flashBytes).toBeLessThanOrEqual(256_000);
    expect(footprint.ramBytes).toBeLessThanOrEqual(64_000);
  });
});
