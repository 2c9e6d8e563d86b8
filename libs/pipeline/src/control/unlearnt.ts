import { distinct, InputError, suggest } from '@sinew/core';
import type { Experiment } from '../experiments/experiment.js';
import type { PlannedFold, SegmentUnit } from '../experiments/plan.js';

/** The fold without the movements that the experiment keeps out of training. Only the stream measures meet them. */
export function withoutUnlearnt({ unlearnt }: Experiment, fold: PlannedFold, restLabel?: string): PlannedFold {
  if (!unlearnt) return fold;
  const movements = distinct([...fold.train, ...fold.test].map(({ label }) => label)).filter(
    (label) => label !== restLabel,
  );
  const unknown = unlearnt.find((label) => !movements.includes(label));
  if (unknown !== undefined)
    throw new InputError('unlearnt', `${fold.name} has no movement "${unknown}". ${suggest(unknown, movements)}`);
  const kept = (units: readonly SegmentUnit[]): SegmentUnit[] => units.filter(({ label }) => !unlearnt.includes(label));
  const train = kept(fold.train);
  if (train.length === 0) throw new InputError('unlearnt', 'it leaves nothing to train on. Name fewer movements.');
  return { ...fold, train, adapt: kept(fold.adapt), test: kept(fold.test), others: kept(fold.others) };
}
