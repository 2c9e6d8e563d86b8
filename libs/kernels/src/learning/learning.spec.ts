import fc from 'fast-check';
import { choleskyOf, inverseOfLower, scatterOf } from './algebra.js';
import { trainNetwork } from './backpropagation.js';
import { ACTIVATIONS, Layers } from './layers.js';
import { METRICS, Neighbours } from './neighbours.js';

const RUNS = { numRuns: 12 };
const size = (max: number) => fc.integer({ min: 1, max });
const indices = (length: number) => [...Array(length).keys()];
const sum = (values: readonly number[]) => values.reduce((total, value) => total + value, 0);

/** Values from −1 to 1 that follow from `seed`. */
const values = (length: number, seed: number) =>
  Float32Array.from(indices(length), (at) => (1e4 * Math.sin(seed + 12.9898 * (at + 1))) % 1);
const tableOf = (rows: number, columns: number, seed: number) => ({
  rows,
  columns,
  data: values(rows * columns, seed),
});
const rowsOf = ({ rows, columns, data }) =>
  indices(rows).map((row) => [...data.subarray(row * columns, (row + 1) * columns)]);
const layerOf = (inputs: number, units: number, seed: number) => ({
  weights: values(inputs * units, seed),
  biases: values(units, seed + 1),
});
const asIs = (columns: number) => ({ means: Array(columns).fill(0), scales: Array(columns).fill(1) });
const worst = (a: ArrayLike<number>, b: readonly number[]) =>
  b.reduce((most, value, at) => Math.max(most, Math.abs(a[at] - value)), 0);

const PLAIN = {
  identity: (x) => x,
  relu: (x) => Math.max(0, x),
  tanh: Math.tanh,
  sigmoid: (x) => 1 / (1 + Math.exp(-x)),
};
const feed = (row: number[], { weights, biases }) =>
  Array.from(biases, (bias: number, unit) => bias + sum(row.map((x, i) => x * weights[i * biases.length + unit])));
const softmax = (scores: number[]) => scores.map((own) => 1 / sum(scores.map((score) => Math.exp(score - own))));

it('runs layers as their definition does, at any size', () => {
  fc.assert(
    fc.property(size(140), size(270), size(19), fc.constantFrom(...ACTIVATIONS), (rows, columns, units, activation) => {
      const [table, layers] = [tableOf(rows, columns, 1), [layerOf(columns, units, 2), layerOf(units, 3, 4)]];
      const scaling = { means: values(columns, 6), scales: values(columns, 7) };
      const expected = rowsOf(table).flatMap((row) => {
        const scaled = row.map((x, j) => (x - scaling.means[j]) * scaling.scales[j]);
        return softmax(feed(feed(scaled, layers[0]).map(PLAIN[activation]), layers[1]));
      });
      expect(worst(new Layers(scaling, layers, activation).probabilities(table).data, expected)).toBeLessThan(1e-4);
    }),
    RUNS,
  );
});

it('gives the same answers after a model has been pushed out of memory by others', () => {
  const table = tableOf(3, 5, 1);
  const [layers, search] = [
    new Layers(asIs(5), [layerOf(5, 2, 2)]),
    new Neighbours(tableOf(9, 5, 3), asIs(5), 'euclidean'),
  ];
  const answers = () => [layers.apply(table), search.nearest(table, 2)];
  const before = answers();
  for (let others = 0; others < 3; others++)
    new Layers(asIs(5), [{ weights: new Float32Array(1e6), biases: new Float32Array(2e5) }]).apply(table);
  expect(answers()).toEqual(before);
});

