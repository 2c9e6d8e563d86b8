import { features } from '@sinew/features';
import { classifiers, regressors, transforms } from '@sinew/learning';
import { treatments } from '@sinew/quality';
import { filters, windowSchema } from '@sinew/signal';
import { z } from 'zod';
import { adaptationSchema } from '../adaptation/schemas.js';
import { controlStepsSchema } from '../control/schemas.js';

/** The steps from samples to rows of features. They learn nothing, so their output can be cached. */
export const frontEndSchema = z.strictObject({
  filters: z.array(filters.schema).default([]).describe('Run in order over the whole recording'),
  window: windowSchema,
  features: z.array(features.schema).min(1),
});

/** Every step of a model. */
export const pipelineSchema = frontEndSchema.extend({
  task: z
    .enum(['classification', 'regression'])
    .optional()
    .describe('Whether to predict a label, which is the default, or continuous values'),
  treatment: treatments.schema
    .nullish()
    .describe("Judges and cleans each channel before the filters. null turns a preset's off"),
  transforms: z.array(transforms.schema).default([]).describe('Fitted in order on the training part'),
  // Its type is the released one, though a pipeline for regression has none. Read either with `estimatorSpecOf`.
  classifier: classifiers.schema.optional() as unknown as typeof classifiers.schema,
  regressor: regressors.schema.optional(),
  adaptation: adaptationSchema
    .nullish()
    .describe(
      "Follows a moved band without labels, from a split's adapt part or in a stream. null turns a preset's off",
    ),
  ...controlStepsSchema.shape,
});

export type FrontEndSpec = z.output<typeof frontEndSchema>;
export type PipelineSpec = z.output<typeof pipelineSchema>;

/** The keys of `spec` that `schema` holds. */
function pick<Shape extends z.ZodObject>(schema: Shape, spec: z.output<Shape>): z.output<Shape> {
  return Object.fromEntries(Object.entries(spec).filter(([key]) => key in schema.shape)) as z.output<Shape>;
}

export function frontEndOf(spec: FrontEndSpec): FrontEndSpec {
  return pick(frontEndSchema, spec);
}

export function pipelineOf(spec: PipelineSpec): PipelineSpec {
  return pick(pipelineSchema, spec);
}

/** What a cache key must hold to stand for these steps. */
export function identifyFrontEnd(spec: FrontEndSpec): object {
  return {
    ...frontEndOf(spec),
    filters: spec.filters.map((filter) => filters.identify(filter)),
    features: spec.features.map((feature) => features.identify(feature)),
  };
}

/** How far before a window's end the features read, where that is further than the window itself. */
export function historyMsOf({ window, features: specs }: FrontEndSpec): number | undefined {
  const historyMs = Math.max(0, ...specs.map((spec) => features.get(spec.type).lookBackMs?.(spec) ?? 0));
  return historyMs > (window === 'segment' ? 0 : window.lengthMs) ? historyMs : undefined;
}

/** The name of a step that needs a whole recording at once, if there is one. */
export function stepThatLooksAhead(spec: FrontEndSpec): string | undefined {
  if (spec.window === 'segment') return 'window: segment';
  return spec.filters.find((filter) => filters.get(filter.type).looksAhead?.(filter))?.type;
}
