import fc from 'fast-check';
import { SectionFilter } from './section-filter.js';

/** The difference equation, from the steady state of the first sample. */
function filtered(sections, samples) {
  return sections.reduce((x, [b0, b1, b2, a1, a2]) => {
    const [y, steady] = [[], (x[0] * (b0 + b1 + b2)) / (1 + a1 + a2)];
    x.forEach((value, n) =>
      y.push(
        b0 * value +
          b1 * (x[n - 1] ?? x[0]) +
          b2 * (x[n - 2] ?? x[0]) -
          a1 * (y[n - 1] ?? steady) -
          a2 * (y[n - 2] ?? steady),
      ),
    );
    return y;
  }, Array.from(samples));
}

const tenths = (min, max) => fc.integer({ min, max }).map((value) => value / 10);
const numerators = fc.oneof(fc.tuple(tenths(1, 10), tenths(-10, 10), tenths(-10, 10)), fc.constant([0.5, 0, -0.5]));
const sections = fc
  .tuple(numerators, tenths(0, 9), tenths(0, 31))
  .map(([numerator, radius, angle]) => [...numerator, -2 * radius * Math.cos(angle), radius * radius]);

it('follows the difference equation, on any number of channels and samples', () => {
  const lengths = fc.integer({ min: 1, max: 300 });
  fc.assert(
    fc.property(
      fc.array(sections, { maxLength: 4 }),
      fc.integer({ min: 1, max: 14 }),
      lengths,
      (cascade, channels, length) => {
        const signal = Array.from({ length: channels }, (_, c) =>
          Float32Array.from({ length }, (__, n) => Math.sin(c + n * n)),
        );
        new SectionFilter(cascade).process(signal).forEach((channel, c) => {
          const expected = filtered(cascade, signal[c]);
          expect(
            expected.findIndex((value, n) => !(Math.abs(channel[n] - value) <= 1e-7 * (1 + Math.abs(value)))),
          ).toBe(-1);
        });
      },
    ),
    { numRuns: 40, examples: [[[[1, 1, 0, -0.5, 0]], 7, 8001]] },
  );
});

it('dies away to the same bits however the signal is cut', () => {
  const [cascade, impulse] = [[[0.5, 0, -0.5, 0.9, 0.7]], new Float32Array(5000).fill(1, 1, 2)];
  const [whole] = new SectionFilter(cascade).process([impulse]);
  const filter = new SectionFilter(cascade);
  expect(impulse.map((value) => filter.process([Float32Array.of(value)])[0][0])).toEqual(whole);
  expect(whole.at(-1)).toBe(0);
});
