import { Random, rowOf, sha256, sliceRows, stackRows } from '@sinew/core';
import { accuracyOf } from '../numerics/probabilities.js';
import { classifiers } from '../registry.js';
import { blobs, fitClassifier, tableOf } from '../testing/tables.js';
import { namedClassifiers } from './named.js';

/** Settings that keep the suite quick, or that take another path through the code. Any other classifier runs as it comes. */
const SETTINGS = {
  lda: [{}, { shrinkage: 'auto', priors: 'empirical' }],
  qda: [{}, { shrinkage: 0.1, pooling: 0.5 }],
  'random-forest': [{ trees: 15 }],
  'extra-trees': [{ trees: 15, fewestInLeaf: 2 }],
  mlp: [
    { hidden: [12], learningRate: 0.02, epochs: 60, noise: 0.1, schedule: 'linear' },
    { hidden: [9, 5], solver: 'lbfgs', activation: 'sigmoid', epochs: 40 },
    { hidden: [9], solver: 'scg', activation: 'tanh', epochs: 30, validationFraction: 0.2 },
  ],
  'naive-bayes': [{}, { density: 'kernel' }],
  knn: [
    {},
    { neighbours: 'auto', ties: 'nearest', metric: 'manhattan' },
    { metric: 'cosine', weights: 'squared-inverse' },
  ],
  svm: [{}, { kernel: 'linear' }, { kernel: 'polynomial', standardize: false }],
  adaboost: [{ trees: 10 }, { trees: 10, algorithm: 'm2', undersample: true, mostSplits: 2 }],
  'soft-voting': [{ members: ['lda', 'knn'], weights: [1, 2] }],
  'random-subspace': [{ copies: 9 }],
  'sensor-voting': [{}, { sensors: 'select' }],
  cnn: [{ filters: 12, units: 12, steps: 25, learningRate: 0.05, backend: 'wasm' }],
  'random-features': [{ count: 60 }],
  blend: [{ trees: 5, hiddenUnits: 0 }],
};
const NAMED = namedClassifiers(classifiers).map(({ name }) => name);
const specs = classifiers.names
  .filter((type) => !NAMED.includes(type))
  .flatMap((type) => (SETTINGS[type] ?? [{}]).map((options) => ({ type, ...options })));

function expectProbabilities(table, rows, classes) {
  expect([table.rows, table.columns]).toEqual([rows, classes]);
  expect(table.data.every((value) => value >= 0 && value <= 1.000001)).toBe(true);
  const sums = Array.from({ length: rows }, (_, row) => rowOf(table, row).reduce((sum, value) => sum + value));
  expect(sums.filter((sum) => !(Math.abs(sum - 1) < 1e-4))).toEqual([]);
}

describe.each(specs)('the classifier %j', (spec) => {
  /** The accuracy on fresh rows, where `change` alters the training rows and those alike. */
  const accuracyWhen = async (change, shape = {}) => {
    const [train, test] = [blobs(shape), blobs({ ...shape, rows: 60, seed: 2 })].map(({ values, labels }) =>
      tableOf(values.map(change), labels),
    );
    const probabilities = (await fitClassifier(spec, train)).predict(test.features);
    expectProbabilities(probabilities, 60, train.classes);
    return accuracyOf(probabilities, test.labels);
  };
  const { values, labels } = blobs();

  it('tells apart two classes, and three', async () => {
    expect(await accuracyWhen((row) => row, { classes: 2 })).toBeGreaterThan(0.9);
    expect(await accuracyWhen((row) => row)).toBeGreaterThan(0.9);
  });

  it('copes with constant and duplicate columns', async () => {
    expect(await accuracyWhen((row) => [7, ...row, 0, row[0], row[1], row[0] + row[1]])).toBeGreaterThan(0.9);
  });

  it('copes with tiny units and with a large offset', async () => {
    expect(await accuracyWhen((row) => row.map((value) => value * 1e-9))).toBeGreaterThan(0.9);
    expect(await accuracyWhen((row) => row.map((value) => value + 1e4))).toBeGreaterThan(0.9);
  });

  it('copes with more features than rows', async () => {
    expect(await accuracyWhen((row) => row, { rows: 30, columns: 45 })).toBeGreaterThan(0.7);
  });

  it('copes with a class of one row, with classes of one row each, and with nothing to learn', async () => {
    const lonely = tableOf([...values, [9, 9, 9, -9, -9, -9]], [...labels, 3]);
    const probabilities = (await fitClassifier(spec, lonely)).predict(lonely.features);
    expectProbabilities(probabilities, 91, 4);
    expect(accuracyOf(probabilities, lonely.labels)).toBeGreaterThan(0.9);
    for (const table of [tableOf(values.slice(0, 3), [0, 1, 2]), tableOf(Array(4).fill([1]), [0, 1, 0, 1])])
      expectProbabilities(
        (await fitClassifier(spec, table)).predict(table.features),
        table.labels.length,
        table.classes,
      );
  });

  it('gives the same file for the same seed, and leaves the table as it was', async () => {
    const table = tableOf(values, labels);
    const [first, second] = [await fitClassifier(spec, table), await fitClassifier(spec, table)];
    expect(sha256(first.bytes)).toBe(sha256(second.bytes));
    expect(table).toEqual(tableOf(values, labels));
  });

  it('gives a row the same bits alone and in any batch, even beside wild rows', async () => {
    const { predict } = await fitClassifier(spec, tableOf(values, labels));
    const hard = blobs({ rows: 141, distance: 1, seed: 3 });
    const { features } = tableOf(
      hard.values.with(5, Array(6).fill(1e30)).with(6, [1e6, -1e6, 0, 0, 0, 0]),
      hard.labels,
    );
    const whole = predict(features);
    expectProbabilities(whole, 141, 3);
    const [random, parts] = [new Random(4), []];
    for (let start = 0, end = 1; start < 141; start = end, end = Math.min(141, end + 1 + random.below(9)))
      parts.push(predict(sliceRows(features, start, end)));
    expect([...stackRows(parts, 3).data]).toEqual([...whole.data]);
    expectProbabilities(predict(sliceRows(features, 0, 0)), 0, 3);
  });
});

describe("the bimodal study's named settings", () => {
  it('are 33, and are defaults that an experiment can replace', () => {
    expect(NAMED).toHaveLength(33);
    expect(classifiers.schema.parse({ type: 'quadratic-svm', cost: 9 })).toMatchObject({ degree: 2, cost: 9 });
    expect(classifiers.schema.parse({ type: 'quadratic-svm', degree: 4 })).toMatchObject({ degree: 4, cost: 1 });
  });

  it.each(NAMED)('include %s, which learns', async (type) => {
    const [train, test] = [blobs({ rows: 150 }), blobs({ seed: 2 })].map(({ values, labels }) =>
      tableOf(values, labels),
    );
    const smaller = type.endsWith('-kernel') ? { count: 64 } : {};
    const { predict } = await fitClassifier({ type, ...smaller }, train);
    expect(accuracyOf(predict(test.features), test.labels)).toBeGreaterThan(0.9);
  });
});
