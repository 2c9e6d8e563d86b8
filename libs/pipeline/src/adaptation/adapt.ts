import { InputError, type Matrix, stackRows } from '@sinew/core';
import { examine, movedRows, type Placement, type TrainingSet } from '@sinew/learning';
import { type Fit, fitModel } from '../fitting/fit.js';
import type { FitInput } from '../fitting/training-set.js';
import { FrontEnd } from '../front-end/front-end.js';
import type { ModelData } from '../model/model-file.js';
import type { Model } from '../model/model.js';
import type { PipelineSpec } from '../model/spec.js';
import { taskOf } from '../tasks/registry.js';
import { type Finding, findingOf } from './finding.js';

export interface Review {
  readonly finding: Finding;
  /** Where the signal has moved: fits the model's steps again, for the signal as it is now. */
  readonly refit?: () => Promise<Fit>;
}

/** Fits a pipeline, and where it adapts and its unlabelled rows have moved, fits it again. */
export async function fitAndAdapt(spec: PipelineSpec, input: FitInput): Promise<Fit & { finding?: Finding }> {
  const labelled = taskOf(spec).trainingSetOf(input);
  const fit = await fitModel(spec, input, labelled);
  if (!spec.adaptation || input.unlabelled.length === 0) return fit;
  const unlabelled = stackRows(input.unlabelled, input.columns.length);
  const { finding, refit } = review(fit.model, labelled.training, unlabelled, input.seed);
  return { ...(refit ? await refit() : fit), finding };
}

/** Holds rows of features, in order of time, against the training windows that `model` keeps. */
export function reviewModel(model: Model, unlabelled: Matrix): Review {
  const { training, seed } = keptBy(model);
  return review(model, training, unlabelled, seed);
}

/** Fits `model` again for a placement that is known already. */
export function moveModel(model: Model, placement: Placement): Promise<Fit> {
  const { training, seed } = keptBy(model);
  return fitAgain(model.data, { ...training, features: movedRows(training, placement) }, seed);
}

function review(model: Model, training: TrainingSet, features: Matrix, seed: number): Review {
  const { pipeline, acquisition, labels, restLabel } = model.data;
  const examination = examine(training, {
    features,
    probabilities: model.classify(features),
    rest: labels.findIndex((label) => label === restLabel),
    isRing: acquisition.layout === 'ring',
    flips: pipeline.adaptation?.flips ?? false,
  });
  const renewed = examination.features;
  return {
    finding: findingOf(examination, labels),
    refit: renewed && (() => fitAgain(model.data, { ...training, features: renewed() }, seed)),
  };
}

function fitAgain(
  { pipeline, labels, states, ...facts }: ModelData,
  training: TrainingSet,
  seed: number,
): Promise<Fit> {
  const input = { ...facts, parent: undefined, name: 'adaptation', treatment: states.treatment, seed };
  return fitModel(pipeline, input, { training, labels });
}

function keptBy({ data: { pipeline, acquisition, labels, states } }: Model): { training: TrainingSet; seed: number } {
  const { columns } = new FrontEnd(pipeline, acquisition);
  const { kept } = states;
  const classes = new Set(kept?.labels);
  if (
    kept?.features.columns !== columns.length ||
    classes.size !== labels.length ||
    labels.some((_, k) => !classes.has(k))
  )
    throw new InputError('model', 'it keeps no training windows that fit it. Train it with the preset "adaptive".');
  return { training: { ...kept, columns, classes: labels.length }, seed: kept.seed };
}
