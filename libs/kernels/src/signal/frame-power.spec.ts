import fc from 'fast-check';
import { framePower } from './frame-power.js';

it('gives the mean square or the variance of each whole frame', () => {
  const values = fc.array(fc.integer({ min: -100, max: 100 }), { maxLength: 60, size: 'max' });
  fc.assert(
    fc.property(values, fc.integer({ min: 1, max: 13 }), fc.boolean(), (x, size, centred) => {
      const power = framePower(Float32Array.from(x), size, centred);
      expect(power).toHaveLength(Math.floor(x.length / size));
      power.forEach((value, f) => {
        const frame = x.slice(f * size, (f + 1) * size);
        const mean = centred ? frame.reduce((a, b) => a + b) / size : 0;
        expect(value).toBeCloseTo(frame.reduce((sum, v) => sum + (v - mean) ** 2, 0) / size, 1);
      });
    }),
  );
});

it('keeps a gap to its own frame, and a large offset out of the variance', () => {
  const x = Float32Array.of(1e6 + 1, 1e6 - 1, 1e6 + 1, 1e6 - 1, 0, NaN, 0, 0, 3, 3, 3, 3);
  expect([...framePower(x, 4, true)]).toEqual([1, NaN, 0]);
});
