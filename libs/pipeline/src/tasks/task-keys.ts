import { nameSchema } from '@sinew/core';
import { z } from 'zod';
import type { PipelineSpec } from '../model/spec.js';

/** The keys of an experiment that say what there is to learn. */
export const taskKeysSchema = z.object({
  targets: z
    .array(z.string())
    .min(1)
    .optional()
    .describe("Which of the manifest's targets regression predicts. By default all"),
  axes: z
    .record(nameSchema, z.array(nameSchema).min(1).max(2))
    .refine((axes) => Object.keys(axes).length > 0, 'is empty. Give an axis, as in wrist: [flexion, extension].')
    .optional()
    .describe('Targets from labels: for each axis, the movement that is +1 and the one that is −1'),
  combine: z
    .array(
      nameSchema.refine(
        (label) => movementsOf(label).length > 1,
        'must join movements with +, as in flexion+pronation.',
      ),
    )
    .min(1)
    .max(200)
    .optional()
    .describe('Combined gestures, such as flexion+pronation, to learn from the single movements alone'),
});

/** An experiment, as far as a task reads it. */
export type TaskSpec = PipelineSpec &
  z.output<typeof taskKeysSchema> & {
    readonly transitions?: object | null;
    readonly unlearnt?: readonly string[];
    readonly movements?: object | null;
    readonly report: { readonly featureCounts: readonly number[] };
  };

/** `flexion+pronation` is two movements at once. */
export function movementsOf(label: string): string[] {
  return label.split('+').map((movement) => movement.trim());
}
