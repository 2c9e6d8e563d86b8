import { check, Random } from '@sinew/core';
import { ALL_METRICS, FACTORS, type Metric } from '@sinew/evaluation';
import { z } from 'zod';
import { pipelineOf, pipelineSchema, type PipelineSpec } from '../model/spec.js';
import { describeSettings, gridOf, type Settings, sizeOfGrid, withSettings } from './settings.js';

const MAX_TRIALS = 500;
const USUAL_TRIALS = 30;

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
    method: z
      .enum(['grid', 'random', 'bayesian'])
      .optional()
      .describe('By default grid, or random where trials is given. bayesian chooses each trial by the scores so far'),
    trials: z
      .int()
      .min(1)
      .max(MAX_TRIALS)
      .optional()
      .describe(`How many a random or Bayesian search tries. By default ${USUAL_TRIALS}`),
    folds: z.int().min(2).max(100).default(3).describe('Inner folds, at most'),
    by: z.enum(FACTORS).optional().describe('What inner folds hold out. By default, the widest factor that varies'),
    metric: z.enum(metricNames).default('accuracy').describe('By default accuracy, or r2 for regression'),
  })
  .superRefine(({ space, method, trials }, context) => {
    const isGrid = isGridSearch({ method, trials });
    if (isGrid && trials)
      context.addIssue({ code: 'custom', message: 'a grid tries every point. Leave it out.', path: ['trials'] });
    const refuse = (message: string, ...path: string[]): void =>
      context.addIssue({ code: 'custom', message, path: ['space', ...path] });
    for (const [path, values] of Object.entries(space)) {
      if (!/^(classifier|regressor|transforms)(\.|$)/.test(path)) {
        refuse('a search varies the classifier or regressor, and transforms. Use sweep for other keys.', path);
      }
      if (isGrid && !Array.isArray(values)) refuse('a range has no grid. Give a list, or set trials.', path);
    }
    if (Object.keys(space).length === 0) refuse('is empty. Give a path and its values.');
    if (isGrid && sizeOfGrid(space) > MAX_TRIALS) refuse(`the grid has over ${MAX_TRIALS} points. Set trials.`);
  });

export type SearchSpec = z.output<typeof searchSchema>;

function isGridSearch({ method, trials }: { method?: string; trials?: number }): boolean {
  return method ? method === 'grid' : !trials;
}

export const trialsOf = ({ trials = USUAL_TRIALS }: SearchSpec): number => trials;

export interface Candidate {
  readonly settings: Settings;
  readonly pipeline: PipelineSpec;
}

/**
 * The pipelines that a grid or a random search tries, each checked. Every fold tries the same ones. For a Bayesian search they
 * are a sample of what it may try.
 */
export function candidatesOf(spec: PipelineSpec, search: SearchSpec, seed: number): Candidate[] {
  const { space } = search;
  const random = new Random(seed, 'search');
  const paths = Object.keys(space).sort();
  const drawPoint = (): Settings => Object.fromEntries(paths.map((path) => [path, draw(space[path], random)]));
  const points = isGridSearch(search)
    ? gridOf(space as Record<string, unknown[]>)
    : Array.from({ length: trialsOf(search) }, drawPoint);
  const candidates = [...new Map(points.map((settings) => [JSON.stringify(settings), settings])).values()];
  // Unlike a random search, it may try the very ends of a range, so a wrong one is better found now than in a fold.
  if (search.method === 'bayesian') for (const settings of endsOf(space, points[0])) candidateAt(spec, settings);
  return candidates.map((settings) => candidateAt(spec, settings));
}

export function candidateAt(spec: PipelineSpec, settings: Settings): Candidate {
  const place = `search.space, ${describeSettings(settings)}`;
  return { settings, pipeline: check(pipelineSchema, withSettings(pipelineOf(spec), settings, place), place) };
}

/** `point`, with each value of a list and each end of a range in its place in turn. */
function endsOf(space: SearchSpec['space'], point: Settings): Settings[] {
  return Object.entries(space).flatMap(([path, values]) => {
    const ends = Array.isArray(values)
      ? values
      : [values.min, values.max].map((end) => (values.whole ? Math.round(end) : end));
    return ends.map((value) => ({ ...point, [path]: value }));
  });
}

function draw(values: SearchSpec['space'][string], random: Random): unknown {
  if (Array.isArray(values)) return values[random.below(values.length)];
  const { min, max, log, whole } = values;
  const value = log ? Math.exp(random.uniform(Math.log(min), Math.log(max))) : random.uniform(min, max);
  return whole ? Math.round(value) : value;
}
