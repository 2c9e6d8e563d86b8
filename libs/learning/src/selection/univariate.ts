// Selectors that score each column by itself.
import { ranksOf } from '@sinew/core/statistics';
import { z } from 'zod';
import type { TrainingSet, Transform } from '../estimator.js';
import { classCounts } from '../rows.js';
import { validationFolds } from '../validation.js';
import {
  crossTable,
  entropyBinner,
  equalCountBins,
  measured,
  type Measured,
  mutualInformation,
} from './information.js';
import { byScore, defineSelector, eachColumn, orderOf } from './selector.js';
import { logChiSquareTail, logFisherTail } from './tails.js';

export const binsOption = z.int().min(2).max(256).default(10).describe('Of equal counts, for each column');

export const labelsOf = ({ labels, classes }: TrainingSet): Measured => measured({ codes: labels, levels: classes });

/** For each class, the sum of its values' offsets from the mean; and the squares of all offsets, and of the classes' means'. */
function spreadOf(
  values: ArrayLike<number>,
  training: TrainingSet,
  counts: Float64Array,
): { sums: Float64Array; total: number; between: number } {
  let mean = 0;
  for (let row = 0; row < values.length; row++) mean += values[row];
  mean /= values.length;
  const sums = new Float64Array(training.classes);
  let total = 0;
  for (let row = 0; row < values.length; row++) {
    sums[training.labels[row]] += values[row] - mean;
    total += (values[row] - mean) ** 2;
  }
  return { sums, total, between: sums.reduce((sum, own, k) => sum + (own * own) / counts[k], 0) };
}

function univariate(
  name: string,
  summary: string,
  scorerOf: (training: TrainingSet) => (values: Float32Array) => number,
): Transform {
  return defineSelector({
    name,
    summary,
    options: z.object({}),
    rank: (training) => byScore(eachColumn(training, scorerOf(training))),
  });
}

export const anova: Transform = univariate(
  'anova',
  'Keeps the columns with the highest −ln p in a one-way F test.',
  (training) => {
    const [counts, between, within] = [
      classCounts(training),
      training.classes - 1,
      training.labels.length - training.classes,
    ];
    return (values) => {
      const spread = spreadOf(values, training, counts);
      const unexplained = Math.max(spread.total - spread.between, 1e-12 * spread.total);
      return -logFisherTail(spread.between / between / (unexplained / within), between, within);
    };
  },
);

export const kruskalWallis: Transform = univariate(
  'kruskal-wallis',
  "Keeps the columns with the highest −ln p in Kruskal and Wallis's test of ranks.",
  (training) => {
    const counts = classCounts(training);
    return (values) => {
      const { between, total } = spreadOf(ranksOf(values, orderOf(values)), training, counts);
      return -logChiSquareTail(((values.length - 1) * between) / total, training.classes - 1);
    };
  },
);

export const correlation: Transform = univariate(
  'correlation',
  "Keeps the columns that correlate most with belonging to each class, averaged by the classes' sizes.",
  (training) => {
    const counts = classCounts(training);
    return (values) => {
      const { sums, total } = spreadOf(values, training, counts);
      const sizes = sums.map(
        (sum, k) => Math.abs(sum) / Math.sqrt(total * counts[k] * (1 - counts[k] / values.length)),
      );
      return total > 0 ? sizes.reduce((mean, size, k) => mean + (size * counts[k]) / values.length, 0) : 0;
    };
  },
);

export const gainRatio: Transform = univariate(
  'gain-ratio',
  'Keeps the columns whose bins tell most of the class, for their own entropy.',
  (training) => {
    const labels = labelsOf(training);
    const binned = entropyBinner(labels);
    return (values) => {
      const bins = measured(binned(values));
      return bins.entropy > 0 ? mutualInformation(bins, labels) / bins.entropy : 0;
    };
  },
);

export const chiSquare: Transform = defineSelector({
  name: 'chi-square',
  summary: 'Keeps the columns with the highest −ln p in a test of independence between their bins and the class.',
  options: z.object({ bins: binsOption }),
  rank(training, options) {
    const labels = labelsOf(training);
    const scoreOf = (values: Float32Array): number => {
      const bins = measured(equalCountBins(values, options.bins));
      const statistic = crossTable(bins, labels).reduce((sum, count, at) => {
        const expected =
          (bins.counts[Math.floor(at / labels.levels)] * labels.counts[at % labels.levels]) / values.length;
        return sum + (count - expected) ** 2 / expected;
      }, 0);
      return -logChiSquareTail(statistic, (bins.levels - 1) * (labels.levels - 1));
    };
    return byScore(eachColumn(training, scoreOf));
  },
});

export const singleFeature: Transform = defineSelector({
  name: 'single-feature',
  summary: 'Keeps the columns on which alone a nearest-neighbour classifier validates best.',
  options: z.object({ folds: z.int().min(2).max(20).default(5).describe('Inside the training part, at most') }),
  rank(training, options) {
    const folds = validationFolds(training, options.folds).map(({ test }) => {
      const isHeldOut = new Uint8Array(training.labels.length);
      for (const row of test) isHeldOut[row] = 1;
      return isHeldOut;
    });
    const tested = folds.reduce((sum, isHeldOut) => sum + isHeldOut.reduce((count, flag) => count + flag, 0), 0);
    const scoreOf = (values: Float32Array): number => {
      const order = orderOf(values);
      return folds.reduce((sum, isHeldOut) => sum + nearestHits(values, order, isHeldOut, training), 0) / (tested || 1);
    };
    return byScore(eachColumn(training, scoreOf));
  },
});

/** How many held-out rows have the class of the nearest other value. Rows that tie at that value share the vote. */
function nearestHits(
  values: Float32Array,
  order: readonly number[],
  isHeldOut: Uint8Array,
  { labels }: TrainingSet,
): number {
  const runs: { value: number; rows: number[] }[] = [];
  for (const row of order) {
    if (isHeldOut[row]) continue;
    if (runs.at(-1)?.value !== values[row]) runs.push({ value: values[row], rows: [] });
    runs[runs.length - 1].rows.push(row);
  }
  let [hits, nearest] = [0, 0];
  /** For each class, its share of the nearest run. */
  let shares: number[] = [];
  for (const row of order) {
    if (!isHeldOut[row]) continue;
    for (
      ;
      nearest + 1 < runs.length && runs[nearest + 1].value - values[row] < values[row] - runs[nearest].value;
      nearest++
    )
      shares = [];
    const { rows } = runs[nearest];
    hits += shares[labels[row]] ??= rows.filter((other) => labels[other] === labels[row]).length / rows.length;
  }
  return hits;
}
