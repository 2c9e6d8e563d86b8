import type { Method } from '@sinew/core';
import type { ArrayPool, Section } from '@sinew/kernels';
import { type Acquisition, type Signal, waveletSchema } from '@sinew/signal';
import { z } from 'zod';
import type { Citation } from './catalogue/citations.js';
import type { Windows } from './windows.js';

/** What every feature and group takes besides its own options. */
export const commonOptions = z.object({
  kind: z.string().optional().describe('Only the channels of this kind, such as emg or fmg'),
  log: z.boolean().optional().describe('Take the natural logarithm of its size'),
  wavelet: z
    .strictObject({
      name: waveletSchema.default('db2').describe('The wavelet'),
      levels: z.int().min(1).max(10).default(3).describe('How many bands of details there are'),
      approximation: z.boolean().default(true).describe('Whether the last approximation is among the bands'),
    })
    .optional()
    .describe("Compute it on each band of the window's wavelet transform"),
});

/** What a feature is computed on. */
export interface Layout extends Acquisition {
  readonly sampleRateHz: number;
  /** Missing where windows are whole segments. */
  readonly length?: number;
}

interface Described<Options extends z.ZodObject> extends Omit<Method, 'version'> {
  readonly options: Options;
  /** Default 1. */
  readonly version?: number;
  /** Over a window x of N samples. Δ is the first difference, μ the mean, and P the power at frequency f. */
  readonly formula: string;
  readonly citation: Citation;
  /** How far before a window's end it reads, where that may be before the window's start. */
  lookBackMs?(options: z.output<Options>): number;
}

/** Values of each channel by itself. */
export interface ChannelFeature<Options extends z.ZodObject = z.ZodObject> extends Described<Options> {
  /** Names its values, where a channel has several. */
  parts?(options: z.output<Options>, layout: Layout): string[];
  /** A run for each part, end to end, as `Windows` makes them. */
  compute(windows: Windows, options: z.output<Options>, layout?: Layout): Float32Array;
}

export interface SpatialColumn {
  readonly part: string;
  /** Places among the channels that the feature is given. */
  readonly channels: readonly number[];
  readonly band?: number;
  readonly fromHz?: number;
}

/** A causal step that makes a copy of the signal, one chunk after another. */
export interface ChunkOperator {
  process(chunk: Signal, pool?: ArrayPool): Signal;
}

/** Values of several channels together, or of copies of the signal. */
export interface SpatialFeature<Options extends z.ZodObject = z.ZodObject> extends Described<Options> {
  columns(options: z.output<Options>, layout: Layout): SpatialColumn[];
  /** Causal filters, each of which makes one more copy of the signal for it. */
  bands?(options: z.output<Options>, layout: Layout): Section[][];
  /** As `bands`, for steps that are not linear filters. Their copies follow those of the bands. */
  operators?(options: z.output<Options>, layout: Layout): ChunkOperator[];
  /** A row of its columns for each window, given the signal's windows and then those of each band. */
  computeRows(bands: readonly Windows[], options: z.output<Options>): Float32Array;
}

export interface Group extends Described<z.ZodObject> {
  readonly members: readonly (readonly [feature: Feature, options?: object])[];
}

export type Feature = Method & (ChannelFeature | SpatialFeature | Group);

export function defineFeature<Options extends z.ZodObject>(
  feature: ChannelFeature<Options> | SpatialFeature<Options>,
): Feature {
  return {
    version: 1,
    ...feature,
    options: (feature.options as z.ZodObject).safeExtend(commonOptions.shape),
  };
}

/** A feature with no options of its own. */
export function simple(
  name: string,
  summary: string,
  formula: string,
  citation: Citation,
  compute: (windows: Windows) => Float32Array,
): Feature {
  return defineFeature({ name, summary, formula, citation, options: z.object({}), compute });
}

export function defineGroup(name: string, citation: Citation, members: Group['members']): Feature {
  const formula = members
    .map(([member, options]) => member.name + (options ? ` (${Object.entries(options).flat().join(' ')})` : ''))
    .join(', ');
  const version = members.reduce((sum, [member]) => sum + member.version - 1, 1);
  return { name, summary: `The group ${formula}.`, formula, citation, version, options: commonOptions, members };
}
