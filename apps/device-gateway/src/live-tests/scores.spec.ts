import { LiveTrial } from '@sinew/contracts';
import { scoreTest, scoreTrial } from './scores.js';

const settings = { width: 0.2, dwellMs: 1000, limitMs: 6000 };
const score = (kind, target, points) =>
  scoreTrial(
    { kind, settings },
    LiveTrial.create({ target, positions: points.flat(), timesMs: points.map((_, at) => 5000 + 1000 * at) }),
    'trial 1',
  );
const along = (...xs) => xs.map((x) => [x, 0]);

it('times a movement until its last entry, and counts the overshoot before it', () => {
  // log2(0.6 / 0.2 + 1) is 2 bits, in 4 s. The path is 0.9 out and 0.3 back.
  const trial = score('target', [0.6, 0], along(0, 0.3, 0.6, 0.9, 0.6, 0.6));
  expect(trial).toMatchObject({ completionMs: 4000, overshoots: 1 });
  expect(trial.throughput).toBeCloseTo(0.5);
  expect(trial.pathEfficiency).toBeCloseTo(0.5);
  const late = score('target', [0.6, 0], along(0, 0, 0, 0, 0, 0, 0.6, 0.6));
  expect(scoreTest([trial, late])).toMatchObject({ completionRate: 0.5, completionMs: 4000, overshoots: 0.5 });
});

it('takes a corner for inside a posture, but outside a disc', () => {
  const corner = [0.59, 0.59];
  expect(score('achievement', [0.5, 0.5], [[0, 0], corner, corner]).completionMs).toBe(1000);
  expect(score('target', [0.5, 0.5], [[0, 0], corner, corner]).completionMs).toBeUndefined();
});

it('refuses a trajectory that cannot be scored', () => {
  expect(() => score('target', [0.6, 0], along(0.6, 0.6))).toThrow('begins inside');
  expect(() => score('target', [0.6], along(0, 0.6))).toThrow('a position on each axis');
  expect(() => score('target', [0.6, 0], along(0, NaN))).toThrow('not finite');
});
