// Each kernel over windows against its plain definition, on any number of channels and any grid.
import fc from 'fast-check';
import * as kernels from '../index.js';

const sum = (values, term = (value, _at) => value) => values.reduce((total, value, at) => total + term(value, at), 0);
const diff = (x) => x.slice(1).map((value, i) => value - x[i]);
const changes = (x) => sum(x.slice(1), (value, i) => Number(value * x[i] < 0));
const energy = (x) => sum(x, (value) => value * value);
const meanOf = (x) => sum(x) / x.length;
const range = (count) => [...Array(count).keys()];
const overPairs = (count, term) => sum(range(count), (i) => sum(range(i), (j) => term(i, j)));
const between = (min, max) => fc.integer({ min, max });

/** Whole numbers from −50 to 50, so that there are zeros and ties. */
function samplesOf(length, seed) {
  let state = seed;
  return Float32Array.from({ length }, () => ((state = (state * 48271) % 2147483647) % 101) - 50);
}

function batchOf([length, step], channels, count, start, seed) {
  const signal = range(channels).map((c) => samplesOf(start + length + (count - 1) * step, seed + c));
  return new kernels.WindowBatch(signal, { start, length, step, count });
}

const shapes = fc.oneof(
  fc.tuple(between(3, 40), between(1, 50)),
  fc
    .tuple(between(8, 13), between(2, 4), between(1, 3))
    .map(([block, blocks, stride]) => [block * blocks, block * stride]),
);
const batches = fc
  .tuple(shapes, between(1, 9), between(1, 4), between(0, 3), between(1, 1e6))
  .map((parts) => batchOf(...parts));
/** Past the longest block, the most blocks that merge, and the longest network. */
const LONG = [
  [700, 700],
  [1200, 600],
  [1030, 7],
  [160, 8],
].map((shape) => batchOf(shape, 2, 2, 1, 1));

function expectNear(actual, expected, tolerance) {
  const isOff = (value, at) => !(Math.abs(actual[at] - value) <= tolerance * (1 + Math.abs(value)));
  if (actual.length !== expected.length || expected.some(isOff)) expect(Array.from(actual)).toEqual(expected);
}

/** `kernel` gives a function of a channel and a window, and `definition` is given that window's samples. */
function holds(kernel, definition, { tolerance = 1e-5, long = true } = {}) {
  const property = fc.property(batches, (batch) => {
    const valuesOf = kernel(batch);
    for (const c of range(batch.channels.length)) {
      for (const w of range(batch.grid.count))
        expectNear(valuesOf(c, w), definition([...batch.samplesOf(c, w)]), tolerance);
    }
  });
  fc.assert(property, { numRuns: 30, examples: long ? LONG.map((batch) => [batch]) : [] });
}

const inRuns = (kernel, count) => (batch) => {
  const runs = kernel(batch);
  return (c, w) => range(count).map((run) => runs[run * batch.size + w * batch.width + c]);
};
const windowOf = (series, batch, w) =>
  series.subarray((w * series.length) / batch.grid.count, ((w + 1) * series.length) / batch.grid.count);
const inSeries = (kernel) => (batch) => {
  const channels = kernel(batch);
  return (c, w) => windowOf(channels[c], batch, w);
};
const filled = (batch, value) => new Float32Array(batch.size).fill(value);

it('sums', () =>
  holds(
    inRuns((batch) => kernels.windowSums(batch, 7), 11),
    (x) => {
      const [steps, bends, mean] = [diff(x), diff(diff(x)), meanOf(x)];
      return [
        ...[sum(x, Math.abs), sum(steps, Math.abs), changes(x), changes(steps)],
        ...[energy(x), energy(steps), energy(bends), sum(bends, Math.abs)],
        ...[sum(x, (value) => Math.sqrt(Math.abs(value))), mean, energy(x.map((value) => value - mean))],
      ];
    },
  ));

it('counts steps', () =>
  holds(
    inRuns((batch) => kernels.countSteps(batch, filled(batch, 20)), 1),
    (x) => [sum(diff(x), (step) => Number(Math.abs(step) >= 20))],
  ));

it.each([1, 3])('counts matching templates of %d', (size) => {
  const matches = (x, own) =>
    overPairs(Math.max(0, x.length - size), (i, j) =>
      Number(range(own).every((k) => Math.abs(x[i + k] - x[j + k]) <= 30)),
    );
  holds(
    inRuns((batch) => kernels.countTemplates(batch, size, filled(batch, 30)), 2),
    (x) => [matches(x, size), matches(x, size + 1)],
    { long: false },
  );
});

