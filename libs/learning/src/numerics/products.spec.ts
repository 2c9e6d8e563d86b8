import { Random } from '@sinew/core';
import fc from 'fast-check';
import { eigenOf, identityOf, logDeterminantOf, projected, times, transposed, whitenerOf } from './products.js';

it('gives the eigenvalues and the determinant of a matrix worked by hand', () => {
  const matrix = { rows: 2, columns: 2, data: Float32Array.of(2, 1, 1, 2) };
  expect([...eigenOf(matrix).values]).toEqual([expect.closeTo(3), expect.closeTo(1)]);
  expect(logDeterminantOf(whitenerOf(matrix))).toBeCloseTo(Math.log(3));
});

it('diagonalises and whitens any covariance', () => {
  const property = (size, seed) => {
    const random = new Random(seed);
    const rows = { rows: 40, columns: size, data: new Float32Array(40 * size).map(() => random.normal() / 6) };
    const covariance = times(transposed(rows), rows);
    const { values, vectors } = eigenOf(covariance);
    const identity = [...identityOf(size).data];
    const diagonal = identity.map((one, at) => expect.closeTo(one * values[at % size], 3));
    expect([...projected(covariance, vectors).data]).toEqual(diagonal);
    expect([...projected(covariance, whitenerOf(covariance)).data]).toEqual(
      identity.map((one) => expect.closeTo(one, 3)),
    );
  };
  fc.assert(fc.property(fc.integer({ min: 1, max: 12 }), fc.nat(), property), { numRuns: 20 });
});
