import { createMatrix, InputError, listOf, type Matrix, stackRows } from '@sinew/core';
import {
  type AdaptiveState,
  learnMemory,
  type Patterns,
  type Placement,
  reviewSignal,
  stateAt,
  takeRows,
} from '@sinew/learning';
import { type Fit, fitTransforms } from '../fitting/fit.js';
import type { Model } from '../model/model.js';
import { patternsOf, requireFitting, turnedBack } from './adapted-estimate.js';
import { type Finding, findingOf } from './finding.js';

/** Rows of features in which the wearer made a gesture on request. */
export interface Cued {
  readonly label: string;
  readonly features: Matrix;
}

export interface AdaptOptions {
  readonly cued?: readonly Cued[];
  /** From one unlabelled row to the next, where that is not the model's own step. */
  readonly stepMs?: number;
}

export interface Review {
  readonly finding: Finding;
  /** Where the signal has moved: gives the model for the signal as it is now. */
  readonly refit?: () => Promise<Fit>;
}

/**
 * Learns from unlabelled rows of features, in order of time, and from any gestures that were cued. Where the evidence is too
 * little, the same model comes back.
 */
export function adaptModel(
  model: Model,
  unlabelled: Matrix,
  { cued = [], stepMs }: AdaptOptions = {},
): { model: Model; finding: Finding } {
  const { labels } = model.data;
  const patterns = patternsOf(model.data, stepMs);
  const unknown = cued.find(({ label }) => !labels.includes(label));
  if (unknown) throw new InputError('gesture', `the model has no "${unknown.label}". It has: ${listOf(labels)}.`);
  const classes = cued.flatMap(({ label, features }) => Array<number>(features.rows).fill(labels.indexOf(label)));
  const features = stackRows(
    cued.map((each) => each.features),
    patterns.setup.columns.length,
  );
  const review = reviewSignal(memoryOf(model, patterns), patterns, {
    features: unlabelled,
    cued: classes.length > 0 ? { features, labels: Int32Array.from(classes) } : undefined,
    trained: (rows, placement) =>
      turnedBack((moved) => model.estimateAsTrained(moved), patterns, placement)(takeRows(unlabelled, rows)),
  });
  return { model: review.state ? model.withAdaptation(review.state) : model, finding: findingOf(review, labels) };
}

/** `adaptModel`, with the model behind a call. */
export function reviewModel(model: Model, unlabelled: Matrix): Review {
  const { model: adapted, finding } = adaptModel(model, unlabelled);
  return { finding, refit: finding.outcome === 'moved' ? () => fitOf(adapted) : undefined };
}

/** The model for a placement that is known already. */
export async function moveModel(model: Model, placement: Placement): Promise<Fit> {
  const patterns = patternsOf(model.data);
  return fitOf(model.withAdaptation(stateAt(memoryOf(model, patterns), patterns, placement)));
}

/** Adapting fits no transform again, so the chain has the trained ones and no rows. */
async function fitOf(model: Model): Promise<Fit> {
  const { columns, classes } = patternsOf(model.data).setup;
  const none = new Int32Array();
  const groups = { subject: none, session: none, repetition: none };
  const training = { features: createMatrix(0, columns.length), columns, classes, labels: none, groups };
  return {
    model,
    chain: await fitTransforms(model.data.pipeline.transforms, training, 1, model.data.states.transforms),
  };
}

function memoryOf({ data: { states } }: Model, patterns: Patterns): AdaptiveState['memory'] {
  const { adaptation, kept } = states;
  if (adaptation) {
    requireFitting(adaptation, patterns, 'model');
    return adaptation.memory;
  }
  const { columns, classes } = patterns.setup;
  const known = new Set(kept?.labels);
  if (
    kept?.features.columns !== columns.length ||
    known.size !== classes ||
    known.values().some((k) => k < 0 || k >= classes)
  )
    throw new InputError('model', 'it keeps nothing to adapt from. Train it with the preset "adaptive".');
  return learnMemory(kept, patterns);
}
