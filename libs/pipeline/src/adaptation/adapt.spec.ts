import { Random, stackRows } from '@sinew/core';
import { examine } from '@sinew/learning';
import { resolveExperiment } from '../experiments/experiment.js';
import { runExperiment } from '../experiments/in-memory.js';
import { Model } from '../model/model.js';
import { tabulate } from '../front-end/feature-table.js';
import { EVEN, GESTURES, record } from '../testing/arm-recordings.js';
import { adaptModel, moveModel, reviewModel } from './adapt.js';

const MOSTLY_REST = [
  ['rest', 8],
  ['fist', 4],
  ['rest', 7],
  ['open', 1.5],
  ['rest', 1],
  ['pinch', 1],
];
const SPLIT = { train: { session: 'train' }, adapt: { session: 'adapt' }, test: { session: 'test' } };

const noise = (signal) =>
  signal.map((channel, c) =>
    channel.map(
      (
        (random) => () =>
          0.3 * random.normal()
      )(new Random(c)),
    ),
  );
const rowsOf = (model, recording) => tabulate(model.data.pipeline, recording, recording.labels).values;

async function run(move, holds = EVEN, keys = {}) {
  const recordings = [
    record('train', EVEN, { layout: move.layout }),
    record('adapt', holds, move),
    record('test', EVEN, move),
  ];
  const written = { preset: 'adaptive', classifier: { type: 'lda', shrinkage: 0.2 }, split: SPLIT, ...keys };
  const { accuracy, adaptation, models } = await runExperiment(resolveExperiment(written, 'test'), recordings);
  return { accuracy, finding: adaptation[0], model: models[0].model };
}

it.each([1, -2, 4])('finds a turn of %d electrodes, and predicts well after it', async (turn) => {
  const { accuracy, finding } = await run({ turn });
  expect(finding).toMatchObject({ outcome: 'moved', turn, flipped: false, gestures: GESTURES.toSorted() });
  expect(accuracy).toBeGreaterThan(0.9);
});

it('names the gestures rightly after a turn that ends between two electrodes', async () => {
  const { accuracy, finding } = await run({ turn: -2.5 });
  expect(Math.abs(finding.turn + 2.5)).toBeLessThanOrEqual(1);
  expect(accuracy).toBeGreaterThan(0.9);
});

it('learns from signal that is mostly rest, uneven and short of a gesture', async () => {
  const { accuracy, finding } = await run({ turn: 2 }, MOSTLY_REST);
  expect(finding.text).toBe(
    'The band has turned by 2 electrodes toward the higher channels, judging by fist, open, pinch.',
  );
  expect(accuracy).toBeGreaterThan(0.85);
  expect((await run({ turn: 2 }, MOSTLY_REST, { adaptation: null })).accuracy).toBeLessThan(0.5);
});

it('finds a band that is upside down, unless told that it cannot be', async () => {
  const move = { change: (signal) => signal.toReversed() };
  const { accuracy, finding } = await run(move);
  expect(finding).toMatchObject({ outcome: 'moved', turn: 0, flipped: true });
  expect(accuracy).toBeGreaterThan(0.9);
  expect((await run(move, EVEN, { adaptation: { flips: false } })).finding.flipped).toBe(false);
});

it("follows a change of the electrodes' gains without a ring", async () => {
  const gains = [2.5, 2, 0.5, 0.4, 0.5, 1, 2, 2.5];
  const move = { layout: '', change: (signal) => signal.map((channel, c) => channel.map((x) => x * gains[c])) };
  const { accuracy, finding } = await run(move);
  expect(finding).toMatchObject({ outcome: 'moved', turn: 0, text: expect.stringContaining('has shifted') });
  expect(accuracy).toBeGreaterThan(0.1 + (await run(move, EVEN, { adaptation: null })).accuracy);
});

