import { beliefSettingsSchema } from '@sinew/devices';
import { z } from 'zod';

/** The keys of a pipeline that serve control. In a fitted model, each setting that was left open holds what was chosen. */
export const controlStepsSchema = z.object({
  gainJitter: z
    .number()
    .min(0)
    .max(2)
    .optional()
    .describe("Trains on windows whose channels have random gains: the deviation of a gain's natural logarithm"),
  decoys: z
    .number()
    .min(0)
    .max(1)
    .optional()
    .describe('Trains on this share of the windows of movement again, as rest, with their channels shuffled'),
  temperature: z
    .union([z.number().min(0.05).max(20), z.literal('auto')])
    .optional()
    .describe('Above 1 it makes the probabilities less sure. auto calibrates them inside the training part'),
  decoder: beliefSettingsSchema
    .partial()
    .nullish()
    .describe(
      "Travels in the model. Its power, if left out, is chosen inside the training part. null turns a preset's off",
    ),
});

/** The keys of an experiment that serve control. */
export const controlKeysSchema = z.object({
  transitions: z
    .strictObject({
      realign: z.boolean().default(true).describe('Trains on the start of a cue as rest, until the muscles answer it'),
      leadMs: z.number().min(0).max(500).default(150).describe('Trains on each movement as starting this much earlier'),
    })
    .nullish()
    .describe("Also trains on the windows that span two segments. null turns a preset's off"),
  unlearnt: z
    .array(z.string())
    .min(1)
    .optional()
    .describe('Movements to keep out of training, to measure whether they give rest'),
});

export const CONTROL_KEYS = [...controlStepsSchema.keyof().options, ...controlKeysSchema.keyof().options];
