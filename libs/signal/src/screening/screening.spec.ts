import { Random } from '@sinew/core';
import { expectClose } from '@sinew/core/testing';
import fc from 'fast-check';
import { BehaviourWatch } from './behaviour.js';
import { contrastOf } from './levels.js';
import { screen, Screener } from './screener.js';
import { findSuspects } from './suspects.js';

const RATE = 200;
const series = (make: (i: number) => number, length = 600) => Float32Array.from({ length }, (_, i) => make(i));
const behaviourOf = (values: ArrayLike<number>) => new BehaviourWatch(RATE).add(values).behaviour;

describe('a column', () => {
  it.each<[string, string, (i: number, random: Random) => number]>([
    ['a jittered clock', 'clock', (i, random) => i + random.uniform(0, 0.9)],
    ['a clock whose stamps arrive out of order', 'clock', (i, random) => i + 0.7 * random.normal()],
    ['a clock that stamps packets', 'clock', (i) => 1.5 * Math.floor(i / 8)],
    ['a paused clock', 'clock', (i) => i + (i > 40 ? 9000 : 0)],
    ['a packet counter', 'counter', (i) => (i + 100) % 256],
    ['a counter that loses packets', 'counter', (i) => (i + 3 * Math.floor(i / 70)) % 256],
    ['a count of four', 'counter', (i) => i % 4],
    ['labels', 'class', (i) => [0, 3, 0, 1, 2, 0][Math.floor(i / 100)]],
    ['one pulse', 'trigger', (i) => Number(i === 50)],
    ['coded pulses', 'trigger', (i) => (i % 200 < 5 ? 1 + Math.floor(i / 200) : 0)],
    ['a square wave', 'trigger', (i) => Number(i % 10 < 5)],
    ['the last bit of a dead channel', 'flicker', (_, random) => Number(random.uniform() < 0.1)],
    ['noise', 'signal', (_, random) => random.normal()],
    ['quiet 8-bit EMG', 'signal', (_, random) => Math.round(0.8 * random.normal())],
    ['EMG on a steep drift', 'signal', (i, random) => i / 10 + random.normal()],
    ['a smooth force', 'signal', (i) => Math.sin(i / 60) ** 2],
    ['a quantised force', 'signal', (i) => Math.round(40 * Math.sin(i / 100) ** 2)],
  ])('of %s is a %s, in any scale', (_, expected, make) => {
    const scales = fc.constantFrom(-1e-6, 0.013, 3.3, -250, 1e7);
    fc.assert(
      fc.property(fc.nat(), scales, fc.integer({ min: -50, max: 50 }), (seed, scale, offset) => {
        const random = new Random(seed);
        // A counter is known by its wrap only where it counts up or by even steps.
        const signed = _.includes('loses') ? Math.abs(scale) : scale;
        expect(behaviourOf(series((i) => signed * (make(i, random) + offset)))).toBe(expected);
      }),
      { numRuns: 10 },
    );
  });

  it('is judged past its gaps, and not on a few samples', () => {
    expect(behaviourOf(series((i) => (i % 3 ? 7 : NaN)))).toBe('constant');
    expect(behaviourOf([1, 2, 3])).toBe('unknown');
  });
});

function recordingOf(path: string, label: string, samples: Float32Array[], signal = 'raw') {
  const channels = samples.map((_, c) => ({ name: `ch${c + 1}`, kind: 'emg', unit: '', sampleRateHz: RATE }));
  const labels = [{ start: 0, end: samples[0].length, label, repetition: '1' }];
  return { path, subject: '1', session: '1', acquisition: { channels, signal }, labels, samples } as Parameters<
    typeof screen
  >[0];
}

it('gives the level and the variance of each label, however the samples are cut', () => {
  const values = series((i) => 1e4 + (i < 320 ? 2 : -3) + (i % 2 ? 1 : -1), 640);
  const screener = new Screener(recordingOf('', '', [values]).acquisition);
  for (let at = 0; at < 640; at += 37) screener.add([values.subarray(at, at + 37)]);
  const segments = [0, 160, 320].map((start) => ({ start, end: start + 160, label: start === 160 ? 'b' : 'a' }));
  const [a, b] = screener.finish(segments).labels;
  expectClose([...a.levels[0], ...b.levels[0]], [2, 9999.5, 12.5, 1, 0, 1, 10_002, 0, 1, 0], { absolute: 1e-9 });
});

it("bounds the chance that SciPy's analysis of variance gives", () => {
  // scipy.stats.f_oneway([1, 2, 3], [11, 12, 13]) gives F = 150 and p = 0.000255.
  const { explained, chance, gap } = contrastOf([
    [3, 2, 2, 1, 0],
    [3, 12, 2, 1, 0],
  ]) ?? { explained: 0, chance: 0, gap: 0 };
  expectClose([explained, gap], [150 / 154, 10]);
  expect(chance).toBeGreaterThan(0.000255);
  expect(chance).toBeLessThan(0.00255);
});

describe('a data set', () => {
  function judge(make: (label: number, file: number, random: Random) => (i: number) => number, signal?: string) {
    const recordings = Array.from({ length: 18 }, (_, file) => {
      const label = Math.floor(file / 6);
      const recording = recordingOf(
        `${file}.csv`,
        String(label),
        [series(make(label, file, new Random(file)))],
        signal,
      );
      return { ...recording, screening: screen(recording) };
    });
    return findSuspects(recordings).map(({ kind, isRefused }) => `${kind}${isRefused ? ', refused' : ''}`);
  }

  it.each<[string, string[], Parameters<typeof judge>[0], string?]>([
    ['a label in every row', ['class, refused'], (label) => () => label],
    ['a number for each file', ['class, refused'], (_, file) => () => file],
    ['a label under noise', ['level, refused'], (label, _, random) => () => label + random.normal()],
    [
      'pulses whose rate is the label',
      ['class, refused'],
      (label, _, random) => () => Number(random.uniform() < 0.1 + 0.1 * label),
    ],
    [
      'a rectified signal that is declared raw',
      ['level, refused'],
      (label, _, random) => () => Math.abs((1 + label) * random.normal()),
    ],
    [
      'an analog trigger',
      ['level, refused'],
      (label, _, random) => (i) => 5 * Number(label === 1 && i % 100 < 3) + 0.01 * random.normal(),
    ],
    [
      'EMG that clips on one side',
      [],
      (label, _, random) => () => Math.min(1, (label === 2 ? 1 : 0.1) * random.normal()),
    ],
    ['an envelope', [], (label, _, random) => () => Math.abs((1 + label) * random.normal()), 'envelope'],
    [
      'a baseline that drifts through the labels in turn',
      ['drift'],
      (_, file, random) => (i) => file + i / 600 + random.normal(),
    ],
    ['an offset for each file', [], (_, file, random) => () => 50 * Math.sin(file * file) + random.normal()],
    ['a dead channel', ['constant'], () => () => 512],
    ['a dead channel that flickers', [], (_, __, random) => () => Number(random.uniform() < 0.05)],
    [
      'a channel that is silent but for one movement',
      [],
      (label, _, random) => () => Math.round(label === 2 ? 9 * random.normal() : 0),
    ],
  ])('with %s gives %j', (_, expected, make, ...signal) =>
    expect(judge(make, ...(signal.filter((one) => typeof one === 'string') as []))).toEqual(expected),
  );
});