it.each([
  ['unmoved', {}, EVEN],
  ['no-activity', { turn: 2 }, [['rest', 20]]],
  ['unfamiliar', { change: noise }, EVEN],
  ['one-gesture', { turn: 2 }, MOSTLY_REST.slice(0, 3)],
])('changes nothing where the outcome is %s', async (outcome, move, holds) => {
  const [adaptive, plain] = [await run(move, holds), await run(move, holds, { adaptation: null })];
  expect(adaptive.finding.outcome).toBe(outcome);
  expect({ ...adaptive.model.data.states, adaptation: undefined }).toEqual(plain.model.data.states);
  expect(adaptive.accuracy).toBe(plain.accuracy);
});

it('never reads the labels of the adapt part', async () => {
  const recordings = ['train', 'adapt', 'test'].map((session) =>
    record(session, EVEN, { turn: session === 'train' ? 0 : 2 }),
  );
  const lying = recordings.with(1, {
    ...recordings[1],
    labels: recordings[1].labels.map((run) => ({ ...run, label: run.label === 'rest' ? 'fist' : 'rest' })),
  });
  const experiment = resolveExperiment({ preset: 'adaptive', classifier: 'lda', split: SPLIT }, 'test');
  const bytesOf = async (given) => Buffer.from((await runExperiment(experiment, given)).models[0].model.toBytes());
  expect((await bytesOf(lying)).equals(await bytesOf(recordings))).toBe(true);
});

it('keeps enough in its file to be fitted for a turn later', async () => {
  const opened = await Model.fromBytes((await run({})).model.toBytes(), 'file');
  const { model } = await moveModel(opened, { turn: 3, flipped: false });
  const { samples } = record('later', [['open', 2]], { turn: 3 });
  expect([opened, model].map((each) => each.predict(samples).at(-1).label === 'open')).toEqual([false, true]);
});

it('finds a turn from one cued gesture and no other signal', async () => {
  const { model } = await run({});
  const features = rowsOf(model, record('later', [['fist', 2]], { turn: 3 }));
  const none = stackRows([], features.columns);
  const adapted = adaptModel(model, none, { cued: [{ label: 'fist', features }] });
  expect(adapted.finding).toMatchObject({ outcome: 'moved', turn: 3, gestures: ['fist'] });
  expect(adapted.model.predict(record('later', [['open', 2]], { turn: 3 }).samples).at(-1).label).toBe('open');
  expect(() => adaptModel(model, none, { cued: [{ label: 'wave', features }] })).toThrow('the model has no "wave"');
});

it('adapts a model that keeps training windows, as those of 0.1.0 do, and examines bare rows', async () => {
  const { model } = await run({}, EVEN, { adaptation: null });
  const recording = record('train', EVEN);
  const { values: features, columns, firstRows } = tabulate(model.data.pipeline, recording, recording.labels);
  const labels = new Int32Array(features.rows);
  recording.labels.forEach(({ label }, at) => labels.fill(model.data.labels.indexOf(label), firstRows[at]));
  const same = new Int32Array(features.rows);
  const kept = { features, labels, groups: { subject: same, session: same, repetition: same }, seed: 1 };
  const pipeline = { ...model.data.pipeline, adaptation: { flips: true } };
  const old = await Model.load({ ...model.data, pipeline, states: { ...model.data.states, kept } }, 'file');
  const turned = rowsOf(old, record('later', EVEN, { turn: 2 }));
  const { finding, refit } = reviewModel(old, turned);
  expect(finding).toMatchObject({ outcome: 'moved', turn: 2 });
  expect((await refit()).model.predict(record('later', [['open', 2]], { turn: 2 }).samples).at(-1).label).toBe('open');

  const unlabelled = { features: turned, probabilities: old.classify(turned), isRing: true, flips: true };
  const found = examine(
    { features, columns, labels, classes: 5 },
    { ...unlabelled, rest: old.data.labels.indexOf('rest') },
  );
  expect([found.turn, found.features().rows]).toEqual([2, features.rows]);
});

it('asks for COV', () => {
  expect(() => resolveExperiment({ preset: 'hudgins-lda', adaptation: {}, split: SPLIT }, 'file')).toThrow(
    'file, features: adaptation reads COV.',
  );
});