it.each(ACTIVATIONS)('back-propagates through %s the slopes that finite differences give', (activation) => {
  const [features, labels] = [tableOf(150, 5, 1), Int32Array.from(indices(150), (row) => row % 3)];
  const [layers, rows] = [[layerOf(5, 9, 2), layerOf(9, 4, 4), layerOf(4, 3, 6)], Int32Array.from(indices(150))];
  const trained = trainNetwork({ features, targets: labels, scaling: asIs(5), layers, activation }, (trainer) => {
    const lossAt = (at: number, change: number) => {
      const original = trainer.parameters[at];
      trainer.parameters[at] += change;
      const loss = trainer.loss(rows) + trainer.squaredWeights();
      trainer.parameters[at] = original;
      return loss;
    };
    trainer.evaluate(rows, 2);
    const differences = indices(trainer.gradient.length).map((at) => (lossAt(at, 2e-4) - lossAt(at, -2e-4)) / 4e-4);
    expect(worst(trainer.gradient, differences)).toBeLessThan(0.02 * Math.max(...differences.map(Math.abs)));
  });
  expect(trained).toEqual(layers);
});

it('sums the scatter of the groups that have a centre, and whitens it', () => {
  fc.assert(
    fc.property(size(19), (columns) => {
      const [table, groups] = [
        tableOf(400, columns, 1),
        Int32Array.from(indices(400), (row) => Math.floor(row / 7) % 3),
      ];
      const centres = [values(columns, 2), undefined, values(columns, 3)];
      const residuals = rowsOf(table).flatMap((row, at) =>
        centres[groups[at]] ? [row.map((x, j) => 2 * (x - centres[groups[at]][j]))] : [],
      );
      const products = (rows: number[][]) =>
        indices(columns).flatMap((i) => indices(columns).map((j) => sum(rows.map((row) => row[i] * row[j]))));
      const scatter = scatterOf(table, groups, centres, Array(columns).fill(2));
      expect(worst(scatter, products(residuals))).toBeLessThan(2e-3);
      const whitener = {
        weights: inverseOfLower(choleskyOf(scatter, columns), columns),
        biases: Array(columns).fill(0),
      };
      const identity = indices(columns ** 2).map((at) => Number(at % (columns + 1) === 0));
      expect(worst(identity, products(residuals.map((row) => feed(row, whitener))))).toBeLessThan(1e-4);
    }),
    RUNS,
  );
  expect(choleskyOf(Float64Array.of(1, 2, 2, 1), 2)).toBeUndefined();
});

const DISTANCES = {
  euclidean: (gaps) => Math.hypot(...gaps),
  manhattan: sum,
  chebyshev: (gaps) => Math.max(...gaps),
  cubic: (gaps) => Math.cbrt(sum(gaps.map((gap) => gap ** 3))),
  cosine: (_, a, b) => 1 - sum(a.map((x, j) => x * b[j])) / Math.hypot(...a) / Math.hypot(...b),
};

it.each(METRICS)('finds the nearest rows by %s distance, even where one column dwarfs their differences', (metric) => {
  fc.assert(
    fc.property(
      size(200),
      size(11),
      size(20),
      size(12),
      fc.constantFrom(0, 1000),
      (rows, queries, columns, wanted, offset) => {
        const [references, asked] = [tableOf(rows, columns, 1), tableOf(queries, columns, 2)];
        for (const { data } of [references, asked])
          for (let at = 0; at < data.length; at += columns) data[at] += offset;
        const found = new Neighbours(references, asIs(columns), metric).nearest(asked, wanted);
        const all = rowsOf(asked).map((a) =>
          rowsOf(references).map((b) =>
            DISTANCES[metric](
              a.map((x, j) => Math.abs(x - b[j])),
              a,
              b,
            ),
          ),
        );
        const expected = all.flatMap((own) => own.toSorted((a, b) => a - b).slice(0, wanted));
        expect(found.distances).toHaveLength(expected.length);
        expect(worst(found.distances, expected)).toBeLessThan(1e-5);
        expect(
          worst(
            Array.from(found.rows, (row, at) => all[Math.floor(at / found.count)][row]),
            expected,
          ),
        ).toBeLessThan(1e-5);
      },
    ),
    RUNS,
  );
});
