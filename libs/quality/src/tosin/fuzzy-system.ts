// A Mamdani system for each action, which scores it from the features before and after, and so rewards it without labels.
import { z } from 'zod';
import { membershipOf, peaksOf, separate } from './fuzzy-sets.js';
import { CLASSES } from '../contamination/schedule.js';
import { type Action, SER, SMR, SNRATIO, SPR } from './window-analysis.js';

/** How an input is made to rise as a feature falls, and as one feature gains on another. */
interface Form {
  inverse(value: number): number;
  gain(after: number, before: number): number;
}

const awayFromZero = (value: number): number => (value < 0 ? Math.min(value, -1e-3) : Math.max(value, 1e-3));

/** The study takes reciprocals of decibels, which diverge as those cross zero. Negating keeps the order that it wanted. */
const FORMS = {
  negated: { inverse: (value) => -value, gain: (after, before) => after - before },
  reciprocal: { inverse: (value) => 1 / awayFromZero(value), gain: (after, before) => after / awayFromZero(before) },
} satisfies Record<string, Form>;

export const formSchema = z.enum(['negated', 'reciprocal']).default('negated');

type Input = readonly [target: Action, value: (before: Float32Array, after: Float32Array, form: Form) => number];

const inverseBefore =
  (feature: number): Input[1] =>
  (before, _, form) =>
    form.inverse(before[feature]);
const inverseAfter =
  (feature: number): Input[1] =>
  (_, after, form) =>
    form.inverse(after[feature]);

const INPUTS: Record<Action, readonly Input[]> = {
  clean: [
    ['motion', inverseBefore(SMR)],
    ['white', inverseBefore(SNRATIO)],
    ['mains', inverseBefore(SPR)],
    ['ecg', inverseBefore(SER)],
  ],
  ecg: [
    ['ecg', inverseBefore(SMR)],
    ['white', inverseAfter(SNRATIO)],
    ['mains', inverseAfter(SPR)],
    ['ecg', (before, after, form) => form.gain(after[SER], before[SER])],
  ],
  motion: [
    ['motion', (before, after) => after[SMR] - before[SMR]],
    ['white', inverseAfter(SNRATIO)],
    ['mains', inverseAfter(SPR)],
    ['motion', (before, after) => Math.abs(after[SER] - before[SER])],
  ],
  mains: [
    ['mains', (before) => before[SMR]],
    ['white', inverseAfter(SNRATIO)],
    ['mains', inverseBefore(SPR)],
    ['mains', (before) => before[SER]],
  ],
  white: [
    ['white', inverseBefore(SNRATIO)],
    ['mains', inverseBefore(SPR)],
  ],
};
const [MAX_SETS, LEVELS] = [5, 5];
export const [REWARD, PENALTY] = [5, -10];

export const fuzzySystemSchema = z.object({
  form: formSchema,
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

function inputsOf(form: FuzzySystem['form'], action: number, before: Float32Array, after: Float32Array): number[] {
  return INPUTS[CLASSES[action]].map(([, value]) => value(before, after, FORMS[form]));
}

/** What the system of `action` makes of a window's state before and after it. */
export function scoreAction(system: FuzzySystem, action: number, before: Float32Array, after: Float32Array): number {
  return scoreOf(system, inputsOf(system.form, action, before, after));
}

export function fitFuzzySystem(
  action: number,
  observations: readonly Observation[],
  form: FuzzySystem['form'],
): FuzzySystem {
  const truths = observations.map(({ truth }) => truth);
  const rows = observations.map(({ before, after }) => inputsOf(form, action, before, after[action]));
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
  return { form, peaks, rules, lower, upper };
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
