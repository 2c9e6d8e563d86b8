import { compareNatural, InputError } from '@sinew/core';
import type { Fold, Unit } from '@sinew/evaluation';
import type { ModelData } from '../model/model-file.js';

type Cohort = NonNullable<ModelData['cohort']>;

/** The people whose segments these are. */
export function cohortOf(units: readonly Unit[]): Cohort {
  const people = new Map(
    units.map(({ site, dataset, subject }) => [JSON.stringify([site, dataset, subject]), { site, dataset, subject }]),
  );
  return [...people].sort(([a], [b]) => compareNatural(a, b)).map(([, person]) => person);
}

/** A base model's figure is for a newcomer, so nobody may be in both parts of its fold. */
export function requireNewcomers({ train, test }: Fold): void {
  const trained = new Set(train.map(({ subject }) => subject));
  const known = test.find(({ subject }) => trained.has(subject));
  if (!known) return;
  const problem = `subject ${known.subject} would test a base model that was fitted on their own recordings.`;
  throw new InputError(
    'split',
    `${problem} Split by subject, as with "leaveOneOut: subject", or use the preset "adaptive".`,
  );
}
