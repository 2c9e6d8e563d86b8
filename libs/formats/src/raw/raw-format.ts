import { z } from 'zod';
import { LIMITS } from '../reading/limits.js';

const WIDE_TYPES = ['int16', 'uint16', 'int24', 'int32', 'uint32', 'float32', 'float64'] as const;

export const rawFormatSchema = z.strictObject({
  type: z.literal('raw'),
  sampleType: z.enum(['int8', 'uint8', ...WIDE_TYPES.flatMap((type) => [`${type}le`, `${type}be`] as const)]),
  channels: z.int().min(1).max(LIMITS.channels),
});

export type RawFormat = z.output<typeof rawFormatSchema>;
