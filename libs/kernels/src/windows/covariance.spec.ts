import fc from 'fast-check';
import { whitenedLogs } from './covariance.js';

const range = (count) => [...Array(count).keys()];
const dot = (a, b) => a.reduce((sum, value, k) => sum + value * b[k], 0);
/** Σ values[k]·uₖ·uₖᵀ, where uₖ is column k of `basis`. */
const compose = (basis, values) =>
  basis.map((a) =>
    basis.map((b) =>
      dot(
        a.map((value, k) => value * values[k]),
        b,
      ),
    ),
  );
const pack = (matrix, factor = 1) =>
  matrix.flatMap((row, i) => row.slice(i).map((value, j) => (j ? factor * value : value)));

/** The identity, turned in some planes. Few turns leave a matrix that splits into blocks. */
function basisOf(size, turns) {
  const rows = range(size).map((i) => range(size).map((j) => Number(i === j)));
  for (const [first, second, degrees] of turns) {
    const [i, j, cosine, sine] = [first % size, second % size, Math.cos(degrees / 57), Math.sin(degrees / 57)];
    if (i !== j)
      for (const row of rows) [row[i], row[j]] = [cosine * row[i] - sine * row[j], sine * row[i] + cosine * row[j]];
  }
  return rows;
}

const turns = fc.array(fc.tuple(fc.nat(99), fc.nat(99), fc.nat(360)), { maxLength: 150, size: 'max' });
/** Eigenvalues up to e⁷ apart, with many ties. */
const matrices = fc.record({
  turns,
  logs: fc.array(fc.integer({ min: -3, max: 4 }), { minLength: 26, maxLength: 26 }),
});

it('gives the logarithm of matrices made from their eigenvectors, and the same bits for each alone', () => {
  const sizes = fc.integer({ min: 1, max: 26 });
  fc.assert(
    fc.property(
      sizes,
      fc.array(matrices, { minLength: 1, maxLength: 6 }),
      fc.integer({ min: -30, max: 20 }),
      (size, all, level) => {
        // Each whitener scales the channels and shifts them round by one, so it is not symmetric.
        const scale = (m, i) => 1 + ((m + i) % 3);
        const whiteners = all.map((_, m) =>
          Float32Array.from(
            range(size).flatMap((i) => range(size).map((j) => (j === (i + 1) % size ? scale(m, i) : 0))),
          ),
        );
        const bases = all.map((own) => basisOf(size, own.turns));
        const packed = all.map(({ logs }, m) => {
          const whitened = compose(
            bases[m],
            logs.map((log) => Math.exp(log + level)),
          );
          const from = range(size).map((i) => (i + size - 1) % size);
          return Float32Array.from(pack(from.map((i) => from.map((j) => whitened[i][j] / scale(m, i) / scale(m, j)))));
        });
        const joined = (parts) => Float32Array.from(parts.flatMap((part) => [...part]));
        const together = whitenedLogs(joined(packed), size, joined(whiteners));
        const expected = all.flatMap(({ logs }, m) =>
          pack(
            compose(
              bases[m],
              logs.map((log) => log + level),
            ),
            Math.SQRT2,
          ),
        );
        expect(Math.max(...expected.map((value, at) => Math.abs(together[at] - value)))).toBeLessThan(5e-4);
        const alone = joined(packed.map((own, m) => whitenedLogs(own, size, whiteners[m])));
        expect(Buffer.from(alone.buffer).equals(Buffer.from(together.buffer))).toBe(true);
      },
    ),
    { numRuns: 60 },
  );
});
