import { check, decodeContainer, encodeContainer } from '@sinew/core';
import { adaptiveStateSchema } from '@sinew/learning';
import { acquisitionSchema } from '@sinew/signal';
import { z } from 'zod';
import { cohortSchema, keptWindowsSchema } from '../adaptation/schemas.js';
import { pipelineSchema } from './spec.js';

const FORMAT = { kind: 'model', version: 1 };

const modelDataSchema = z.object({
  pipeline: pipelineSchema,
  acquisition: acquisitionSchema,
  /** The name of each class. Empty under regression. */
  labels: z.array(z.string()),
  /** Under regression: each target, with its range in the training part and its value at rest. */
  targets: z
    .array(z.object({ name: z.string(), unit: z.string(), min: z.number(), max: z.number(), rest: z.number() }))
    .optional(),
  restLabel: z.string().optional(),
  /** Whether it was fitted on simulated signal. */
  synthetic: z.boolean(),
  /** The model that this one started from, by the SHA-256 of its file. */
  parent: z.object({ sha256: z.hash('sha256') }).optional(),
  /** Of a base model, and of those that began as one. */
  cohort: cohortSchema.optional(),
  /** What each step of the pipeline learned. Each method checks its own. */
  states: z.object({
    transforms: z.array(z.unknown()),
    classifier: z.unknown().optional(),
    regressor: z.unknown().optional(),
    treatment: z.unknown().optional(),
    fallback: z.unknown().optional(),
    adaptation: adaptiveStateSchema.optional(),
    kept: keptWindowsSchema.optional(),
  }),
});

/** All that a model file holds. */
export type ModelData = z.output<typeof modelDataSchema>;

export function encodeModel(data: ModelData): Uint8Array {
  return encodeContainer(FORMAT, data);
}

export function decodeModel(bytes: Uint8Array, place: string): ModelData {
  return check(modelDataSchema, decodeContainer(FORMAT, bytes, place).content, place);
}
