import { check, InputError, messageOf } from '@sinew/core';
import { ALL_METRICS, type Metric } from '@sinew/evaluation';
import { decodeText, readBytes } from '@sinew/formats';
import { z } from 'zod';

const scored = z.object(
  Object.fromEntries(ALL_METRICS.map(({ name }) => [name, z.number().optional()])) as Record<
    Metric,
    z.ZodOptional<z.ZodNumber>
  >,
);

const savedRun = scored.extend({
  runId: z.string(),
  name: z.string(),
  task: z.string().optional(),
  replication: z.boolean(),
  detection: z.object({ labelledMovements: z.int(), missedMovements: z.int() }).optional(),
  spec: z.record(z.string(), z.unknown()),
  provenance: z.object({
    version: z.string(),
    methods: z.array(z.string()),
    datasets: z.array(z.object({ name: z.string(), contentHash: z.string() })),
    splitHash: z.string(),
  }),
  subjects: z.array(
    scored.extend({
      subject: z.string(),
      repetitions: z.array(scored.extend({ name: z.string() })),
      confusion: z.array(z.object({ label: z.string(), predicted: z.array(z.number()) })),
    }),
  ),
});

/** What `compare` and `rerun` need of the output of `sinew run --json`. */
export type SavedRun = z.output<typeof savedRun>;

export const isSavedRun = (reference: string): boolean => /[./\\]/.test(reference);

/** The run in a file, or each of its sweep's. */
export function readSavedRuns(file: string): SavedRun[] {
  const text = decodeText(readBytes(file));
  let value: unknown;
  try {
    value = JSON.parse(text);
  } catch (cause) {
    throw new InputError(file, `not JSON: ${messageOf(cause)}. Give a file saved from "sinew run --json".`, { cause });
  }
  const saved = check(savedRun.extend({ runs: z.array(savedRun).min(1).optional() }), value, file);
  return saved.runs ?? [saved];
}