it('sums the likeness of templates', () =>
  holds(
    inRuns((batch) => kernels.likenessSums(batch, 3, batch.grid.length - 2, filled(batch, 25)), 1),
    (x) => {
      const centred = range(x.length - 2).map((i) => x.slice(i, i + 3).map((value, _, all) => value - meanOf(all)));
      const distance = (i, j) => Math.max(...centred[i].map((value, k) => Math.abs(value - centred[j][k])));
      return [overPairs(centred.length, (i, j) => Math.exp(-((distance(i, j) / 25) ** 2)))];
    },
    { long: false },
  ));

it('finds extremes, skewness and kurtosis', () =>
  holds(
    inRuns((batch) => kernels.shapes(batch, filled(batch, 0)), 4),
    (x) => {
      const mean = meanOf(x);
      const moment = (order) => meanOf(x.map((value) => (value - mean) ** order));
      return [Math.min(...x), Math.max(...x), moment(3) / moment(2) ** 1.5 || 0, moment(4) / moment(2) ** 2 || 0];
    },
  ));

it('sums logarithms', () =>
  holds(
    inRuns((batch) => kernels.logSums(batch, filled(batch, 64)), 3),
    (x) => {
      const sizes = x.filter(Boolean).map((value) => Math.abs(value) / 64);
      return [sum(sizes, Math.log), sum(sizes, (y) => y * y * Math.log(y)), sizes.length];
    },
  ));

it('takes logarithms of any size', () => {
  const values = fc.float32Array({ noNaN: true, noDefaultInfinity: true });
  const logOf = (value) => Math.log(Math.max(1e-37, Math.abs(value)));
  fc.assert(fc.property(values, (x) => expectNear(kernels.logarithms(LONG[0], x), Array.from(x, logOf), 2e-7)));
});

it.each([1, 4, 9])("fits Burg's model of order %d", (order) =>
  holds(
    inRuns((batch) => kernels.burgCoefficients(batch, order), order),
    (x) => {
      let [a, forward, backward] = [[1], x.slice(1), x.slice(0, -1)];
      while (a.length <= order) {
        const k = (-2 * sum(forward, (f, i) => f * backward[i])) / (energy(forward) + energy(backward)) || 0;
        a = [...a, 0].map((value, i, all) => value + k * all.at(-1 - i));
        [forward, backward] = [
          forward.map((f, i) => f + k * backward[i]).slice(1),
          backward.map((b, i) => b + k * forward[i]).slice(0, -1),
        ];
      }
      return a.slice(1);
    },
  ),
);

it('sorts', () => holds(inSeries(kernels.sortedWindows), (x) => x.toSorted((a, b) => a - b), { tolerance: 0 }));

it('sums the distances between samples', () =>
  holds(inRuns(kernels.pairDistances, 1), (x) => {
    let total = 0;
    for (const a of x) for (const b of x) total += Math.abs(a - b);
    return [total / 2];
  }));

it('takes power spectra', () =>
  holds(
    inSeries((batch) =>
      kernels.powerSpectra(batch, new Float32Array(batch.grid.length).fill(0.01), batch.grid.length, false),
    ),
    (x) =>
      range((x.length >> 1) + 1).map((k) => {
        const parts = [Math.cos, Math.sin].map((wave) =>
          sum(x, (value, n) => 0.01 * value * wave((2 * Math.PI * k * n) / x.length)),
        );
        return energy(parts) / ((2 * k) % x.length ? 1 : 2);
      }),
    { long: false },
  ));

it("takes Haar's wavelet transform", () => {
  const level = (x, sign) =>
    range((x.length + 1) >> 1).map((i) => (x[2 * i] + sign * (x[2 * i + 1] ?? x[2 * i])) / Math.SQRT2);
  const taps = Float32Array.of(1, -1, 1, 1).map((tap) => tap / Math.SQRT2);
  holds(
    (batch) => {
      const bands = kernels.waveletTransform(batch, taps, 2);
      return (c, w) => bands.flatMap(({ channels }) => [...windowOf(channels[c], batch, w)]);
    },
    (x) => [...level(x, -1), ...level(level(x, 1), -1), ...level(level(x, 1), 1)],
    { tolerance: 3e-5 },
  );
});

it('takes loaded covariances', () => {
  const property = fc.property(batches, (batch) => {
    const [all, width] = [range(batch.channels.length), kernels.packedLength(batch.channels.length)];
    const rows = new Float32Array(batch.grid.count * (width + 1));
    kernels.writeCovariances(batch, 0.25, rows, 1, width + 1);
    const expected = range(batch.grid.count).flatMap((w) => {
      const x = all.map((c) => [...batch.samplesOf(c, w)]);
      const product = (i, j) => meanOf(x[i].map((value, n) => value * x[j][n]));
      const loading = 0.25 * meanOf(all.map((c) => product(c, c)));
      return [0, ...all.flatMap((i) => all.slice(i).map((j) => product(i, j) + (i === j ? loading : 0)))];
    });
    expectNear(rows, expected, 1e-6);
  });
  fc.assert(property, { numRuns: 30, examples: LONG.map((batch) => [batch]) });
});
