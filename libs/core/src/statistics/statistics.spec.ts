import fc from 'fast-check';
import { finiteMean, mean, meanOfKnown, median, quantile, ranksOf, standardDeviation, sum } from './index.js';

const VALUES = [7, 1, 4, 4, 10, 2];

test.each([
  ['linear', [1, 2.5, 6.25, 10]],
  ['hazen', [1, 2, 7, 10]],
  ['lower', [1, 2, 4, 10]],
  ['higher', [1, 4, 7, 10]],
  ['nearest', [1, 2, 7, 10]],
] as const)("the %s quantiles are NumPy's", (method, expected) => {
  expect([0, 0.25, 0.75, 1].map((fraction) => quantile(VALUES, fraction, method))).toEqual(expected);
});

test('the mean, median, deviation and ranks match a hand calculation', () => {
  expect(mean(VALUES)).toBe(28 / 6);
  expect(median([9, 1, 2, 4])).toBe(3);
  expect(standardDeviation(VALUES)).toBeCloseTo(Math.sqrt((186 - 28 ** 2 / 6) / 5), 12);
  expect([...ranksOf(VALUES)]).toEqual([5, 1, 3.5, 3.5, 6, 2]);
});

test('gaps are left out where the name says so, and no values give no number', () => {
  expect(finiteMean([9, 1, NaN, 3, 9], 1, 4)).toBe(2);
  expect(median([NaN, 1, 3, Infinity])).toBe(2);
  expect(meanOfKnown([1, undefined, 3])).toBe(2);
  expect([mean([]), finiteMean([NaN]), median([]), meanOfKnown([undefined])]).toEqual([NaN, NaN, NaN, undefined]);
});

test('ranks add up to those of distinct values, and half the values lie on either side of the median', () => {
  fc.assert(
    fc.property(fc.array(fc.integer({ min: -9, max: 9 }), { minLength: 1 }), (values) => {
      const middle = median(values);
      expect(sum(ranksOf(values))).toBe((values.length * (values.length + 1)) / 2);
      expect(values.filter((value) => value < middle).length).toBeLessThanOrEqual(values.length / 2);
      expect(values.filter((value) => value > middle).length).toBeLessThanOrEqual(values.length / 2);
    }),
  );
});
