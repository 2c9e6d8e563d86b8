import { expectClose } from '@sinew/core/testing';
import { accuracyOf } from '../numerics/probabilities.js';
import { classifiers } from '../registry.js';
import { blobs, fitClassifier, tableOf } from '../testing/tables.js';

const rowAt = (i: number) =>
  [0, 1, 2].map(
    (j) => Math.sin(1.7 * i + 2.3 * j * i + j) * (1 + j) + (i % 3 === j ? 1.5 : 0) + 0.5 * Math.sin(0.9 * i),
  );
const ROWS = Array.from({ length: 60 }, (_, i) => rowAt(i));
const QUERIES = tableOf([rowAt(60), rowAt(61)], [0, 1]).features;

// From scikit-learn 1.2.1. The shrunk LDA and the kernel densities are their definitions in SciPy.
it.each([
  ['lda', [0.972, 0.028, 0.0, 0.0689, 0.9302, 0.0009]],
  [{ type: 'lda', shrinkage: 'auto' }, [0.941, 0.0588, 0.0002, 0.0445, 0.9538, 0.0017]],
  ['quadratic-discriminant', [0.9905, 0.0095, 0.0, 0.0731, 0.9266, 0.0003]],
  ['logistic', [0.9437, 0.0561, 0.0002, 0.1036, 0.8929, 0.0036]],
  ['naive-bayes', [0.9375, 0.0624, 0.0001, 0.0405, 0.9575, 0.002]],
  ['kernel-naive-bayes', [0.9087, 0.0911, 0.0002, 0.1155, 0.8838, 0.0008]],
  [{ type: 'knn', neighbours: 9, weights: 'inverse' }, [0.8977, 0.1023, 0.0, 0.2281, 0.7719, 0.0]],
  [{ type: 'parzen', bandwidth: 0.7 }, [0.9253, 0.0741, 0.0005, 0.2387, 0.7545, 0.0067]],
  [{ type: 'tree', mostDepth: 2 }, [0.6897, 0.2414, 0.069, 0.0, 0.6842, 0.3158]],
])('%j gives the probabilities of another implementation', async (spec, expected) => {
  const { predict } = await fitClassifier(
    spec,
    tableOf(
      ROWS,
      ROWS.map((_, i) => i % 3),
    ),
  );
  expectClose(predict(QUERIES).data, expected, { absolute: 1e-3 });
});

it.each([
  ['rbf', [-0.3323, 0.4979]],
  ['polynomial', [-4.3176, 0.9232]],
  ['linear', [-2.0065, 0.7387]],
])("the %s SVM gives libsvm's decision values", async (kernel, expected) => {
  const { predict, state } = await fitClassifier(
    { type: 'svm', kernel },
    tableOf(
      ROWS,
      ROWS.map((_, i) => Number(i % 3 > 0)),
    ),
  );
  const [a, b, c, d] = predict(QUERIES).data;
  expectClose([Math.log(b / a) / state.slope, Math.log(d / c) / state.slope], expected, { absolute: 5e-3 });
});

it.each(['samme', 'm2'])('boosting by %s makes of stumps what no one stump can', async (algorithm) => {
  const { values, labels } = blobs();
  const table = tableOf(values, labels);
  const accuracyWith = async (trees) =>
    accuracyOf(
      (await fitClassifier({ type: 'adaboost', algorithm, mostSplits: 1, trees }, table)).predict(table.features),
      labels,
    );
  expect(await accuracyWith(1)).toBeLessThanOrEqual(2 / 3);
  expect(await accuracyWith(30)).toBeGreaterThan(0.95);
});

describe('sensor voting', () => {
  const { values, labels } = blobs({ classes: 2, columns: 1, rows: 200, distance: 9 });
  const noise = blobs({ columns: 4, rows: 200, distance: 0, seed: 3 }).values;
  const table = tableOf(
    values.map(([telling], row) => noise[row].with(2, telling)),
    labels,
  );

  it('selects the sensor that tells, which the noisy ones would outvote', async () => {
    const [all, chosen] = [
      await fitClassifier('sensor-voting', table),
      await fitClassifier({ type: 'sensor-voting', sensors: 'select' }, table),
    ];
    expect(chosen.state.voters.map(({ sensor }) => sensor)).toContain(3);
    expect(accuracyOf(chosen.predict(table.features), labels)).toBe(1);
    expect(accuracyOf(all.predict(table.features), labels)).toBeLessThan(0.95);
  });

  it('gives a tie to the surer sensor, or to the first class', async () => {
    const accuracyBy = async (ties) =>
      accuracyOf(
        (await fitClassifier({ type: 'sensor-voting', sensors: [1, 3], ties }, table)).predict(table.features),
        labels,
      );
    expect(await accuracyBy('evidence')).toBe(1);
    expect(await accuracyBy('first')).toBeLessThan(0.85);
  });

  it('names a sensor that is not there', async () => {
    await expect(fitClassifier({ type: 'sensor-voting', sensors: [5] }, table)).rejects.toThrow(
      /channel 5 .* 1, 2, 3, 4/,
    );
  });
});

it('refuses a stored tree with a loop, and stored layers that do not fit', async () => {
  const table = tableOf(
    ROWS,
    ROWS.map((_, i) => i % 3),
  );
  const [tree, lda] = [(await fitClassifier('tree', table)).state, (await fitClassifier('lda', table)).state];
  expect(() => classifiers.get('tree').state.parse({ ...tree, links: tree.links.with(0, 0) })).toThrow(
    'do not make trees',
  );
  const layers = [{ ...lda.layers[0], weights: lda.layers[0].weights.slice(1) }];
  expect(() => classifiers.get('lda').state.parse({ ...lda, layers })).toThrow('do not fit');
});
