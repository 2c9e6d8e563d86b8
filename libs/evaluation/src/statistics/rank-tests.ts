import { median, ranksOf, sum } from '@sinew/core/statistics';
import { chiSquareTail, normalTails } from './distributions.js';

export interface RankTest {
  readonly statistic: number;
  /** Two-sided. */
  readonly pValue: number;
  readonly effectSize: number;
}

/** SciPy's limit for the exact test. */
const MAX_FOR_EXACT = 50;

/** Scores that differ by rounding alone must tie. */
const rounded = (value: number): number => Math.round(value * 1e12) / 1e12;

/**
 * Wilcoxon's signed-rank test of paired differences, with zeros dropped. Up to 50 pairs it is exact, also with ties.
 * The effect size is the rank-biserial correlation, from −1 to 1 (Kerby, 2014).
 */
export function wilcoxon(differences: readonly number[]): RankTest {
  const signed = differences.map(rounded).filter((difference) => difference !== 0);
  if (signed.length === 0) return { statistic: 0, pValue: 1, effectSize: 0 };
  const ranks = ranksOf(signed.map(Math.abs));
  const [total, above] = [sum(ranks), sum(ranks.filter((_, index) => signed[index] > 0))];
  const statistic = Math.min(above, total - above);
  const pValue =
    ranks.length <= MAX_FOR_EXACT
      ? Math.min(1, 2 * chanceOfAtMost(statistic, ranks))
      : normalTails((statistic - total / 2) / Math.sqrt(sum(ranks.map((rank) => rank ** 2)) / 4));
  return { statistic, pValue, effectSize: (2 * above - total) / total };
}

/** The chance that ranks, each kept on the toss of a coin, sum to at most `limit`. Ties make halves, so it counts those. */
function chanceOfAtMost(limit: number, ranks: Float64Array): number {
  let chances: number[] = Array.from({ length: 2 * limit + 1 }, (_, halves) => (halves === 0 ? 1 : 0));
  for (const rank of ranks) {
    chances = chances.map(
      (chance, halves, before) => (chance + (halves >= 2 * rank ? before[halves - 2 * rank] : 0)) / 2,
    );
  }
  return sum(chances);
}

/** Friedman's test, corrected for ties, of a row of scores for each block. The effect size is Kendall's W, from 0 to 1. */
export function friedman(blocks: readonly (readonly number[])[]): RankTest {
  const treatments = blocks[0].length;
  const centred = blocks.map((scores) => ranksOf(scores.map(rounded)).map((rank) => rank - (treatments + 1) / 2));
  const spread = sum(centred.flatMap((ranks) => Array.from(ranks, (rank) => rank ** 2)));
  if (spread === 0) return { statistic: 0, pValue: 1, effectSize: 0 };
  const totals = blocks[0].map((_, treatment) => sum(centred.map((ranks) => ranks[treatment])));
  const statistic = ((treatments - 1) * sum(totals.map((total) => total ** 2))) / spread;
  return {
    statistic,
    pValue: chiSquareTail(statistic, treatments - 1),
    effectSize: statistic / (blocks.length * (treatments - 1)),
  };
}

/**
 * Mann and Whitney's test of two independent samples, by the normal approximation with corrections for ties and continuity.
 * The effect size is the rank-biserial correlation, which is above 0 where the first sample is the greater.
 */
export function mannWhitney(first: readonly number[], second: readonly number[]): RankTest {
  const ranks = ranksOf([...first, ...second].map(rounded));
  const count = ranks.length;
  const pairs = first.length * second.length;
  const statistic = sum(ranks.subarray(0, first.length)) - (first.length * (first.length + 1)) / 2;
  const variance = (pairs * sum(ranks.map((rank) => (rank - (count + 1) / 2) ** 2))) / (count * (count - 1));
  const excess = Math.max(0, Math.abs(statistic - pairs / 2) - 0.5);
  const pValue = variance > 0 ? normalTails(excess / Math.sqrt(variance)) : 1;
  return { statistic, pValue, effectSize: (2 * statistic) / pairs - 1 };
}

/** Mood's test that groups share a median, by Pearson's chi-square of their counts above it. The effect size is Cramér's V. */
export function moodsMedian(groups: readonly (readonly number[])[]): RankTest {
  const all = groups.flat().map(rounded);
  const middle = median(all);
  const aboveIn = (values: readonly number[]): number => values.filter((value) => rounded(value) > middle).length;
  const share = aboveIn(all) / all.length;
  if (share === 0) return { statistic: 0, pValue: 1, effectSize: 0 };
  const statistic = sum(
    groups.map((values) => (aboveIn(values) - share * values.length) ** 2 / (values.length * share * (1 - share))),
  );
  const pValue = chiSquareTail(statistic, groups.length - 1);
  return { statistic, pValue, effectSize: Math.sqrt(statistic / all.length) };
}

/** Holm's step-down adjustment, in the order given. */
export function holm(pValues: readonly number[]): number[] {
  const adjusted = [...pValues];
  let floor = 0;
  [...pValues.keys()]
    .sort((a, b) => pValues[a] - pValues[b])
    .forEach((index, step) => {
      floor = Math.max(floor, Math.min(1, (pValues.length - step) * pValues[index]));
      adjusted[index] = floor;
    });
  return adjusted;
}
