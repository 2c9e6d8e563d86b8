import { check, Random } from '@sinew/core';
import { ALL_METRICS, FACTORS, type Metric } from '@sinew/evaluation';
import { z } from 'zod';
import { pipelineOf, pipelineSchema, type PipelineSpec } from '../model/spec.js';
import { describeSettings, gridOf, type Settings, sizeOfGrid, withSettings } from './settings.js';

const MAX_TRIALS = 500;

// Typed as released, though every task's metrics are among them.
const metricNames = ALL_METRICS.map(({ name }) => name as Metric);

const range = z
  .strictObject({
    min: z.number(),
    max: z.number(),
    log: z.boolean().default(false).describe('Draw evenly from the logarithm'),
    whole: z.boolean().default(false).describe('Round to a whole number'),
  })
  .refine(({ min, max }) => min < max, 'min must be below max.')
  .refine(({ min, log }) => !log || min > 0, 'a log range must lie above 0.');

export const searchSchema = z
  .strictObject({
    space: z
      .record(z.string(), z.union([z.array(z.unknown()).min(1), range]))
      .describe('For each path, such as classifier.shrinkage, a list of values or a range'),
    trials: z.int().min(1).max(MAX_TRIALS).optional().describe('Draw this many at random, in place of the whole grid'),
    folds: z.int().min(2).max(100).default(3).describe('Inner folds, at most'),
    by: z.enum(FACTORS).optional().describe('What inner folds hold out. By default, the widest factor that varies'),
    metric: z.enum(metricNames).default('accuracy').describe('By default accuracy, or r2 for regression'),
  })
  .superRefine(({ space, trials }, context) => {
    const refuse = (message: string, ...path: string[]): void =>
      context.addIssue({ code: 'custom', message, path: ['space', ...path] });
    for (const [path, values] of Object.entries(space)) {
      if (!/^(classifier|regressor|transforms)(\.|$)/.test(path)) {
        refuse('a search varies the classifier or regressor, and transforms. Use sweep for other keys.', path);
      }
      if (!trials && !Array.isArray(values)) refuse('a range has no grid. Give a list, or set trials.', path);
    }
    if (Object.keys(space).length === 0) refuse('is empty. Give a path and its values.');
    if (!trials && sizeOfGrid(space) > MAX_TRIALS) refuse(`the grid has over ${MAX_TRIALS} points. Set trials.`);
  });

export type SearchSpec = z.output<typeof searchSchema>;

export interface Candidate {
  readonly settings: Settings;
  readonly pipeline: PipelineSpec;
}

/** The pipelines that a search tries, each checked. Every fold tries the same ones. */
export function candidatesOf(spec: PipelineSpec, { space, trials }: SearchSpec, seed: number): Candidate[] {
  const random = new Random(seed, 'search');
  const paths = Object.keys(space).sort();
  const points = trials
    ? Array.from({ length: trials }, () => Object.fromEntries(paths.map((path) => [path, draw(space[path], random)])))
    : gridOf(space as Record<string, unknown[]>);
  return [...new Map(points.map((settings) => [JSON.stringify(settings), settings])).values()].map((settings) => {
    const place = `search.space, ${describeSettings(settings)}`;
    return { settings, pipeline: check(pipelineSchema, withSettings(pipelineOf(spec), settings, place), place) };
  });
}

function draw(values: SearchSpec['space'][string], random: Random): unknown {
  if (Array.isArray(values)) return values[random.below(values.length)];
  const { min, max, log, whole } = values;
  const value = log ? Math.exp(random.uniform(Math.log(min), Math.log(max))) : random.uniform(min, max);
  return whole ? Math.round(value) : value;
}
