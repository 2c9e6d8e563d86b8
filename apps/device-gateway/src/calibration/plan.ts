import type { Cue, StartCalibrationRequest } from '@sinew/contracts';
import { check, InputError, nameSchema } from '@sinew/core';
import { resolveExperiment } from '@sinew/pipeline';
import { z } from 'zod';

export const REST = 'rest';
/** A recording is held in memory until it is complete. */
const MAX_VALUES = 50_000_000;

/** Labels go into a CSV column, and the subject into a file's name. */
const word = z
  .string()
  .regex(
    /^[\p{L}\p{N}](?:[\p{L}\p{N} _-]{0,48}[\p{L}\p{N}])?$/u,
    'must be up to 50 letters and digits, with spaces, "-" and "_" between them.',
  );
const milliseconds = z.int().min(250, 'must be at least 250.').max(60_000, 'must be at most 60000.');

const planSchema = z.object({
  gestures: z
    .array(word)
    .max(64)
    .refine((all) => new Set(all).size === all.length, 'names a gesture twice.')
    .refine((all) => !all.includes(REST), 'rest is cued between the gestures already. Leave it out.'),
  repetitions: z.int().min(2, 'must be at least 2, so that one can be left out to test on.').max(50),
  holdMs: milliseconds,
  restMs: milliseconds,
  name: nameSchema.refine((name) => !name.includes('@'), 'must not hold "@".'),
  subject: word,
});

export interface Plan {
  readonly name: string;
  readonly subject: string;
  readonly cues: readonly Cue[];
  /** An experiment file's content. */
  readonly spec: Record<string, unknown>;
}

/** Checks a request as far as it can be before the wearer is put to work. */
export function planOf(request: StartCalibrationRequest, deviceName: string, valuesASecond: number): Plan {
  const { gestures, repetitions, holdMs, restMs, name, subject } = check(
    planSchema,
    {
      gestures: request.gestures,
      repetitions: request.repetitions || 3,
      holdMs: request.holdMs || 3000,
      restMs: request.restMs || 3000,
      name: request.name || deviceName,
      subject: request.subject || '1',
    },
    'calibration',
  );
  const spec = {
    segments: { from: 'realign', rest: 'include', trimFraction: 0.1 },
    split: { leaveOneOut: 'repetition' },
    ...request.spec,
  };
  resolveExperiment(spec, 'spec');

  const rest = (repetition: number): Omit<Cue, 'next'> => ({ label: REST, durationMs: restMs, repetition });
  const rounds = Array.from({ length: repetitions }, (_, round) =>
    gestures.flatMap((label) => [rest(round + 1), { label, durationMs: holdMs, repetition: round + 1 }]),
  );
  const cues = [...rounds.flat(), rest(repetitions)].map((cue, at, all) => ({
    ...cue,
    next: all.at(at + 1)?.label ?? '',
  }));
  const seconds = cues.reduce((sum, { durationMs }) => sum + durationMs / 1000, 0);
  if (seconds * valuesASecond > MAX_VALUES)
    throw new InputError(
      'calibration',
      `${Math.round(seconds)} s of this device is too much. Cue fewer or shorter holds.`,
    );
  return { name, subject, cues, spec };
}
