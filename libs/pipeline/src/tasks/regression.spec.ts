import { Random } from '@sinew/core';
import { simulateRecordings, sliceSignal } from '@sinew/signal';
import { resolveExperiment } from '../experiments/experiment.js';
import { runExperiment } from '../experiments/in-memory.js';
import { resolveRuns } from '../experiments/sweep.js';
import { Model } from '../model/model.js';

const simulated = simulateRecordings({
  subjects: 1,
  channels: 4,
  gestures: ['fist', 'open'],
  holdMs: 600,
  restMs: 400,
});
const base = { preset: 'linear-regression', split: { train: { session: 1 }, test: { session: 2 } } };
const axes = { grip: ['fist', 'open'] };
const run = (keys, recordings = simulated) =>
  runExperiment(resolveExperiment({ ...base, ...keys }, 'test'), recordings);

/** The recordings, with a target "force" at a tenth of the signal's rate. */
function withForce(valueAt) {
  return simulated.map((recording) => {
    const { acquisition, samples, labels } = recording;
    const force = Float32Array.from({ length: samples[0].length / 10 }, (_, i) =>
      valueAt(labels.find(({ start, end }) => start <= 10 * i && 10 * i < end)?.label, i),
    );
    const channels = [{ name: 'force', unit: 'N', sampleRateHz: acquisition.channels[0].sampleRateHz / 10 }];
    return { ...recording, targets: { channels, samples: [force] } };
  });
}
const gripping = (label) => (label === 'fist' ? 40 : 2);

describe('regression', () => {
  it('learns an axis from labels, and its saved model streams what it predicts', async () => {
    const { r2, targets, models } = await run({ axes });
    expect(r2).toBeGreaterThan(0.7);
    expect(targets.map(({ target }) => target)).toEqual(['grip']);
    const model = await Model.fromBytes(models[0].model.toBytes(), 'model');
    expect(model.data.targets).toEqual([{ name: 'grip', unit: '', min: -1, max: 1, rest: 0 }]);
    const signal = sliceSignal(simulated[1].samples, 0, 2000);
    const runner = model.openStream();
    const streamed = [0, 333, 1200].flatMap((start, at, all) =>
      runner.push(sliceSignal(signal, start, all[at + 1] ?? 2000)),
    );
    expect(streamed).toEqual(model.predict(signal));
  });

  it('learns a recorded target at its own rate, and leaves out windows that end in its gaps', async () => {
    const whole = await run({}, withForce(gripping));
    expect(whole.r2).toBeGreaterThan(0.7);
    expect(whole.models[0].model.data.targets).toEqual([{ name: 'force', unit: 'N', min: 2, max: 40, rest: 2 }]);
    const holed = await run(
      {},
      withForce((label, i) => (i % 100 < 50 ? NaN : gripping(label))),
    );
    expect(holed.testWindows).toBeLessThan(0.7 * whole.testWindows);
  });

  it("takes a window's target at its last sample", async () => {
    const clock = withForce((_, i) => i);
    const { targets } = (await run({}, clock)).models[0].model.data;
    // The first window ends at 200 ms, and at 100 Hz the last sample before that is number 19.
    expect(targets[0].min).toBe(19);
  });

  it('cannot share a sweep with classification', () => {
    const sweep = { preset: ['hudgins-lda', 'linear-regression'] };
    expect(() => resolveRuns({ split: base.split, sweep }, 'test')).toThrow('are of different tasks');
  });

  it('finds nothing in shuffled targets', async () => {
    const random = new Random('shuffled');
    expect(
      (
        await run(
          {},
          withForce(() => random.uniform(0, 1)),
        )
      ).r2,
    ).toBeLessThan(0.02);
  });

  it('searches by a metric of which less is better', async () => {
    const search = { space: { 'regressor.alpha': [1e7, 1] }, metric: 'rmse' };
    const { tuning } = await run({ axes, regressor: 'ridge', search });
    expect(tuning[0].trials.map(({ settings }) => settings['regressor.alpha'])).toEqual([1, 1e7]);
  });

  it.each([
    ['no targets', {}, simulated, 'has no targets'],
    ['a missing target', { targets: ['froce'] }, withForce(gripping), 'has no target "froce"'],
    ['a constant target', {}, withForce(() => 3), 'the target "force" is 3 throughout'],
    ['a target of gaps', {}, withForce(() => NaN), 'the target "force" is all gaps'],
    ['an unknown movement', { axes: { grip: ['fist', 'opne'] } }, simulated, 'no segment has the label "opne"'],
    ['a movement on no axis', { axes: { grip: ['fist'] } }, simulated, 'no axis moves under open'],
  ])('refuses %s by name', async (_, keys, recordings, message) => {
    await expect(run(keys, recordings)).rejects.toThrow(message);
  });

  it.each([
    [{ classifier: 'lda' }, 'classifier: regression takes a regressor'],
    [{ transforms: ['relieff'] }, '"relieff" ranks features by classes'],
    [{ task: 'regression', preset: 'hudgins-lda' }, '"hudgins-lda" is for classification'],
    [{ preset: 'hudgins-lda', axes }, 'axes: this key is for regression'],
    [{ search: { space: { 'regressor.type': ['ridge'] }, metric: 'accuracy' } }, 'is not a metric of this task'],
  ])('refuses the keys %j', (keys, message) => {
    expect(() => resolveExperiment({ ...base, ...keys }, 'test')).toThrow(message);
  });
});
