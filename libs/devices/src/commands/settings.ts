import { type MethodSpec, nameSchema } from '@sinew/core/browser';
import { z } from 'zod';
import { steeringSchema } from './steering.js';

const text = z.union([nameSchema, z.number().transform(String)]).describe('What the actuator is sent');
const pose = z.record(nameSchema, z.number()).default({}).describe('A position for each joint');

/** How a device's predictions become commands, but for the steps, which depend on what the host can run. */
export const commandSettingsSchema = z.strictObject({
  version: z.literal(1).default(1),
  mode: z.enum(['continuous', 'try-out']).default('continuous').describe('In try-out, only an attempt gives a command'),
  gestures: z
    .record(
      nameSchema,
      z.strictObject({
        text: text.optional(),
        pose,
        holdMs: z.number().min(0).max(600_000).default(0).describe('How long it lasts at least'),
      }),
    )
    .optional()
    .describe('The gestures that move the actuator. By default all do, each with its name as its text'),
  continuous: steeringSchema.optional().describe('For a regression model, in place of the steps and the gestures'),
  rest: z.strictObject({ text: text.default('rest'), pose }).prefault({}),
  timeoutMs: z.number().min(50).max(60_000).default(500).describe('Rest follows this long without signal or answer'),
});

export type ActionSettings = z.output<typeof commandSettingsSchema> & { steps: MethodSpec[] };
