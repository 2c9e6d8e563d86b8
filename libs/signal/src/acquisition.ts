import { distinct, InputError, suggest } from '@sinew/core';
import { z } from 'zod';
import type { Acquisition } from './recording.js';

export const acquisitionSchema: z.ZodType<Acquisition> = z.object({
  channels: z
    .array(
      z.object({
        name: z.string(),
        kind: z.string(),
        unit: z.string(),
        sampleRateHz: z.number().positive(),
        site: z.string().optional(),
      }),
    )
    .min(1),
  signal: z.enum(['raw', 'envelope']),
  layout: z.literal('ring').optional(),
  mainsHz: z.number().positive().optional(),
});

/** Rates inferred from time stamps differ in their last digits. */
const RATE_TOLERANCE = 1e-3;

export function isSameRate(a: number, b: number): boolean {
  return Math.abs(a - b) <= RATE_TOLERANCE * Math.max(a, b);
}

/** The roundest rate within 2% of one that was measured, as devices are built to round rates. */
export function roundRate(measuredHz: number): number {
  const rounded = [1, 2, 3].map((digits) => Number(measuredHz.toPrecision(digits)));
  return rounded.find((rate) => Math.abs(rate / measuredHz - 1) <= 0.02) ?? measuredHz;
}

/** Says how `given` differs from `expected` in a way that one model cannot span, or nothing where it does not. */
export function mismatchOf(
  given: Pick<Acquisition, 'channels'>,
  expected: Pick<Acquisition, 'channels'>,
  expectedName: string,
): string | undefined {
  if (given.channels.length !== expected.channels.length) {
    return `${given.channels.length} channels, where ${expectedName} has ${expected.channels.length}`;
  }
  for (const [index, { sampleRateHz, unit }] of given.channels.entries()) {
    const other = expected.channels[index];
    if (!isSameRate(sampleRateHz, other.sampleRateHz)) {
      const line = `sampleRateHz: ${roundRate(other.sampleRateHz)}`;
      const isNear = Math.abs(sampleRateHz / other.sampleRateHz - 1) < 0.1;
      const cure = isNear ? ` (if these come from uneven time stamps, give ${line} in dataset.yaml)` : '';
      return `channel ${index + 1} runs at ${sampleRateHz} Hz, where ${expectedName} has ${other.sampleRateHz} Hz${cure}`;
    }
    if (unit && other.unit && unit !== other.unit) {
      return `channel ${index + 1} is in ${unit}, where ${expectedName} has ${other.unit}`;
    }
  }
  return reorderingOf(given, expected, expectedName);
}

/** The same sensors in other columns would be silently swapped. Names that a reader made up tell nothing. */
function reorderingOf(
  given: Pick<Acquisition, 'channels'>,
  expected: Pick<Acquisition, 'channels'>,
  expectedName: string,
): string | undefined {
  const [names, others] = [given, expected].map(({ channels }) => channels.map(({ name }) => name));
  const moved = names.findIndex((name, index) => name !== others[index] && !/^ch\d+$/.test(name));
  if (moved < 0 || !names.every((name) => others.includes(name))) return undefined;
  const cure = 'list them by name under channels in dataset.yaml';
  return `channel ${moved + 1} is ${names[moved]}, where ${expectedName} has ${others[moved]} (${cure})`;
}

/** The places of the channels of a kind, or of all. `place` names the step that asks. */
export function channelsOfKind(
  { channels }: Pick<Acquisition, 'channels'>,
  kind: string | undefined,
  place: string,
): number[] {
  const chosen = [...channels.keys()].filter((c) => kind === undefined || channels[c].kind === kind);
  if (chosen.length > 0) return chosen;
  const kinds = distinct(channels.map((channel) => channel.kind));
  throw new InputError(`${place}, kind`, `no channel is of kind "${kind ?? ''}". ${suggest(kind ?? '', kinds)}`);
}
