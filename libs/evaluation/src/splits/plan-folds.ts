import { distinct, InputError, listOf } from '@sinew/core';
import type { Fold, Round, Unit } from './fold.js';
import { chronological, dealGroups, leaveOneOut } from './rounds.js';
import { FACTORS, type Part, PARTS, type Selection, type SplitSpec } from './split-schema.js';

const KEYS = [...FACTORS, 'label'] as const;

type Scope = Pick<Fold, 'name' | 'subject'>;

/**
 * Deals the units into folds. No part that was asked for is empty, and no unit is in two parts of a fold unless the
 * split deals windows.
 */
export function planFolds<U extends Unit>(split: SplitSpec, all: readonly U[], seed: number): Fold<U>[] {
  for (const key of ['only', ...PARTS] as const) requireKnownValues(`split.${key}`, split[key], all);
  for (const key of ['adapt', 'test'] as const) requireKnownValues(`split.forward.${key}`, split.forward?.[key], all);
  const units = all.filter((unit) => selects(split.only ?? {}, unit));
  if (units.length === 0) throw new InputError('split', 'there are no labelled segments to split.');

  const subjects = split.per ? distinct(units.map(({ subject }) => subject)) : [undefined];
  const named = PARTS.map((part) => split[part]).filter((chosen) => chosen !== undefined);
  const takesPart = (subject?: string): boolean =>
    subject === undefined || named.length === 0 || named.some((chosen) => chosen.subject?.includes(subject) ?? true);
  return subjects.filter(takesPart).flatMap((subject) => {
    const own = units.filter((unit) => subject === undefined || unit.subject === subject);
    return foldsOf(split, own, { subject, name: subject === undefined ? 'all subjects' : `subject ${subject}` }, seed);
  });
}

function foldsOf<U extends Unit>(split: SplitSpec, units: readonly U[], scope: Scope, seed: number): Fold<U>[] {
  const whole = { ...scope, round: '', train: units, adapt: [], test: [], keepsModel: true };
  const dealing = split.kFold ?? split.holdOut;
  const rounds = split.leaveOneOut
    ? leaveOneOut(split.leaveOneOut, units, scope.name)
    : dealing && dealGroups(dealing, units, scope.name, seed);
  if (split.forward) return [{ ...whole, ...forward(split, split.forward, units, scope) }];
  if (!rounds) {
    return [
      { ...whole, ...(split.chronological ? chronological(split.chronological, units) : byName(split, units, scope)) },
    ];
  }
  const folds = (split.adapt ? withAdaptPart(split.adapt, rounds, scope) : rounds).map((round) => ({
    ...whole,
    ...round,
    name: `${scope.name}, testing on ${round.round}`,
    keepsModel: false,
  }));
  return [...folds, whole];
}

/** Takes what `adapt` selects out of each round's test part. A round that is left with nothing to test is dropped. */
function withAdaptPart<U extends Unit>(
  adapt: Selection,
  rounds: readonly Round<U>[],
  scope: Scope,
): (Round<U> & { adapt: U[] })[] {
  const parted = rounds
    .map((round) => ({
      ...round,
      adapt: round.test.filter((unit) => selects(adapt, unit)),
      test: round.test.filter((unit) => !selects(adapt, unit)),
    }))
    .filter(({ test }) => test.length > 0);
  if (parted.length === 0)
    throw new InputError('split.adapt', `selects every test segment of ${scope.name}. Leave some to test on.`);
  if (parted.every((round) => round.adapt.length === 0)) {
    const problem = `takes nothing out of a part that is still tested for ${scope.name}.`;
    throw new InputError('split.adapt', `${problem} Select by something other than what is held out.`);
  }
  return parted;
}

/** The parts of all the steps together. A step is a value of `by` that did not train. */
function forward<U extends Unit>(
  { train: first }: SplitSpec,
  { by, adapt, test }: NonNullable<SplitSpec['forward']>,
  units: readonly U[],
  scope: Scope,
): Record<Part, U[]> {
  const train = units.filter((unit) => selects(first ?? {}, unit));
  if (train.length === 0) throw emptyPart('split.train', scope);
  const trained = new Set(train.map((unit) => unit[by]));
  const later = units.filter((unit) => !trained.has(unit[by]));
  if (later.length === 0)
    throw new InputError('split.forward.by', `every ${by} of ${scope.name} is in train, so none is left to walk.`);
  const parts = {
    train,
    adapt: later.filter((unit) => adapt && selects(adapt, unit)),
    test: later.filter((unit) => (test ? selects(test, unit) : !(adapt && selects(adapt, unit)))),
  };
  const both = parts.adapt.find((unit) => test && selects(test, unit));
  if (both) throw overlap(both, ['adapt', 'test']);
  if (parts.test.length === 0) throw emptyPart('split.forward.test', scope);
  if (adapt && parts.adapt.length === 0) throw emptyPart('split.forward.adapt', scope);
  return parts;
}

function emptyPart(place: string, scope: Scope): InputError {
  return new InputError(place, `is empty for ${scope.name}: none of their segments falls in it.`);
}

function overlap({ recording, repetition }: Unit, parts: readonly Part[]): InputError {
  const what = `${recording}, repetition ${repetition},`;
  return new InputError('split', `${what} is in both ${parts[0]} and ${parts[1]}. The parts must not overlap.`);
}

function selects(selection: Selection, unit: Unit): boolean {
  return KEYS.every((key) => selection[key]?.includes(unit[key]) ?? true);
}

function requireKnownValues(place: string, selection: Selection | undefined, units: readonly Unit[]): void {
  for (const key of KEYS) {
    const wanted = selection?.[key];
    if (!wanted || units.length === 0) continue;
    const known = distinct(units.map((unit) => unit[key]));
    const unknown = wanted.find((value) => !known.includes(value));
    if (unknown !== undefined) {
      const problem = `no segment has ${key} "${unknown}", so it selects nothing.`;
      throw new InputError(`${place}.${key}`, `${problem} The data set has: ${listOf(known)}.`);
    }
  }
}

function byName<U extends Unit>(split: SplitSpec, units: readonly U[], scope: Scope): Record<Part, U[]> {
  const parts: Record<Part, U[]> = { train: [], adapt: [], test: [] };
  for (const unit of units) {
    const chosen = PARTS.filter((part) => split[part] && selects(split[part], unit));
    if (chosen.length > 1) throw overlap(unit, chosen);
    if (chosen.length === 1 || !split.train) parts[chosen.at(0) ?? 'train'].push(unit);
  }
  const empty = PARTS.find((part) => parts[part].length === 0 && (part === 'train' || split[part]));
  if (empty) throw emptyPart(`split.${empty}`, scope);
  return parts;
}
