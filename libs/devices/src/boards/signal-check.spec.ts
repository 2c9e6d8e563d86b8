import { Random } from '@sinew/core';
import { SignalCheck } from './signal-check.js';

it('tells hum, silence and saturation from muscle, whatever the offset and drift', () => {
  const random = new Random(1);
  const check = new SignalCheck({ channels: 4, sampleRateHz: 250, fullScale: 1000 });
  const hum = (n) => 100 * Math.sin((2 * Math.PI * 60 * n) / 250);
  check.push(
    Array.from({ length: 250 }, (_, n) => [300 + n + 10 * random.normal(), 300 + n + hum(n), 7, -1000]),
    0,
  );
  expect(check.contacts.map(({ state }) => state)).toEqual(['good', 'hum', 'flat', 'saturated']);
  expect(check.contacts[1].rms).toBeCloseTo(100 / Math.SQRT2, 0);
});

it('measures the rate at which a board samples, and not the one that it was said to have', () => {
  const check = new SignalCheck({ channels: 1, sampleRateHz: 1000 });
  expect(check.rateHz).toBeUndefined();
  for (let step = 0; step < 300; step++)
    check.push(step === 250 ? [{ lost: 40, why: '' }] : Array(40).fill([0]), 50 * step);
  expect(check.rateHz).toBeCloseTo(800, 6);
  expect(check.lostSamples).toBe(40);
});
