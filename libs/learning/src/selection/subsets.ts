// Selectors that weigh what a column tells of the class against what it repeats of those already chosen.
import { z } from 'zod';
import type { Transform } from '../estimator.js';
import { entropyBinner, equalCountBins, measured, type Measured, mutualInformation } from './information.js';
import { byScore, defineSelector, eachColumn } from './selector.js';
import { binsOption, labelsOf } from './univariate.js';

/** Best-first search ends after this many expansions in a row with no gain. */
const PATIENCE = 5;
/** mRMR's cost grows with the square of this. Later columns follow by their relevance alone. */
const MAX_STEPS = 500;

export const mrmr: Transform = defineSelector({
  name: 'mrmr',
  summary: 'Adds in turn the column with the most information on the class, over its mean information on those chosen.',
  options: z.object({ bins: binsOption }),
  rank(training, { bins }) {
    const [labels, columns] = [
      labelsOf(training),
      eachColumn(training, (values) => measured(equalCountBins(values, bins))),
    ];
    const relevance = columns.map((column) => mutualInformation(column, labels));
    const [left, scores, redundancy] = [[...byScore(relevance).order], [...relevance], relevance.map(() => 0)];
    const order = left.splice(0, 1);
    while (left.length > 0 && order.length < MAX_STEPS) {
      for (const j of left) {
        redundancy[j] += mutualInformation(columns[j], columns[order[order.length - 1]]);
        scores[j] = relevance[j] / Math.max(1e-6, redundancy[j] / order.length);
      }
      const best = left.reduce((a, b) => (scores[b] > scores[a] ? b : a));
      order.push(...left.splice(left.indexOf(best), 1));
    }
    return { order: [...order, ...left], scores };
  },
});

function symmetricUncertainty(a: Measured, b: Measured): number {
  return a.entropy + b.entropy > 0 ? (2 * mutualInformation(a, b)) / (a.entropy + b.entropy) : 0;
}

/** A set of columns in the order that they came in, with its summed associations. */
interface Subset {
  readonly columns: readonly number[];
  readonly withClass: number;
  readonly withOneAnother: number;
  readonly merit: number;
}

export const cfs: Transform = defineSelector({
  name: 'cfs',
  summary: 'Searches for a set of columns that go with the class and not with one another (Hall, 1999).',
  options: z.object({ keep: z.int().min(1).optional().describe('How many columns to keep. By default the set found') }),
  rank(training) {
    const labels = labelsOf(training);
    const binned = entropyBinner(labels);
    const columns = eachColumn(training, (values) => measured(binned(values)));
    const relevance = columns.map((column) => symmetricUncertainty(column, labels));
    const ranked = byScore(relevance).order;
    const associations: number[][] = [];
    const associationsOf = (j: number): number[] =>
      (associations[j] ??= columns.map((other) => symmetricUncertainty(columns[j], other)));

    let best: Subset = { columns: [], withClass: 0, withOneAnother: 0, merit: 0 };
    let open = [best];
    const seen = new Set<string>();
    for (let idle = 0; idle < PATIENCE && open.length > 0;) {
      const [parent, ...others] = open;
      const children = ranked
        .filter((j) => relevance[j] > 0 && !parent.columns.includes(j))
        .map((j): Subset => {
          const withClass = parent.withClass + relevance[j];
          const withOneAnother = parent.columns.reduce((sum, i) => sum + associationsOf(i)[j], parent.withOneAnother);
          const merit = withClass / Math.sqrt(parent.columns.length + 1 + 2 * withOneAnother);
          return { columns: [...parent.columns, j], withClass, withOneAnother, merit };
        });
      seen.add(keyOf(parent));
      // No more than these can be reached before patience runs out.
      open = [...others, ...children]
        .sort((a, b) => b.merit - a.merit)
        .slice(0, 4 * PATIENCE)
        .filter((subset) => !seen.has(keyOf(subset)));
      if (open.length > 0 && open[0].merit > best.merit + 1e-5) [best, idle] = [open[0], 0];
      else idle++;
    }
    const order = [...best.columns, ...ranked.filter((j) => !best.columns.includes(j))];
    return { order, scores: relevance, keep: Math.max(1, best.columns.length) };
  },
});

const keyOf = ({ columns }: Subset): string => String(columns.toSorted());
