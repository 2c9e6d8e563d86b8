import { check, InputError, type Place } from '@sinew/core';
import { leaksOf, splitSchema } from '@sinew/evaluation';
import { movementsSchema } from '@sinew/learning';
import { contaminationSchema } from '@sinew/quality';
import { segmenters } from '@sinew/segmenters';
import { z } from 'zod';
import { candidatesOf, searchSchema } from './search-space.js';
import { DEFAULT_PRESET, presets } from '../presets/registry.js';
import { pipelineSchema } from '../model/spec.js';

const preset = z.enum(presets.map(({ name }) => name)).default(DEFAULT_PRESET);
const replication = z.boolean().default(false);

const reportSchema = z.strictObject({
  rejectBelow: z
    .array(z.number().gt(0).max(1))
    .max(50)
    .default([0.9])
    .describe('Confidences at which to report accuracy beside the rejection rate'),
  featureCounts: z
    .array(z.int().min(1))
    .max(200)
    .default([])
    .describe('Also fit and test on this many of the best features, for a curve'),
});

export const experimentSchema = pipelineSchema.extend({
  preset: preset.describe('Gives every key that the file leaves out'),
  segments: segmenters.schema.prefault({ from: 'labels' }),
  split: splitSchema,
  movements: movementsSchema.nullish().describe('Keeps the movements that the training part tells apart best'),
  contaminate: contaminationSchema.nullish().describe("Spoils the test part's signal"),
  replication: replication.describe("Allows a study's leaky protocol, and marks every view of the result"),
  search: searchSchema.nullish().describe("Tunes inside each fold, on its training part. null turns a preset's off"),
  report: reportSchema.prefault({}),
  seed: z.int().default(1),
});

/** An experiment with its preset and every default written out. Resolving it again changes nothing. */
export type Experiment = z.output<typeof experimentSchema>;

/** What a user wrote, over the keys of its preset. */
export function fillFromPreset(written: unknown, place: Place): Record<string, unknown> {
  const own = check(z.looseObject({ preset, replication }), written, place);
  const chosen = presets.find(({ name }) => name === own.preset);
  return { ...chosen?.keys, ...(own.replication && chosen?.replication), ...own };
}

/** Fills what a user wrote from its preset, and checks the whole. */
export function resolveExperiment(written: unknown, place: Place): Experiment {
  const experiment = check(experimentSchema, fillFromPreset(written, place), place);
  const leaks = leaksOf(experiment.split);
  if (leaks.length > 0 && !experiment.replication) {
    throw new InputError(
      `${typeof place === 'string' ? place : place(['split'])}, split`,
      `this split flatters a model. ${leaks.join(' ')} Split by repetition, recording, session, subject or site, ` +
        'or set "replication: true" to repeat a study.',
    );
  }
  if (experiment.adaptation && !experiment.features.some(({ type }) => type === 'COV')) {
    const where = typeof place === 'string' ? place : place(['features']);
    throw new InputError(`${where}, features`, 'adaptation reads COV. Add it, or set "adaptation: null".');
  }
  if (experiment.search) candidatesOf(experiment, experiment.search, experiment.seed);
  return experiment;
}

/** What must be said wherever the experiment's figures are shown. */
export function cautionOf({ replication, split }: Pick<Experiment, 'replication' | 'split'>): string | undefined {
  if (!replication) return undefined;
  return ["Replication of a study's protocol: not an estimate of accuracy on new data.", ...leaksOf(split)].join(' ');
}
