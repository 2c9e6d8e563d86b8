import { Random } from '@sinew/core';
import { expectClose } from '@sinew/core/testing';
import fc from 'fast-check';
import { powerOf } from '../samples.js';
import { ActorCritic, learningSchema } from './actor-critic.js';
import { membershipOf, peaksOf, separate } from './fuzzy-sets.js';
import { rewardOf, scoreOf } from './fuzzy-system.js';
import { DEF, SER, SMR, SNRATIO, SPR, WindowAnalysis } from './window-analysis.js';

const at = (sampleRateHz, more = {}) => ({
  channels: [{ name: 'a', kind: 'emg', unit: '', sampleRateHz }],
  signal: 'raw',
  mainsHz: 50,
  ...more,
});
const analysis = new WindowAnalysis(at(2000));
const random = new Random(1);
const noise = () => new Float32Array(600).map(() => random.normal());
const sine = (hz, amplitude) =>
  new Float32Array(600).map((_, n) => amplitude * Math.sin((2 * Math.PI * hz * n) / 2000 + 1));
const plus = (a, b) => a.map((value, n) => value + b[n]);

describe('the quality features', () => {
  it('have their known values on white noise', () => {
    const states = Array.from({ length: 200 }, () => analysis.stateOf(noise()));
    const meanOf = (feature) => states.reduce((sum, state) => sum + state[feature], 0) / states.length;
    expect(Math.abs(meanOf(SNRATIO))).toBeLessThan(0.2);
    expect(meanOf(DEF)).toBeCloseTo(10 * Math.log10(2 / Math.sqrt(3)), 1);
    expect(Math.abs(meanOf(SER) - 10 * Math.log10(40))).toBeLessThan(0.6);
  });

  it('measure mains that is off its frequency, and motion', () => {
    expect(Math.abs(analysis.stateOf(plus(noise(), sine(50.3, Math.sqrt(200))))[SPR] + 20)).toBeLessThan(0.5);
    expect(analysis.stateOf(plus(noise(), sine(7, 30)))[SMR]).toBeLessThan(0.5);
  });

  it('are not given for a flat or broken window', () => {
    expect([0, NaN].map((value) => analysis.stateOf(new Float32Array(600).fill(value)))).toEqual([
      undefined,
      undefined,
    ]);
  });

  it('refuse a signal that cannot carry them', () => {
    expect(() => new WindowAnalysis(at(200))).toThrow('need raw EMG at 500 Hz or more, not 200 Hz');
    expect(() => new WindowAnalysis(at(2000, { signal: 'envelope' }))).toThrow('not an envelope');
    expect(() => new WindowAnalysis(at(2000, { mainsHz: undefined }))).toThrow('Give mainsHz');
  });
});

it.each([
  ['mains', 49.8],
  ['motion', 4],
  ['ecg', 5],
  ['white', 900],
])('takes %s out of a window, and keeps the muscle', (action, hz) => {
  expect(powerOf(analysis.apply(action, sine(hz, 1)))).toBeLessThan(0.005);
  expect(powerOf(analysis.apply(action, sine(146, 1)))).toBeCloseTo(0.5, 1);
});

describe('the fuzzy reward', () => {
  // Five values have their quartiles at the second and the fourth.
  it.each([
    [[6, 7, 8, 9, 10], [4, 6], 6, 6],
    [[3.5, 5, 6, 7, 8], [3.5, 4], 3.5, 4],
    [[3.2, 3.5, 4, 4.5, 5], [3.2, 3.5, 4], 3.2, 3.5],
    [[2.5, 4.5, 6, 7, 8], [2.5, 3, 4], 3, 4],
    [[1, 2, 3, 4, 5], [1, 2, 3, 4], 2, 3],
  ])('sets the limits and thresholds of %j against 0 to 4', (target, limits, lower, upper) => {
    expect(separate([...target, 0, 1, 2, 3, 4], [0, 0, 0, 0, 0, 1, 1, 1, 1, 1], 0)).toEqual({ limits, lower, upper });
  });

  it('peaks its sets between the limits, with shoulders outside', () => {
    expect(peaksOf([1, 2, 4])).toEqual([0.5, 1.5, 3, 5]);
    fc.assert(
      fc.property(fc.double({ min: -9, max: 9, noNaN: true }), (value) => {
        const peaks = [0.5, 1.5, 3, 5];
        const { set, next } = membershipOf(value, peaks);
        expectClose([(1 - next) * peaks[set] + next * peaks[set + 1]], [Math.max(0.5, Math.min(5, value))]);
      }),
    );
  });

  it('scores by the strongest rule, the lower on a tie, and 0 where none fires', () => {
    const system = { peaks: [[0, 1, 2]], rules: { 0: 2, 1: 5 }, lower: 1, upper: 4 };
    const scores = [0.25, 0.5, 1, 3].map((value) => scoreOf(system, [value]));
    expect(scores).toEqual([1.75, 1.5, 5, 0]);
    expect(scores.map((score) => rewardOf(system, score))).toEqual([0, 0, 5, -10]);
  });
});

it('learns from rewards alone which action suits each state', () => {
  const learner = new ActorCritic(undefined, learningSchema.parse({}), random);
  const stateOf = (kind) => new Float32Array(6).map((_, j) => Number(j === kind) + 0.1 * random.normal());
  for (let step = 0; step < 10_000; step++)
    learner.explore(stateOf(step % 5), (action) => (action === step % 5 ? 5 : -10));
  expect([0, 1, 2, 3, 4].map((kind) => learner.choose(stateOf(kind)).action)).toEqual([0, 1, 2, 3, 4]);
});

it("follows the thesis's rule: the likeliest action, and a step at each window once a return is complete", () => {
  const settings = learningSchema.parse({ exploration: 'greedy', updates: 'sliding', lookAhead: 3, entropy: 0 });
  const learner = new ActorCritic(undefined, settings, random);
  const state = Float32Array.of(1, 0, -1, 0, 1, 0);
  const changes = Array.from({ length: 6 }, () => {
    const before = learner.state.actor.weights.slice();
    learner.explore(state, (action) => {
      expect(action).toBe(learner.choose(state).action);
      return -10;
    });
    return learner.state.actor.weights.some((weight, at) => weight !== before[at]);
  });
  expect(changes).toEqual([false, false, false, true, true, true]);
});
