import { metricNamed } from '../metrics/named-metrics.js';
import type { Comparison } from './comparison.js';

export const ALPHA = 0.05;

const chance = (p: number): string => (p < 0.001 ? 'p < 0.001' : `p = ${p.toPrecision(2)}`);

/** What a comparison shows, in sentences that claim no more than its tests do. */
export function verdictOf(comparison: Omit<Comparison<string>, 'verdict' | 'cautions'>): string {
  const { metric, over, count, runs, friedman, pairs } = comparison;
  const { title, isPercentage } = metricNamed(metric);
  const amount = (value: number): string => (isPercentage ? (100 * value).toFixed(2) : value.toPrecision(3));
  const [{ better, worse, difference, interval, wins, losses, adjustedPValue, significant }] = pairs;
  if (pairs.every((pair) => pair.wins + pair.losses === 0)) {
    return `The runs have the same ${title} in all ${count} ${over}.`;
  }
  const beaten = pairs.filter((pair) => pair.better === better && pair.significant).map((pair) => pair.worse);
  // The exact two-sided test gives at least 2 / 2ⁿ, and Holm's method multiplies that by the number of pairs.
  const fewest = Math.floor(Math.log2((2 * pairs.length) / ALPHA)) + 1;
  return [
    friedman &&
      `The ${runs.length} runs ${friedman.pValue < ALPHA ? 'differ' : 'are not shown to differ'} ` +
        `(Friedman, ${chance(friedman.pValue)}).`,
    `${better} leads ${worse} by ${amount(difference)} ${isPercentage ? 'points of' : 'in'} ${title} ` +
      `(95% interval ${amount(interval.low)} to ${amount(interval.high)}), ` +
      `and is ahead in ${wins} and behind in ${losses} of ${count} ${over}.`,
    `That is ${significant ? '' : 'not '}significant ` +
      `(Wilcoxon${friedman ? " with Holm's correction" : ''}, ${chance(adjustedPValue)}).`,
    friedman && beaten.length > 0 && `It is significantly better than ${beaten.join(', ')}.`,
    count < fewest && `No difference can be significant with ${count} ${over}: that takes at least ${fewest}.`,
  ]
    .filter(Boolean)
    .join(' ');
}
