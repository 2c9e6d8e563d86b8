import { check, decodeContainer, encodeContainer } from '@sinew/core';
import { adaptiveStateSchema } from '@sinew/learning';
import { z } from 'zod';
import type { Finding } from './finding.js';

const FORMAT = { kind: 'adapted state', version: 1 };

const findingSchema: z.ZodType<Finding> = z.object({
  outcome: z.enum(['moved', 'unmoved']),
  turn: z.number(),
  flipped: z.boolean(),
  gestures: z.array(z.string()),
  cue: z.string().optional(),
  text: z.string(),
});

const keptStateSchema = z.object({
  /** The registered version that it belongs to. */
  modelId: z.string(),
  /** The last that it learnt from. */
  finding: findingSchema,
  state: adaptiveStateSchema,
});

/** What a device has learnt of its wearer, apart from the model that it runs. */
export type KeptState = z.output<typeof keptStateSchema>;

export function encodeKeptState(kept: KeptState): Uint8Array {
  return encodeContainer(FORMAT, kept);
}

export function decodeKeptState(bytes: Uint8Array): KeptState {
  return check(keptStateSchema, decodeContainer(FORMAT, bytes, 'adapted state').content, 'adapted state');
}
