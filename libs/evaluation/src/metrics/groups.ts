import { distinct, InputError } from '@sinew/core';
import type { Unit } from '../splits/fold.js';

/** In natural order of their names. */
export function groupsOf<Item>(items: readonly Item[], nameOf: (item: Item) => string): [string, Item[]][] {
  const groups = Map.groupBy(items, nameOf);
  return distinct(groups.keys()).map((name) => [name, groups.get(name) ?? []]);
}

/** Each subject's tested segments, of which there must be some. */
export function bySubject<Item extends Pick<Unit, 'subject'>>(trials: readonly Item[]): [string, Item[]][] {
  if (trials.length === 0) {
    throw new InputError('split', 'the test part is empty: none of its segments is as long as a window.');
  }
  return groupsOf(trials, ({ subject }) => subject);
}

export function byRepetition<Item extends Pick<Unit, 'session' | 'repetition'>>(
  trials: readonly Item[],
): [string, Item[]][] {
  return groupsOf(trials, ({ session, repetition }) => `${session}/${repetition}`);
}
