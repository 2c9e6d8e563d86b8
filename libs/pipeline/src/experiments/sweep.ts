import { check, InputError, nameSchema, type Place } from '@sinew/core';
import { z } from 'zod';
import { taskOf } from '../tasks/registry.js';
import { type Experiment, experimentSchema, fillFromPreset, resolveExperiment } from './experiment.js';
import { describeSettings, gridOf, type Settings, sizeOfGrid, withSettings } from './settings.js';

const MAX_RUNS = 200;

const sweepSchema = z
  .union([
    z.array(z.looseObject({ name: nameSchema.optional() })).min(1),
    z.record(z.string(), z.array(z.unknown()).min(1)),
  ])
  .refine((sweep) => (Array.isArray(sweep) ? sweep.length : sizeOfGrid(sweep)) <= MAX_RUNS, {
    error: `makes over ${MAX_RUNS} runs. Divide it between experiments.`,
  })
  .optional()
  .describe('A run for each set of keys in a list, or for each combination of the values under each path');

export interface PlannedRun {
  /** What sets it apart in its sweep, or else its preset. */
  readonly name: string;
  readonly spec: Experiment;
}

/** The runs that an experiment file asks for, each resolved and checked. */
export function resolveRuns(written: unknown, place: Place): PlannedRun[] {
  const { sweep, ...shared } = check(z.looseObject({ sweep: sweepSchema }), written, place);
  if (!sweep) {
    const spec = resolveExperiment(shared, place);
    return [{ name: spec.preset, spec }];
  }
  const entries: (Settings & { name?: string })[] = Array.isArray(sweep) ? sweep : gridOf(sweep);
  const where = typeof place === 'string' ? place : place(['sweep']);
  const runs = entries.map(({ name, ...settings }, index) => {
    const own = `${where}, run ${index + 1} of the sweep`;
    const keys = Object.fromEntries(Object.entries(settings).filter(([path]) => !path.includes('.')));
    const spec = resolveExperiment(withSettings(fillFromPreset({ ...shared, ...keys }, own), settings, own), own);
    return { name: name ?? (describeSettings(settings) || spec.preset), spec };
  });
  const twice = runs.find(({ name }, index) => runs.findIndex((run) => run.name === name) !== index);
  if (twice) throw new InputError(`${where}, sweep`, `two runs are named "${twice.name}". Give each its own name.`);
  const stranger = runs.find(({ spec }) => taskOf(spec) !== taskOf(runs[0].spec));
  if (stranger) {
    const problem = `"${stranger.name}" and "${runs[0].name}" are of different tasks, so they cannot be ranked together.`;
    throw new InputError(`${where}, sweep`, `${problem} Give each task its own experiment.`);
  }
  return runs;
}

/** The JSON Schema of experiment files. No key is required, as a preset or a sweep may give any. */
export function experimentJsonSchema(): Record<string, unknown> {
  const file = experimentSchema.partial().extend({ sweep: sweepSchema }).meta({ title: 'Sinew experiment' });
  return z.toJSONSchema(file, {
    io: 'input',
    unrepresentable: 'any',
    override: ({ jsonSchema }) => {
      // A registry also takes a method's bare name, which zod cannot tell from its preprocessing.
      const names = (jsonSchema.oneOf ?? []).flatMap(({ title }) => title ?? []);
      if (names.length > 0 && names.length === jsonSchema.oneOf?.length) {
        jsonSchema.oneOf = [...jsonSchema.oneOf, { type: 'string', enum: names }];
      }
    },
  });
}
