import { check, InputError, type Place } from '@sinew/core';
import { leaksOf, metricNamed, splitSchema } from '@sinew/evaluation';
import { movementsSchema } from '@sinew/learning';
import { contaminationSchema } from '@sinew/quality';
import { type Detection, segmenters } from '@sinew/segmenters';
import { z } from 'zod';
import { controlKeysSchema } from '../control/schemas.js';
import { candidatesOf, searchSchema } from './search-space.js';
import { problemOfTransfer, treatmentTransferSchema } from './treatment-transfer.js';
import { DEFAULT_PRESET, presets } from '../presets/registry.js';
import { pipelineSchema } from '../model/spec.js';
import { taskOf } from '../tasks/registry.js';
import { taskKeysSchema } from '../tasks/task-keys.js';

const preset = z.enum(presets.map(({ name }) => name));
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
  preset: preset.default(DEFAULT_PRESET).describe('Gives every key that the file leaves out'),
  segments: segmenters.schema.prefault({ from: 'labels' }),
  split: splitSchema,
  ...taskKeysSchema.shape,
  ...controlKeysSchema.shape,
  movements: movementsSchema.nullish().describe('Keeps the movements that the training part tells apart best'),
  contaminate: contaminationSchema.nullish().describe("Spoils the test part's signal"),
  treatmentTransfer: treatmentTransferSchema
    .nullish()
    .describe("Fits the treatment on other subjects, and not on the fold's training part"),
  replication: replication.describe("Allows a study's leaky protocol, and marks every view of the result"),
  search: searchSchema.nullish().describe("Tunes inside each fold, on its training part. null turns a preset's off"),
  report: reportSchema.prefault({}),
  seed: z.int().default(1),
});

/** An experiment with its preset and every default written out. Resolving it again changes nothing. */
export type Experiment = z.output<typeof experimentSchema>;

/** What a user wrote, over the keys of its preset. */
export function fillFromPreset(written: unknown, place: Place): Record<string, unknown> {
  const own = check(
    z.looseObject({ task: pipelineSchema.shape.task, preset: preset.optional(), replication }),
    written,
    place,
  );
  const name = own.preset ?? taskOf(own).defaultPreset;
  const chosen = presets.find((candidate) => candidate.name === name);
  const task = taskOf({ ...chosen?.keys });
  if (own.task && own.task !== task.name) {
    const cure = `Choose one for ${own.task}, such as ${taskOf(own).defaultPreset}.`;
    throw new InputError(placeOf(place, 'preset'), `"${name}" is for ${task.name}. ${cure}`);
  }
  return { ...chosen?.keys, ...(own.replication && chosen?.replication), ...own, preset: name };
}

/** A search goes by its task's first metric, unless it names another. */
function withSearchMetric(filled: Record<string, unknown>): Record<string, unknown> {
  const search = z.looseObject({}).safeParse(filled.search).data;
  return search ? { ...filled, search: { metric: taskOf(filled).metrics[0].name, ...search } } : filled;
}

function requireFitForTask(experiment: Experiment, placeOfKey: (key: string) => string): void {
  const found = taskOf(experiment).problemsOf(experiment).at(0);
  if (found) throw new InputError(placeOfKey(found.key), found.problem);
}

function placeOf(place: Place, key: string): string {
  return `${typeof place === 'string' ? place : place([key])}, ${key}`;
}

/** Fills what a user wrote from its preset, and checks the whole. */
export function resolveExperiment(written: unknown, place: Place): Experiment {
  const experiment = check(experimentSchema, withSearchMetric(fillFromPreset(written, place)), place);
  requireFitForTask(experiment, (key) => placeOf(place, key));
  const leaks = leaksOf(experiment.split);
  if (leaks.length > 0 && !experiment.replication) {
    throw new InputError(
      placeOf(place, 'split'),
      `this split flatters a model. ${leaks.join(' ')} Split by repetition, recording, session, subject or site, ` +
        'or set "replication: true" to repeat a study.',
    );
  }
  if (experiment.adaptation && !experiment.features.some(({ type }) => type === 'COV')) {
    throw new InputError(placeOf(place, 'features'), 'adaptation reads COV. Add it, or set "adaptation: null".');
  }
  const problem = experiment.treatmentTransfer && problemOfTransfer(experiment.treatmentTransfer, experiment.treatment);
  if (problem) throw new InputError(placeOf(place, 'treatmentTransfer'), problem);
  if (experiment.search) {
    const where = placeOf(place, 'search');
    metricNamed(experiment.search.metric, taskOf(experiment).metrics, `${where}.metric`);
    for (const { pipeline } of candidatesOf(experiment, experiment.search, experiment.seed))
      requireFitForTask({ ...experiment, ...pipeline }, (key) => `${where}.space, ${key}`);
  }
  return experiment;
}

/** What must be said wherever the experiment's figures are shown. */
export function cautionOf(
  { replication, split }: Pick<Experiment, 'replication' | 'split'>,
  { labelledMovements, missedMovements }: Detection = { labelledMovements: 0, missedMovements: 0 },
): string | undefined {
  const sentences = [
    ...(replication
      ? ["Replication of a study's protocol: not an estimate of accuracy on new data.", ...leaksOf(split)]
      : []),
    ...(missedMovements > 0
      ? [
          `The detector missed ${missedMovements} of ${labelledMovements} labelled movements, and the figures leave those out.`,
        ]
      : []),
  ];
  return sentences.length > 0 ? sentences.join(' ') : undefined;
}
