// A Mamdani system for each action, which scores it from the features before and after, and so rewards it without labels.
import { z } from 'zod';
import { membershipOf, peaksOf, separate } from './fuzzy-sets.js';
import { CLASSES } from '../contamination/schedule.js';
import { type Action, SER, SMR, SNRATIO, SPR } from './window-analysis.js';

type Input = readonly [target: Action, value: (before: Float32Array, after: Float32Array) => number];

/** The study takes reciprocals of decibels, which diverge as those cross zero. Negating keeps the order that it wanted. */
const INPUTS: Record<Action, readonly Input[]> = {
  clean: [
    ['motion', (c) => -c[SMR]],
    ['white', (c) => -c[SNRATIO]],
    ['mains', (c) => -c[SPR]],
    ['ecg', (c) => -c[SER]],
  ],
  ecg: [
    ['ecg', (c) => -c[SMR]],
    ['white', (_, f) => -f[SNRATIO]],
    ['mains', (_, f) => -f[SPR]],
    ['ecg', (c, f) => f[SER] - c[SER]],
  ],
  motion: [
    ['motion', (c, f) => f[SMR] - c[SMR]],
    ['white', (_, f) => -f[SNRATIO]],
    ['mains', (_, f) => -f[SPR]],
    ['motion', (c, f) => Math.abs(f[SER] - c[SER])],
  ],
  mains: [
    ['mains', (c) => c[SMR]],
    ['white', (_, f) => -f[SNRATIO]],
    ['mains', (c) => -c[SPR]],
    ['mains', (c) => c[SER]],
  ],
  white: [
    ['white', (c) => -c[SNRATIO]],
    ['mains', (c) => -c[SPR]],
  ],
};
const [MAX_SETS, LEVELS] = [5, 5];
export const [REWARD, PENALTY] = [5, -10];

export const fuzzySystemSchema = z.object({
  /** For each input. */
  peaks: z.array(z.array(z.number()).min(3).max(MAX_SETS)).max(4),
  /** The output level, from 1 to 5, of each combination of sets that has a rule. */
  rules: z.record(z.string(), z.number()),
  lower: z.number(),
  upper: z.number(),
});

export type FuzzySystem = z.output<typeof fuzzySystemSchema>;

/** A training window: its true class, its state, and its state after each action. */
export interface Observation {
  readonly truth: number;
  readonly before: Float32Array;
  readonly after: readonly Float32Array[];
}

export function inputsOf(action: number, before: Float32Array, after: Float32Array): number[] {
  return INPUTS[CLASSES[action]].map(([, value]) => value(before, after));
}

export function fitFuzzySystem(action: number, observations: readonly Observation[]): FuzzySystem {
  const truths = observations.map(({ truth }) => truth);
  const rows = observations.map(({ before, after }) => inputsOf(action, before, after[action]));
  const peaks = INPUTS[CLASSES[action]].map(([target], i) =>
    peaksOf(
      separate(
        rows.map((row) => row[i]),
        truths,
        CLASSES.indexOf(target),
      ).limits,
    ),
  );
  const cellOf = (row: number[]): number =>
    row.reduce((cell, value, i) => {
      const { set, next } = membershipOf(value, peaks[i]);
      return cell * MAX_SETS + set + Number(next > 0.5);
    }, 0);
  const cells = Map.groupBy(truths, (_, at) => cellOf(rows[at]));
  const levelOf = (members: number[]): number =>
    Math.min(LEVELS, 1 + Math.floor((LEVELS * members.filter((truth) => truth === action).length) / members.length));
  const rules = Object.fromEntries([...cells].map(([cell, members]) => [cell, levelOf(members)]));
  const { lower, upper } = separate(
    rows.map((row) => scoreOf({ peaks, rules }, row)),
    truths,
    action,
  );
  return { peaks, rules, lower, upper };
}

/** Min for AND, max to aggregate, and the smallest of the maximum: with triangular outputs, `level − 1 + strength`. */
export function scoreOf({ peaks, rules }: Pick<FuzzySystem, 'peaks' | 'rules'>, inputs: readonly number[]): number {
  const memberships = peaks.map((own, i) => membershipOf(inputs[i], own));
  let [strongest, level] = [0, 1];
  for (let corner = 0; corner < 1 << memberships.length; corner++) {
    let [cell, strength] = [0, 1];
    for (const [i, { set, next }] of memberships.entries()) {
      const isNext = (corner >> i) & 1;
      cell = cell * MAX_SETS + set + isNext;
      strength = Math.min(strength, isNext ? next : 1 - next);
    }
    if (strength === 0 || !(cell in rules)) continue;
    if (strength > strongest || (strength === strongest && rules[cell] < level))
      [strongest, level] = [strength, rules[cell]];
  }
  return level - 1 + strongest;
}

export function rewardOf({ lower, upper }: FuzzySystem, score: number): number {
  return score >= upper ? REWARD : score >= lower ? 0 : PENALTY;
}
