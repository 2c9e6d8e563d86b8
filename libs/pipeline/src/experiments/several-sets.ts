import { distinct, InputError, listOf } from '@sinew/core';
import { type Acquisition, mismatchOf } from '@sinew/signal';
import type { Experiment } from './experiment.js';

interface DatasetOutline {
  readonly name: string;
  readonly subjects: readonly string[];
  readonly labels: readonly string[];
  readonly acquisition: Acquisition;
}

/** Refuses data sets that one experiment cannot span, and names every way in which they differ. */
export function requireMatchingSets(sets: readonly DatasetOutline[], { split }: Experiment): void {
  const isUsed = (label: string): boolean => split.only?.label?.includes(label) ?? true;
  const labels = distinct(sets.flatMap((set) => set.labels)).filter(isUsed);
  const problems = sets.flatMap((set, index) => {
    const [first, earlier] = [sets[0], sets.slice(0, index)];
    const mismatch = mismatchOf(set.acquisition, first.acquisition, first.name);
    const missing = labels.filter((label) => !set.labels.includes(label));
    const shared = set.subjects.filter((subject) => earlier.some(({ subjects }) => subjects.includes(subject)));
    return [
      earlier.some(({ name }) => name === set.name) && `${set.name} is named twice. Each set needs its own name.`,
      mismatch && `${set.name}: ${mismatch}.`,
      set.acquisition.signal !== first.acquisition.signal &&
        `${set.name} holds ${set.acquisition.signal} signal, where ${first.name} holds ${first.acquisition.signal}.`,
      missing.length > 0 &&
        `${set.name} lacks the labels ${listOf(missing)}. Rename labels in dataset.yaml, or set split.only.label.`,
      shared.length > 0 &&
        split.sameSubjects === undefined &&
        `${set.name} shares the subject names ${listOf(shared)} with another set. ` +
          'Set split.sameSubjects to true if they are the same people, or to false.',
    ].filter(Boolean);
  });
  if (problems.length > 0)
    throw new InputError('datasets', `one experiment cannot span these.\n${problems.join('\n')}`);
}
