import { chooseMovements } from '@sinew/learning';
import type { Experiment } from './experiment.js';
import type { Example, FitInput } from '../fitting/training-set.js';
import { classification } from '../tasks/classification.js';

/** Whether a segment's label is among the movements that the experiment keeps. They are chosen on the training part. */
export function keptMovements({ movements }: Experiment, input: FitInput): (example: Example) => boolean {
  if (!movements) return () => true;
  const { training, labels } = classification.trainingSetOf({ ...input, unlabelled: [], others: [] });
  const rest = labels.findIndex((label) => label === input.restLabel);
  const chosen = chooseMovements(training, movements, rest < 0 ? undefined : rest);
  // A label that the training part lacks was not turned down, so its test windows still count as errors.
  const dropped = labels.filter((_, k) => !chosen.includes(k));
  return ({ label }) => !dropped.includes(label);
}
