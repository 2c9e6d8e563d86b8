// Expected values are from SciPy 1.10: wilcoxon, permutation_test, friedmanchisquare, mannwhitneyu, median_test and t.interval.
import fc from 'fast-check';
import { averageOverSubjects } from '../metrics/scores.js';
import { compareRuns } from './compare.js';
import { jackknife } from './intervals.js';
import { friedman, holm, mannWhitney, moodsMedian, wilcoxon } from './rank-tests.js';

const A = [0.91, 0.85, 0.78, 0.95, 0.88, 0.69, 0.93, 0.81];
const B = [0.865, 0.86, 0.7, 0.92, 0.76, 0.67, 0.87, 0.825];
const C = [0.8, 0.87, 0.6, 0.92, 0.71, 0.62, 0.9, 0.7];
const scored = (value) => ({ accuracy: value, balancedAccuracy: value, macroF1: value, testWindows: 1 });

it.each([
  ['exactly', A.map((a, i) => a - B[i]), 3, 0.0390625],
  ['exactly with ties and a zero', [1, 2, 2, -1, 0, 3, 3, -2, 4, 5], 5.5, 0.05078125],
  ['by the normal law for 80 pairs', Array.from({ length: 80 }, (_, i) => ((i * 37) % 61) - 24), 1061.5, 0.01126973976],
])("computes Wilcoxon's test %s", (_, differences, statistic, pValue) => {
  expect(wilcoxon(differences)).toMatchObject({ statistic, pValue: expect.closeTo(pValue, 9) });
});

it("computes Mann and Whitney's test, and Mood's, with ties", () => {
  const first = [0.61, 0.72, 0.72, 0.8, 0.55, 0.9, 0.67];
  const second = [0.5, 0.72, 0.48, 0.61, 0.58, 0.4];
  expect(mannWhitney(first, second)).toMatchObject({ statistic: 35.5, pValue: expect.closeTo(0.044022195, 7) });
  expect(moodsMedian([first, second, [0.85, 0.9, 0.77, 0.72, 0.95]])).toMatchObject({
    statistic: expect.closeTo(7.971428571, 7),
    pValue: expect.closeTo(0.018579169, 7),
  });
  expect([mannWhitney([1, 1], [1]).pValue, moodsMedian([[1, 1], [1]]).pValue]).toEqual([1, 1]);
});

it('gives the same p and the opposite effect when the two runs change places', () => {
  fc.assert(
    fc.property(fc.array(fc.integer({ min: -9, max: 9 }), { maxLength: 20 }), (differences) => {
      const [one, other] = [wilcoxon(differences), wilcoxon(differences.map((difference) => -difference))];
      expect([one.pValue, one.effectSize + other.effectSize]).toEqual([other.pValue, 0]);
      expect(one.pValue > 0 && one.pValue <= 1).toBe(true);
    }),
  );
});

it("computes Friedman's test with a tie", () => {
  expect(friedman(A.map((a, i) => [a, B[i], C[i]]))).toEqual({
    statistic: expect.closeTo(5.870967741935484, 10),
    pValue: expect.closeTo(0.05310501711260533, 9),
    effectSize: expect.closeTo(5.870967741935484 / 16, 10),
  });
});

it("adjusts by Holm's method", () => {
  expect(holm([1 / 16, 1 / 64, 3 / 64, 3 / 4])).toEqual([9 / 64, 4 / 64, 9 / 64, 3 / 4]);
});

it("gives Student's interval for a mean over subjects, and none for one subject", () => {
  expect(jackknife('subjects', A.map(scored), averageOverSubjects).accuracy).toEqual({
    low: expect.closeTo(0.7772545121712622, 7),
    high: expect.closeTo(0.922745487828738, 7),
  });
  expect(jackknife('subjects', [scored(1)], averageOverSubjects)).toBeUndefined();
});

describe('a comparison', () => {
  const run = (name, scores, { contentHash = 'data', splitHash = 'split', replication = false } = {}) => ({
    id: name,
    name,
    replication,
    provenance: { splitHash, datasets: [{ contentHash }] },
    subjects: scores.map((score, subject) => ({
      subject: `${subject}`,
      ...scored(score),
      repetitions: [0, 1, 2].map((step) => ({ name: `${step}`, ...scored(score - step / 100) })),
    })),
  });

  it('names the better run, whatever the order given', () => {
    const { pairs, verdict, cautions } = compareRuns([run('b', B), run('a', A)], 'accuracy');
    expect(pairs).toMatchObject([{ better: 'a', wins: 6, losses: 2, effectSize: 30 / 36, significant: true }]);
    expect(verdict).toMatch(/^a leads b by 4.1\d points .* That is significant \(Wilcoxon, p = 0.039\)\.$/);
    expect(cautions).toEqual([]);
  });

  it('calls no pair significant once a third run is corrected for', () => {
    const { pairs, verdict } = compareRuns([run('a', A), run('b', B), run('c', C)], 'accuracy');
    expect(pairs.map(({ significant }) => significant)).toEqual([false, false, false]);
    expect(verdict).toContain('The 3 runs are not shown to differ (Friedman, p = 0.053).');
  });

  it('says when there are too few subjects to show anything', () => {
    expect(compareRuns([run('a', A.slice(0, 5)), run('b', B)], 'macroF1').verdict).toContain('takes at least 6');
  });

  it("pairs one subject's repetitions, and warns of a replication on another split", () => {
    const leaky = run('b', [0.9], { splitHash: 'other', replication: true });
    const { over, count, cautions } = compareRuns([run('a', [0.8]), leaky], 'accuracy');
    expect([over, count]).toEqual(['repetitions', 3]);
    expect(cautions.join()).toMatch(/b is a replication.*come from the split.*one subject/);
  });

  it('refuses runs on different data', () => {
    expect(() => compareRuns([run('a', A), run('b', B, { contentHash: 'x' })], 'accuracy')).toThrow('different data');
  });
});
