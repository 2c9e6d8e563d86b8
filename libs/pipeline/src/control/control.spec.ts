import { createMatrix, Random } from '@sinew/core';
import { simulateRecordings } from '@sinew/signal';
import { ActionController, actionsSchema } from '../actions/index.js';
import { resolveExperiment } from '../experiments/experiment.js';
import { runExperiment } from '../experiments/in-memory.js';
import { FrontEnd } from '../front-end/front-end.js';
import { Model } from '../model/model.js';
import { decoderOf } from './commands.js';
import { withDecoys } from './decoys.js';
import { withGainJitter } from './gain-jitter.js';
import { chooseTemperature } from './temperature.js';
import { examplesWithTransitions } from './transitions.js';

const recordings = simulateRecordings({
  subjects: 1,
  channels: 4,
  gestures: ['fist', 'open', 'flexion'],
  holdMs: 1500,
});
const split = { train: { session: ['1'] }, test: { session: ['2'] } };
/** LDA keeps the tests quick. It is too stiff for jittered gains and decoys. */
const QUICK = { preset: 'control', classifier: 'lda', gainJitter: 0, decoys: 0, split };
const experimentWith = (keys) => resolveExperiment({ ...QUICK, ...keys }, 'test');

describe('the control preset', () => {
  it('chooses its settings without the test part, and keeps them in the model file', async () => {
    const reversed = { ...recordings[1], samples: recordings[1].samples.map((channel) => channel.toReversed()) };
    const { models, commands } = await runExperiment(experimentWith({}), recordings);
    const other = await runExperiment(experimentWith({}), [recordings[0], reversed]);
    const bytes = models[0].model.toBytes();
    expect(Buffer.compare(bytes, other.models[0].model.toBytes())).toBe(0);
    const { pipeline } = (await Model.fromBytes(bytes, 'model')).data;
    expect(pipeline).toMatchObject({ temperature: expect.any(Number), decoder: { power: expect.any(Number) } });
    expect(commands).toMatchObject({ movements: 9, missedMovements: 0 });
    expect(commands.points.find(({ pace }) => pace === 1)).toMatchObject({
      right: commands.right,
      step: pipeline.decoder,
    });
  });

  it.each([[{ treatment: 'guard' }], [{ adaptation: {} }]])('combines with %j', async (keys) => {
    const { models, commands } = await runExperiment(experimentWith(keys), recordings);
    expect(decoderOf(models[0].model.data)).toBeDefined();
    expect(commands.missedMovements).toBe(0);
    expect(commands.right).toBeGreaterThan(0.75);
  });

  it('takes the default settings where one repetition leaves nothing to validate on', async () => {
    const one = { train: { session: ['1'], repetition: ['1'] }, test: { session: ['2'] } };
    const { models } = await runExperiment(experimentWith({ split: one }), recordings);
    expect(models[0].model.data.pipeline).toMatchObject({ temperature: 1, decoder: { power: 0.6 } });
  });

  it('keeps an unlearnt movement out of the model, and scores rest as right for it', async () => {
    const { models, commands } = await runExperiment(experimentWith({ unlearnt: ['open'] }), recordings);
    expect(models[0].model.data.labels).toEqual(['fist', 'flexion', 'rest']);
    expect(commands).toMatchObject({ movements: 6, unlearntAtRest: expect.any(Number) });
    await expect(runExperiment(experimentWith({ unlearnt: ['opn'] }), recordings)).rejects.toThrow('no movement "opn"');
  });

  it('is refused for regression', () => {
    expect(() => resolveExperiment({ task: 'regression', decoder: {}, split }, 'test')).toThrow('for classification');
  });
});

describe('training on transitions', () => {
  /** The segments are 1 s of rest and 1.5 s of movement in turn. */
  const endsOf = async (chosen, keys, recording = { ...recordings[0], segments: recordings[0].labels }) => {
    const units = chosen.map((segment) => ({ source: 0, segment, label: recording.segments[segment].label }));
    const examples = await examplesWithTransitions(experimentWith(keys), units, () => recording, undefined);
    return examples.map(({ endsMs }) => [endsMs[0], endsMs.at(-1)]);
  };

  it('spans two training segments, and never reaches into another part', async () => {
    expect(await endsOf([0, 1, 3], { transitions: { realign: false, leadMs: 0 } })).toEqual([
      [200, 1000],
      [1050, 2500],
      [3700, 5000],
    ]);
  });

  it('moves each onset earlier by the lead', async () => {
    expect(await endsOf([0, 1], { transitions: { realign: false, leadMs: 100 } })).toEqual([
      [200, 900],
      [950, 2500],
    ]);
  });

  it('takes back what trimFraction cut', async () => {
    const segments = recordings[0].labels.map((label) => {
      const cut = (label.end - label.start) / 10;
      return { ...label, start: label.start + cut, end: label.end - cut };
    });
    const keys = { transitions: { realign: false, leadMs: 0 }, segments: { from: 'labels', trimFraction: 0.1 } };
    expect(await endsOf([0, 1], keys, { ...recordings[0], segments })).toEqual([
      [200, 1000],
      [1050, 2500],
    ]);
  });

  it('trains on rest until the muscles answer a cue that came 400 ms early', async () => {
    const [rest, movement, ...later] = recordings[0].labels;
    const segments = [{ ...rest, end: 600 }, { ...movement, start: 600 }, ...later];
    const [[, restEndMs], [, movementEndMs]] = await endsOf(
      [0, 1, 2],
      { transitions: { leadMs: 0 } },
      { ...recordings[0], segments },
    );
    expect(Math.abs(restEndMs - 1000)).toBeLessThanOrEqual(100);
    expect(movementEndMs).toBeGreaterThan(2450);
  });
});

