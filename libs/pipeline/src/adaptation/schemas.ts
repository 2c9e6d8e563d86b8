import { arraySchema } from '@sinew/core';
import { z } from 'zod';

/** The version rises whenever the method's output changes. */
export const ADAPTATION = { name: 'self-training', version: 2 } as const;

export const adaptationSchema = z.strictObject({
  flips: z.boolean().default(true).describe('Whether the band may have been put on upside down'),
  base: z
    .boolean()
    .optional()
    .describe(
      'Makes a base model, for people it was not fitted on. It names those it was, and is never tested on them',
    ),
});

/** Whose recordings a base model was fitted on. */
export const cohortSchema = z.array(z.object({ site: z.string(), dataset: z.string(), subject: z.string() }));

const codes = arraySchema('Int32Array');

/** Some training windows, as rows of features. Models of release 0.1.0 hold these in place of a memory. */
export const keptWindowsSchema = z
  .object({
    features: z.object({ rows: z.int().min(1), columns: z.int().min(1), data: arraySchema('Float32Array') }),
    labels: codes,
    groups: z.object({ subject: codes, session: codes, repetition: codes }),
    seed: z.int(),
  })
  .refine(
    ({ features: { rows, columns, data }, labels, groups }) =>
      data.length === rows * columns && [labels, ...Object.values(groups)].every(({ length }) => length === rows),
    'its arrays do not fit its number of rows.',
  );

export type KeptWindows = z.output<typeof keptWindowsSchema>;
