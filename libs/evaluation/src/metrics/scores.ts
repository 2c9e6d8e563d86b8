import { mean, sum } from '@sinew/core/statistics';
import { ratio } from '../arithmetic.js';
import type { Confusion } from './confusion.js';

/** Fractions of the test windows, before any voting or rejection. */
export interface Scores {
  readonly accuracy: number;
  /** The mean recall of the classes that were tested. */
  readonly balancedAccuracy: number;
  /** The mean F1 of the classes that were tested or predicted. */
  readonly macroF1: number;
  readonly testWindows: number;
}

export const METRICS = ['accuracy', 'balancedAccuracy', 'macroF1'] as const;
export type Metric = (typeof METRICS)[number];

/** One class against the rest. A figure whose denominator is 0 is left out. */
export interface ClassScores {
  readonly label: string;
  readonly precision?: number;
  readonly recall?: number;
  readonly specificity?: number;
  readonly f1?: number;
  readonly testWindows: number;
}

export function classScoresOf({ labels, counts }: Confusion): ClassScores[] {
  const windows = sum(counts.map(sum));
  return labels.map((label, k) => {
    const [hits, tested, predicted] = [counts[k][k], sum(counts[k]), sum(counts.map((row) => row[k]))];
    return {
      label,
      precision: ratio(hits, predicted),
      recall: ratio(hits, tested),
      specificity: ratio(windows - tested - predicted + hits, windows - tested),
      f1: ratio(2 * hits, tested + predicted),
      testWindows: tested,
    };
  });
}

export function scoresOf(confusion: Confusion): Scores {
  const classes = classScoresOf(confusion);
  const testWindows = sum(classes.map((scores) => scores.testWindows));
  return {
    accuracy: sum(confusion.counts.map((row, k) => row[k])) / testWindows,
    balancedAccuracy: mean(classes.flatMap(({ recall }) => recall ?? [])),
    macroF1: mean(classes.flatMap(({ f1 }) => f1 ?? [])),
    testWindows,
  };
}

/** The share of the windows predicted as a movement that are wrong: a false rest moves no device. */
export function activeErrorOf({ labels, counts }: Confusion, restLabel?: string): number | undefined {
  const moving = [...labels.keys()].filter((k) => labels[k] !== restLabel);
  const predicted = sum(moving.flatMap((k) => counts.map((row) => row[k])));
  return ratio(predicted - sum(moving.map((k) => counts[k][k])), predicted);
}

/** Each subject counts once, however many windows they gave. */
export function averageOverSubjects(subjects: readonly Scores[]): Scores {
  const all = (key: keyof Scores): number[] => subjects.map((scores) => scores[key]);
  return {
    accuracy: mean(all('accuracy')),
    balancedAccuracy: mean(all('balancedAccuracy')),
    macroF1: mean(all('macroF1')),
    testWindows: sum(all('testWindows')),
  };
}
