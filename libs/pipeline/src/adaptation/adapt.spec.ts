import { joinSignals, SimulatedArm } from '@sinew/signal';
import { resolveExperiment } from '../experiments/experiment.js';
import { runExperiment } from '../experiments/in-memory.js';
import { Model } from '../model/model.js';
import { moveModel } from './adapt.js';

const GESTURES = ['fist', 'open', 'flexion', 'pinch'];
const EVEN = [1, 2].flatMap(() =>
  GESTURES.flatMap((gesture) => [
    ['rest', 0.5],
    [gesture, 1.5],
  ]),
);
const MOSTLY_REST = [
  ['rest', 8],
  ['fist', 4],
  ['rest', 7],
  ['open', 1.5],
  ['rest', 1],
  ['pinch', 1],
];
const SPLIT = { train: { session: 'train' }, adapt: { session: 'adapt' }, test: { session: 'test' } };

/** A synthetic recording of `holds`, each a label and its seconds. */
function record(session, holds, { turn = 0, change = (signal) => signal, layout = 'ring' } = {}) {
  const arm = new SimulatedArm({ session, sampleRateHz: 200 });
  // The simulator turns its electrodes, which takes the pattern toward the lower channels.
  arm.turn = -turn;
  let end = 0;
  const labels = holds.map(([label, seconds]) => ({ label, repetition: '1', start: end, end: (end += 200 * seconds) }));
  const chunks = holds.map(([label, seconds]) => arm.next(label, 200 * seconds));
  const [acquisition, samples] = [{ ...arm.acquisition, layout: layout || undefined }, change(joinSignals(chunks, 8))];
  return { path: session, subject: '1', session, acquisition, labels, restLabel: 'rest', samples };
}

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
  ['one-gesture', { turn: 2 }, MOSTLY_REST.slice(0, 3)],
])('changes nothing where the outcome is %s', async (outcome, move, holds) => {
  const [adaptive, plain] = [await run(move, holds), await run(move, holds, { adaptation: null })];
  expect(adaptive.finding.outcome).toBe(outcome);
  expect({ ...adaptive.model.data.states, kept: undefined }).toEqual(plain.model.data.states);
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

it('asks for COV', () => {
  expect(() => resolveExperiment({ preset: 'hudgins-lda', adaptation: {}, split: SPLIT }, 'file')).toThrow(
    'file, features: adaptation reads COV.',
  );
});
