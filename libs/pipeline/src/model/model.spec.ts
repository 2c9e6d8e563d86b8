import { simulateRecordings, sliceSignal } from '@sinew/signal';
import fc from 'fast-check';
import { resolveExperiment } from '../experiments/experiment.js';
import { runExperiment } from '../experiments/in-memory.js';
import { Model } from './model.js';

const recordings = simulateRecordings({
  subjects: 1,
  channels: 3,
  gestures: ['fist', 'open'],
  holdMs: 600,
  restMs: 400,
});
const signal = sliceSignal(recordings[1].samples, 0, 1500);

async function modelWith(window) {
  const written = {
    preset: 'hudgins-lda',
    filters: [
      { type: 'highpass', cutoffHz: 20 },
      { type: 'notch', frequencyHz: 50 },
    ],
    window,
    transforms: ['standardize'],
    split: { train: { session: 1 }, test: { session: 2 } },
  };
  return (await runExperiment(resolveExperiment(written, 'test'), recordings)).models[0].model;
}

function streamed(model, samples, sizes) {
  const runner = model.openStream();
  const predictions = [];
  for (let start = 0, next = 0; start < samples[0].length; next++) {
    const end = start + sizes[next % sizes.length];
    predictions.push(...runner.push(sliceSignal(samples, start, end)));
    start = end;
  }
  return predictions;
}

const chunkSizes = fc.array(fc.integer({ min: 0, max: 400 }), { maxLength: 6 }).map((sizes) => [...sizes, 7]);

it.each([
  [{ lengthMs: 200, stepMs: 50 }, 27],
  [{ lengthMs: 101, stepMs: 33 }, 43],
  [{ lengthMs: 50, stepMs: 120 }, 13],
])('streams %j to the very predictions of the whole recording, however it is cut', async (window, count) => {
  const model = await modelWith(window);
  const whole = model.predict(signal);
  expect(whole).toHaveLength(count);
  fc.assert(
    fc.property(chunkSizes, (sizes) => void expect(streamed(model, signal, sizes)).toEqual(whole)),
    { numRuns: 15 },
  );
});

describe('a fitted model', () => {
  let model;
  beforeAll(async () => (model = await modelWith({ lengthMs: 200, stepMs: 50 })));

  it('predicts the same from its file, and saves to the same bytes again', async () => {
    const opened = await Model.fromBytes(model.toBytes(), 'file');
    expect(opened.predict(signal)).toEqual(model.predict(signal));
    expect(Buffer.compare(opened.toBytes(), model.toBytes())).toBe(0);
  });

  it('leaves out the windows that touch a gap, offline and live', () => {
    const gapped = signal.map((channel, c) => (c === 1 ? channel.slice().fill(NaN, 400, 451) : channel));
    const predictions = model.predict(gapped);
    expect(predictions.slice(3, 7).map(({ startMs }) => startMs)).toEqual([150, 200, 500, 550]);
    expect(predictions.every(({ confidence }) => Number.isFinite(confidence))).toBe(true);
    expect(streamed(model, gapped, [25])).toEqual(predictions);
  });

  it('says how a signal differs from what it was trained on', () => {
    const { channels } = model.data.acquisition;
    const given = (change) => () =>
      model.requireFit({ channels: channels.map((channel) => ({ ...channel, ...change })) }, 'a.csv');
    expect(given({ sampleRateHz: 2000 })).toThrow('a.csv: channel 1 runs at 2000 Hz, where the model has 1000 Hz.');
    expect(given({ unit: 'g' })).toThrow('a.csv: channel 1 is in g, where the model has mV.');
    expect(() => model.predict(signal.slice(1))).toThrow('2 channels, where the model has 3.');
  });
});
