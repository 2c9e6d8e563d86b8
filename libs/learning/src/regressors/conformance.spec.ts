// Holds every regressor to the same rules. The expected values are scikit-learn's, made by tools/expected/main.py.
import { readFileSync } from 'node:fs';
import { rowOf, sliceRows } from '@sinew/core';
import { mean, sumOfSquares } from '@sinew/core/statistics';
import { expectClose } from '@sinew/core/testing';
import { regressors } from '../registry.js';
import { fitRegressor, tableOf } from '../testing/tables.js';

const { table, exact, alike } = JSON.parse(
  readFileSync(new URL('../fixtures/regressors.json', import.meta.url), 'utf8'),
);
const [{ features, targets, trainingRows }] = table;

const matrixOf = (rows) => tableOf(rows, [0]).features;
const setOf = (rows, values) => ({
  ...tableOf(
    rows,
    rows.map(() => 0),
  ),
  targets: matrixOf(values),
});
const training = setOf(features.slice(0, trainingRows), targets.slice(0, trainingRows));
const test = matrixOf(features.slice(trainingRows));
const titled = (cases) => cases.map((own) => [JSON.stringify(own.spec), own]);

function r2Of({ data, columns }) {
  const each = Array.from({ length: columns }, (_, t) => {
    const actual = targets.slice(trainingRows).map((row) => row[t]);
    return (
      1 - actual.reduce((sum, value, row) => sum + (value - data[row * columns + t]) ** 2, 0) / sumOfSquares(actual)
    );
  });
  return mean(each);
}

it.each(titled(exact))('%s predicts what scikit-learn does', async (_, { spec, predicted }) => {
  const { predict } = await fitRegressor(spec, training);
  expectClose(predict(sliceRows(test, 0, predicted.length)).data, predicted.flat(), { absolute: 3e-3, relative: 1e-3 });
});

it.each(titled(alike))("%s comes within 0.02 of scikit-learn's R²", async (_, { spec, r2 }) => {
  expect(r2Of((await fitRegressor(spec, training)).predict(test))).toBeGreaterThan(r2 - 0.02);
});

it('averages its members', async () => {
  const members = ['ridge', 'svr'];
  const [first, second, both] = await Promise.all(
    [...members, { type: 'average', members }].map(
      async (spec) => (await fitRegressor(spec, training)).predict(test).data,
    ),
  );
  expectClose(
    both,
    first.map((value, at) => (value + second[at]) / 2),
    { absolute: 1e-5, relative: 1e-6 },
  );
});

const SMALLER = {
  average: { members: ['ridge', { type: 'extra-trees', trees: 3 }] },
  'kernel-ridge': { centres: 40 },
  mlp: { hidden: [8], epochs: 5 },
  'random-forest': { trees: 5 },
  'extra-trees': { trees: 5 },
  'gradient-boosting': { trees: 5 },
};

describe.each(regressors.names)('%s', (type) => {
  const spec = { type, ...SMALLER[type] };

  it('gives the same bytes for the same seed, and a row the same bits alone as among others', async () => {
    const [fitted, again] = [await fitRegressor(spec, training), await fitRegressor(spec, training)];
    expect(Buffer.compare(fitted.bytes, again.bytes)).toBe(0);
    const all = fitted.predict(test);
    for (const row of [0, 41, 79]) expect(fitted.predict(sliceRows(test, row, row + 1)).data).toEqual(rowOf(all, row));
  });

  it("follows a target's unit", async () => {
    const moved = {
      ...training,
      targets: { ...training.targets, data: training.targets.data.map((value) => 1024 * value) },
    };
    const [plain, scaled] = [
      (await fitRegressor(spec, training)).predict(test),
      (await fitRegressor(spec, moved)).predict(test),
    ];
    expectClose(
      scaled.data.map((value) => value / 1024),
      plain.data,
      { absolute: 1e-4, relative: 1e-4 },
    );
  });

  it('stays finite with a constant column, a repeated column, and fewer rows than columns', async () => {
    for (const count of [3, 60]) {
      const rows = features.slice(0, count).map((row) => [...row, 7, row[0]]);
      const { predict } = await fitRegressor(spec, setOf(rows, targets.slice(0, count)));
      expect(predict(matrixOf(rows)).data.every(Number.isFinite)).toBe(true);
    }
  });
});
