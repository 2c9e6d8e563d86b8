import { expectClose } from '@sinew/core/testing';
import { blobs, fitClassifier, tableOf } from '../testing/tables.js';

const rowAt = (i: number) =>
  [0, 1, 2].map(
    (j) => Math.sin(1.7 * i + 2.3 * j * i + j) * (1 + j) + (i % 3 === j ? 1.5 : 0) + 0.5 * Math.sin(0.9 * i),
  );
/** As far apart as a waveform length and a kurtosis. */
const SIZES = [1e4, 1, 300];
const rowsOf = (count, first = 0) => Array.from({ length: count }, (_, i) => rowAt(first + i));
const uneven = (rows) => rows.map((row) => row.map((value, j) => value * SIZES[j]));
const THREE = Array.from({ length: 60 }, (_, i) => i % 3);
const TWO = THREE.map((label) => Number(label > 0));

async function fit(spec, table) {
  const warnings = [];
  const fitted = await fitClassifier(spec, { ...table, warn: (warning) => warnings.push(warning) });
  return { ...fitted, warnings, on: (rows) => fitted.predict(tableOf(rows, [0]).features).data };
}

describe('on columns of very different sizes', () => {
  it("the linear SVM reaches the optimum that SciPy's SLSQP finds", async () => {
    const { on, state, warnings } = await fit('efficient-linear-svm', tableOf(uneven(rowsOf(60)), TWO));
    const [a, b, c, d] = on(uneven(rowsOf(2, 60)));
    expectClose([Math.log(b / a) / state.slope, Math.log(d / c) / state.slope], [-4.2384, 0.8491], { absolute: 5e-3 });
    expect(warnings).toEqual([]);
  });

  it("logistic regression reaches the optimum that SciPy's BFGS finds", async () => {
    const { on, warnings } = await fit('efficient-logistic-regression', tableOf(uneven(rowsOf(60)), THREE));
    expectClose(on(uneven(rowsOf(2, 60))), [0.9912, 0.0088, 0, 0.064, 0.9358, 0.0002], { absolute: 2e-3 });
    expect(warnings).toEqual([]);
  });
});

it("the one-against-all SVM gives the decision values of scikit-learn's", async () => {
  const { on, state } = await fit({ type: 'svm', multiclass: 'one-against-all' }, tableOf(rowsOf(60), THREE));
  const p = on(rowsOf(2, 60));
  const leads = [p[0] / p[1], p[0] / p[2], p[4] / p[3], p[4] / p[5]].map((odds) => (2 * Math.log(odds)) / state.slope);
  expectClose(leads, [0.3323 + 0.7059, 0.3323 + 0.6644, 0.2929 + 0.4979, 0.2929 + 1.0353], { absolute: 5e-3 });
});

it.each([
  [{ type: 'cubic-svm', standardize: false, cost: 1e6 }, 'standardize: true'],
  [{ type: 'logistic', iterations: 2 }, 'L-BFGS did not converge within 2 steps'],
  [{ type: 'mlp', solver: 'scg', epochs: 2 }, 'conjugate gradient did not converge'],
  [{ type: 'mlp', epochs: 2 }, 'Adam did not converge'],
  [{ type: 'random-features', count: 20, member: { type: 'logistic', iterations: 1 } }, 'did not converge'],
  [{ type: 'random-subspace', copies: 1, member: { type: 'logistic', iterations: 1 } }, 'did not converge'],
])('%j says that it stopped short', async (spec, words) => {
  const { values, labels } = blobs({ columns: 3, distance: 1 });
  expect((await fit(spec, tableOf(uneven(values), labels))).warnings).toEqual([expect.stringContaining(words)]);
});

it.each([{ validationRows: 1 }, { validationFraction: 0.2 }])(
  'a network with %j validates on the last of four rows of each class',
  async (options) => {
    const { values, labels } = blobs({ rows: 12 });
    const spec = { type: 'mlp', hidden: [], solver: 'lbfgs', epochs: 1, standardize: false, ...options };
    // The rows that are held aside keep their sum, so the columns' means stay as they were.
    const swapped = [...values.slice(0, 9), values[10], values[11], values[9]];
    const [first, second] = [await fit(spec, tableOf(values, labels)), await fit(spec, tableOf(swapped, labels))];
    expectClose(second.state.layers[0].weights, first.state.layers[0].weights, { absolute: 1e-5 });
    const unwatched = await fit({ ...spec, validationRows: undefined, validationFraction: 0 }, tableOf(values, labels));
    expect(unwatched.state.layers[0].weights).not.toEqual(first.state.layers[0].weights);
  },
);
