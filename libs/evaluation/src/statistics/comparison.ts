import type { Metric } from '../metrics/scores.js';
import type { Interval, Intervals } from './intervals.js';
import type { RankTest } from './rank-tests.js';

/** Wilcoxon's test of two runs, of which `better` has the better mean. */
export interface Pair extends RankTest {
  readonly better: string;
  readonly worse: string;
  readonly difference: number;
  readonly interval: Interval;
  /** In how many units `better` scored better, and worse. */
  readonly wins: number;
  readonly losses: number;
  /** By Holm's method, over all pairs. */
  readonly adjustedPValue: number;
  readonly significant: boolean;
}

export interface Comparison<Name extends string = Metric> {
  readonly metric: Name;
  readonly over: Intervals['over'];
  readonly count: number;
  /** The best first. */
  readonly runs: readonly { id: string; name: string; mean: number; replication: boolean }[];
  /** Of three runs or more. */
  readonly friedman?: RankTest;
  readonly pairs: readonly Pair[];
  readonly verdict: string;
  readonly cautions: readonly string[];
}
