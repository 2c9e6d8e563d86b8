// Labels that a file keeps in a variable: one for each trial, or one for each sample.
import { InputError } from '@sinew/core';
import { LabelRuns } from '../columns/label-runs.js';
import { isSameName } from '../delimited/table.js';
import type { LabelRun } from '../reading/reader.js';
import { roleOf } from './descriptions.js';
import { type ArrayEntry, type Entry, valuesAround } from './entries.js';
import { listedCountOf, type Value } from './value.js';

/** Users of scikit-learn call their labels `y`. */
export const isY = (name: string): boolean => /^y$/i.test(name);

const isLabelName = (name: string): boolean => roleOf(name) === 'label' || isY(name);

/** The lists around an array that may hold its labels, nearest first. With `wanted`, those of that name or path. */
export function labelListsOf(
  array: ArrayEntry,
  entries: readonly Entry[],
  wanted: string | number | undefined,
): { name: string; value: Value; count: number }[] {
  if (typeof wanted === 'number') return [];
  const near = [
    ...valuesAround(array, (name) => (wanted === undefined ? isLabelName(name) : isSameName(name, wanted))),
  ];
  const byPath = near.length > 0 || wanted === undefined ? [] : entries.filter(({ path }) => path === wanted);
  return [...near, ...byPath.map(({ path, value }) => [path, value] as const)]
    .map(([name, value]) => ({ name, value, count: listedCountOf(value) }))
    .filter(({ count }) => count > 0);
}

/** Runs of one label, from a label for each sample. */
export function runsOf(labels: readonly string[], place: string): readonly LabelRun[] {
  const runs = new LabelRuns(place);
  for (const label of labels) runs.add(label);
  const fraction = runs.runs.find(({ label }) => /^-?\d+\.\d+$/.test(label));
  if (!fraction) return runs.runs;
  throw new InputError(
    place,
    `labelColumn holds ${fraction.label}, which is no whole number. Is that column a signal?`,
  );
}