it('jitters each feature as a change of gain would', () => {
  const spec = experimentWith({
    features: ['MAV', { type: 'WL', log: true }, 'ZC', 'VAR'],
    transforms: [],
    gainJitter: 0.4,
  });
  const { acquisition } = recordings[0];
  const { columns } = new FrontEnd(spec, acquisition);
  const features = createMatrix(1, columns.length);
  features.data.fill(1);
  const { data } = withGainJitter(spec, acquisition, { features, columns }, 1).features;
  const [gain, logWl, crossings, variance] = [0, 4, 8, 12].map((column) => data[column]);
  expect(gain).not.toBe(data[1]);
  expect([logWl, crossings, variance]).toEqual([
    expect.closeTo(1 + Math.log(gain), 5),
    1,
    expect.closeTo(gain ** 2, 5),
  ]);
});

it('makes decoys of movements alone, with every channel moved, and labels them as rest', () => {
  const { acquisition } = recordings[0];
  const { columns } = new FrontEnd(experimentWith({ features: ['MAV'], transforms: [] }), acquisition);
  const movement = [1, 2, 3, 4];
  const features = { rows: 3, columns: 4, data: Float32Array.from([0, 0, 0, 0, ...movement, ...movement]) };
  const none = new Int32Array(3);
  const groups = { subject: none, session: none, repetition: none };
  const training = { features, columns, labels: Int32Array.of(1, 0, 0), classes: 2, groups };
  const grown = withDecoys(training, { share: 0.5, rest: 1, acquisition, seed: 1 });
  const decoy = [...grown.features.data.subarray(12)];
  expect([...grown.labels]).toEqual([1, 0, 0, 1]);
  expect(decoy.toSorted()).toEqual(movement);
  expect(decoy.filter((value, channel) => value === movement[channel])).toEqual([]);
  expect(withDecoys(training, { share: 0.5, rest: -1, acquisition, seed: 1 })).toBe(training);
});

it('finds the temperature of probabilities that were made twice too sure', () => {
  const random = new Random(1);
  const chances = Array.from({ length: 4000 }, () => random.uniform(0.05, 0.95));
  const squared = chances.flatMap((p) => [p ** 2, (1 - p) ** 2].map((value) => value / (p ** 2 + (1 - p) ** 2)));
  const classes = chances.map((p) => Number(random.uniform(0, 1) > p));
  expect(chooseTemperature({ rows: 4000, columns: 2, data: Float32Array.from(squared) }, classes)).toBe(2);
});

describe("a device's steps", () => {
  const decoder = { power: 2, changeProbability: 0.05, startAbove: 0.9, stopBelow: 0.3 };
  const model = { labels: ['fist', 'rest'], restLabel: 'rest', decoder };
  const fist = { endMs: 0, label: 'fist', confidence: 1, probabilities: [1, 0] };
  const open = (settings) => {
    const controller = new ActionController(actionsSchema.parse(settings), recordings[0].acquisition);
    controller.useModel(model);
    return controller;
  };

  it("are the model's decoder by default, but stay as they are where they were written out", () => {
    expect(open({}).follow(fist, 'rest').gesture).toBe('fist');
    expect(open({ steps: ['reject', 'vote'] }).follow(fist, 'rest').gesture).toBe('');
  });

  it('keep a grip when a new version takes over, and drop it after a fall to rest', () => {
    const controller = open({});
    controller.follow(fist, 'rest');
    controller.useModel({ ...model, decoder: { ...decoder, power: 0.1 } });
    expect(controller.follow(fist, 'rest').gesture).toBe('fist');
    controller.rest('signal-stopped');
    expect(controller.follow(fist, 'rest').gesture).toBe('');
  });
});
