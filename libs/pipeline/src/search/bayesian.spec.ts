import { Random } from '@sinew/core';
import { median } from '@sinew/core/statistics';
import { BayesianSearch } from './bayesian.js';

const TRIALS = 30;
const SEEDS = [...Array(10).keys()];
const range = (min, max, more = {}) => ({ min, max, log: false, whole: false, ...more });

/** Its three minima are all 0.397887. */
const branin = ({ x, y }) =>
  (y - (5.1 * x ** 2) / (4 * Math.PI ** 2) + (5 * x) / Math.PI - 6) ** 2 +
  10 * (1 - 1 / (8 * Math.PI)) * Math.cos(x) +
  10;

async function tried(space, score, seed, trials = TRIALS) {
  const all = [];
  await new BayesianSearch(space, new Random(seed)).run(trials, (settings) => {
    all.push(settings);
    return score(settings);
  });
  return all;
}

it("comes far nearer to Branin's minimum than random search, in 30 trials and at the median of 10 seeds", async () => {
  const regretOf = (points) => Math.min(...points.map(branin)) - 0.397887;
  const bayesian = [];
  for (const seed of SEEDS)
    bayesian.push(regretOf(await tried({ x: range(-5, 10), y: range(0, 15) }, (point) => -branin(point), seed)));
  const random = SEEDS.map((seed) => {
    const draws = new Random(seed);
    return regretOf(Array.from({ length: TRIALS }, () => ({ x: draws.uniform(-5, 10), y: draws.uniform(0, 15) })));
  });
  expect(median(bayesian)).toBeLessThan(0.05);
  expect(median(bayesian)).toBeLessThan(median(random) / 10);
});

it('finds the best among names, whole numbers and a log range, though some settings fail', async () => {
  const space = {
    kind: ['a', 'b', 'c', 'd'],
    k: range(1, 400, { log: true, whole: true }),
    cost: range(1e-3, 1e3, { log: true }),
  };
  const score = ({ kind, k, cost }) =>
    kind === 'd' ? NaN : Number(kind === 'c') - Math.log10(k / 7) ** 2 - Math.log10(cost / 10) ** 2 / 4;
  const all = await tried(space, score, 1);
  expect(Math.max(...all.map(score).filter(Number.isFinite))).toBeGreaterThan(0.97);
  expect(all.every(({ k, cost }) => Number.isInteger(k) && k >= 1 && k <= 400 && cost >= 1e-3 && cost <= 1e3)).toBe(
    true,
  );
  expect(await tried(space, score, 1, 8)).toEqual(all.slice(0, 8));
});

it('tries no settings twice, and stops when there are no more, even where all score alike', async () => {
  const all = await tried({ on: [true, false], size: [4, 1, 2, 8] }, () => 0.5, 1);
  expect([all.length, new Set(all.map((settings) => JSON.stringify(settings))).size]).toEqual([8, 8]);
});
