import { compareRuns } from '../statistics/compare.js';
import { summarizeRegression } from './regression.js';

const matrixOf = (rows) => ({ rows: rows.length, columns: rows[0].length, data: Float32Array.from(rows.flat()) });
const trial = (subject, repetition, actual, predicted) => ({
  subject,
  session: '1',
  repetition,
  targets: ['angle', 'still'],
  actual: matrixOf(actual.map((value) => [value, 5])),
  predicted: matrixOf(predicted.map((value) => [value, 7])),
});

// The errors of `angle` are 1, 0, −1 and 2. Its true values have a mean of 4, squares about it of 20, and a range of 6.
const first = [trial('1', '1', [1, 3], [2, 3]), trial('1', '2', [5, 7], [4, 9])];

it("pools a subject's windows, and leaves a target that never moves out of R²", () => {
  const { targets, r2, rmse, testWindows, subjects } = summarizeRegression(first);
  expect(targets[0]).toEqual({
    target: 'angle',
    r2: expect.closeTo(1 - 6 / 20),
    rmse: expect.closeTo(Math.sqrt(1.5)),
    nrmse: expect.closeTo(Math.sqrt(1.5) / 6),
    mae: 1,
    correlation: expect.closeTo(22 / Math.sqrt(20 * 29)),
    testWindows: 4,
  });
  expect(targets[1]).toEqual({ target: 'still', rmse: 2, mae: 2, testWindows: 4 });
  expect([r2, rmse, testWindows]).toEqual([expect.closeTo(0.7), expect.closeTo((Math.sqrt(1.5) + 2) / 2), 4]);
  expect(subjects[0].repetitions.map((own) => own.r2)).toEqual([0.5, -1.5]);
});

it("gives Student's interval over subjects, cut off at a perfect score", () => {
  const { r2, intervals } = summarizeRegression([...first, trial('2', '1', [1, 3], [2, 3])]);
  expect(r2).toBeCloseTo(0.6);
  expect(intervals).toMatchObject({ over: 'subjects', r2: { low: expect.closeTo(0.6 - 12.706 * 0.1, 3), high: 1 } });
});

it('gives a constant prediction no correlation, and refuses a test part in which nothing moves', () => {
  expect(summarizeRegression([trial('1', '1', [1, 2, 3], [0.1, 0.1, 0.1])]).correlation).toBe(0);
  expect(() => summarizeRegression([trial('1', '1', [2, 2], [1, 3])])).toThrow('angle, still never changes');
});

it('ranks the run with the smaller error first, and refuses a metric of another task', () => {
  const contender = (name, errors) => ({
    id: name,
    name,
    replication: false,
    provenance: { splitHash: '', datasets: [] },
    subjects: errors.map((rmse, subject) => ({ subject: String(subject), rmse, repetitions: [] })),
  });
  const runs = [contender('coarse', [3, 5, 7]), contender('fine', [2, 3, 4])];
  const { pairs, verdict } = compareRuns(runs, 'rmse');
  expect(pairs[0]).toMatchObject({ better: 'fine', difference: 2, wins: 3, losses: 0 });
  expect(verdict).toContain('fine leads coarse by 2.00 in RMSE');
  expect(() => compareRuns(runs, 'accuracy')).toThrow('has no accuracy');
});
