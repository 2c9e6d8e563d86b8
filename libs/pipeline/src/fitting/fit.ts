import { hashOf, InputError, listOf, type Matrix, type MethodSpec, Random } from '@sinew/core';
import {
  type FittedClassifier,
  type FittedTransform,
  fitMarginals,
  learnMemory,
  type TrainingSet,
  transforms,
} from '@sinew/learning';
import { treatments } from '@sinew/quality';
import { patternsOf } from '../adaptation/adapted-estimate.js';
import { augmented } from '../control/augment.js';
import type { ModelData } from '../model/model-file.js';
import { Model } from '../model/model.js';
import { pipelineOf, type PipelineSpec } from '../model/spec.js';
import { estimatorSpecOf, taskOf } from '../tasks/registry.js';
import type { Outputs } from '../tasks/task.js';
import type { FitInput, Labelled } from './training-set.js';

/** Fitted transforms, each with what it was fitted on. */
interface Chain {
  readonly steps: readonly { readonly state: unknown; readonly fitted: FittedTransform; readonly input: TrainingSet }[];
  readonly output: TrainingSet;
  /** Runs rows through the first `count` steps, or all. */
  readonly apply: (rows: Matrix, count?: number) => Matrix;
}

export interface Fit {
  readonly model: Model;
  readonly chain: Chain;
}

/** Fits every step that learns, in order, on the training part alone. */
export async function fitModel(
  spec: PipelineSpec,
  input: Omit<FitInput, 'columns' | 'examples' | 'unlabelled'>,
  { training, ...outputs }: Labelled,
): Promise<Fit> {
  const { name, acquisition, restLabel, synthetic, seed, parent } = input;
  if (parent) requireSameSteps(parent.data, spec, outputs, name);
  const start = parent?.data.states;
  const rows = augmented(spec, input, { training, ...outputs });
  const chain = await fitTransforms(spec.transforms, rows, seed, start?.transforms);
  const { estimatorKey } = taskOf(spec);
  const isSameEstimator = parent?.data.pipeline[estimatorKey]?.type === estimatorSpecOf(spec).type;
  const estimator = await fitEstimator(spec, chain.output, seed, isSameEstimator ? start?.[estimatorKey] : undefined);
  const states = {
    transforms: chain.steps.map(({ state }) => state),
    [estimatorKey]: estimator.state,
    ...(spec.treatment && { treatment: input.treatment, fallback: fitFallback(spec, spec.treatment, training) }),
    ...(spec.adaptation && {
      adaptation: { memory: learnMemory(training, patternsOf({ ...input, ...outputs, pipeline: spec })) },
    }),
  };
  const data = {
    pipeline: pipelineOf(spec),
    acquisition,
    ...outputs,
    restLabel,
    synthetic,
    parent: parent?.asParent(),
    cohort: input.cohort ?? parent?.data.cohort,
    states,
  };
  return { model: await Model.load(data, name), chain };
}

function requireSameSteps(parent: ModelData, spec: PipelineSpec, outputs: Outputs, place: string): void {
  const partsOf = ({ filters, features, transforms: steps }: PipelineSpec): object => [filters, features, steps];
  if (hashOf(partsOf(parent.pipeline)) !== hashOf(partsOf(spec)))
    throw new InputError(place, 'the model to start from has other filters, features or transforms. Use its pipeline.');
  const namesOf = ({ labels, targets }: Outputs): string[] => targets?.map(({ name }) => name) ?? labels;
  if (hashOf(namesOf(parent)) !== hashOf(namesOf(outputs)))
    throw new InputError(place, `the model to start from predicts ${listOf(namesOf(parent))}. Train on the same.`);
}

/** What decides when a treatment leaves channels out. */
function fitFallback({ features }: PipelineSpec, { type }: MethodSpec, training: TrainingSet): unknown {
  if (!treatments.get(type).leavesOut) return undefined;
  return fitMarginals(training, Number(features.find((feature) => feature.type === 'COV')?.loading ?? 0));
}

export async function fitTransforms(
  specs: readonly MethodSpec[],
  training: TrainingSet,
  seed: number,
  starts?: readonly unknown[],
): Promise<Chain> {
  const steps: Chain['steps'][number][] = [];
  let input = training;
  for (const [index, spec] of specs.entries()) {
    const transform = transforms.get(spec.type);
    const random = new Random(seed, 'transform', index);
    const state = starts
      ? ((await transform.resume?.(starts[index], input, spec, random)) ?? starts[index])
      : await transform.fit(input, spec, random);
    const fitted = await transform.load(state);
    steps.push({ state, fitted, input });
    input = { ...mapRows(input, (rows) => fitted.apply(rows)), columns: fitted.columns(input.columns) };
  }
  const apply: Chain['apply'] = (rows, count) =>
    steps.slice(0, count).reduce((values, { fitted }) => fitted.apply(values), rows);
  return { steps, output: input, apply };
}

/** Fits the pipeline's classifier or regressor. */
export async function fitEstimator(
  pipeline: PipelineSpec,
  training: TrainingSet,
  seed: number,
  start?: unknown,
): Promise<{ state: unknown; fitted: FittedClassifier }> {
  const { estimators, estimatorKey } = taskOf(pipeline);
  const spec = estimatorSpecOf(pipeline);
  const estimator = estimators.get(spec.type);
  const random = new Random(seed, estimatorKey);
  const state = await (start !== undefined && estimator.resume
    ? estimator.resume(start, training, spec, random)
    : estimator.fit(training, spec, random));
  return { state, fitted: await estimator.load(state) };
}

/** Changes every matrix of a training set alike. */
export function mapRows(training: TrainingSet, change: (rows: Matrix) => Matrix): TrainingSet {
  const { features, unlabelled, others } = training;
  return {
    ...training,
    features: change(features),
    unlabelled: unlabelled && change(unlabelled),
    others: others && { ...others, features: change(others.features) },
  };
}
