import type { FitInput, Labelled } from '../fitting/training-set.js';
import type { PipelineSpec } from '../model/spec.js';
import { withDecoys } from './decoys.js';
import { withGainJitter } from './gain-jitter.js';

/** The rows that a pipeline's transforms and estimator are fitted on. */
export function augmented(
  spec: PipelineSpec,
  { acquisition, restLabel, seed }: Pick<FitInput, 'acquisition' | 'restLabel' | 'seed'>,
  { training, labels }: Labelled,
): Labelled['training'] {
  const rest = labels.findIndex((label) => label === restLabel);
  const grown = withDecoys(training, { share: spec.decoys, rest, acquisition, seed });
  return withGainJitter(spec, acquisition, grown, seed);
}
