import { InputError } from '@sinew/core';
import { finiteMean, standardDeviation } from '@sinew/core/statistics';
import { chainFilters, filters, type Stretch } from '@sinew/signal';
import { z } from 'zod';
import { defineDetector } from '../detection/detector.js';
import { highpassed, type Muscles, samplesIn } from '../detection/muscles.js';
import type { Segmenter } from '../segmenter.js';
import { forwardMeans, joinNear } from '../detection/series.js';

const seconds = z.number().positive();

const options = z.object({
  shortSeconds: seconds.default(0.325).describe('The window of the quick envelope'),
  longSeconds: seconds.default(2.75).describe('The window of the slow envelope'),
  spacingSeconds: seconds.default(1).describe('The least time between onsets, and before the first'),
  shortestSeconds: seconds.default(0.65).describe('A contraction is longer than this'),
  pairSeconds: seconds.default(0.5).describe("The most by which the two muscles' onsets, and offsets, may differ"),
  pair: z
    .array(z.int().min(1))
    .min(1)
    .max(2)
    .optional()
    .describe('EMG channels, from 1. By default the extensor and flexor, or else the first and the one halfway round'),
  filters: z.array(filters.schema).default([]).describe('Run after the 20 Hz high-pass, such as wavelet denoising'),
});

/** One muscle's contractions, from its rectified signal. Both envelopes look ahead from the same sample. */
export function doubleEnvelope(rectified: Float32Array, rateHz: number, settings: z.output<typeof options>): Stretch[] {
  const { shortSeconds, longSeconds, spacingSeconds, shortestSeconds } = settings;
  const [short, long, spacing, shortest] = [shortSeconds, longSeconds, spacingSeconds, shortestSeconds].map((value) =>
    samplesIn(value, rateHz),
  );
  const [quick, slow] = [forwardMeans(rectified, short), forwardMeans(rectified, long)];
  const threshold = 0.2 * finiteMean(quick) + standardDeviation(quick);
  const shift = Math.round(short / 2);
  const found: Stretch[] = [];
  let [onset, isActive] = [-Infinity, false];
  for (let k = spacing; k < Math.min(quick.length, slow.length); k++) {
    if (!isActive && quick[k] >= slow[k] && quick[k] >= threshold && k - onset > spacing) [onset, isActive] = [k, true];
    else if (isActive && quick[k] < slow[k] && quick[k] < threshold) {
      isActive = false;
      if (k - onset > shortest) found.push({ start: onset + shift, end: k + shift + 1 });
    }
  }
  return found;
}

/** The contractions that both muscles share, each from the earlier onset to the later offset. */
export function pairMuscles(first: readonly Stretch[], second: readonly Stretch[], tolerance: number): Stretch[] {
  const pairs: Stretch[] = [];
  for (let i = 0, j = 0; i < first.length && j < second.length;) {
    const [a, b] = [first[i], second[j]];
    const together = Math.abs(a.start - b.start) <= tolerance;
    if (together && Math.abs(a.end - b.end) <= tolerance)
      pairs.push({ start: Math.min(a.start, b.start), end: Math.max(a.end, b.end) });
    if (together || a.start < b.start) i++;
    if (together || b.start < a.start) j++;
  }
  return pairs;
}

function pairOf({ acquisition: { channels } }: Muscles, pair?: readonly number[]): number[] {
  if (pair?.some((position) => position > channels.length)) {
    throw new InputError('pires, pair', `there are only ${channels.length} EMG channels. Count them from 1.`);
  }
  const bySite = ['extensor', 'flexor'].map((name) => channels.findIndex(({ site }) => site === name));
  return pair?.map((position) => position - 1) ?? (bySite.includes(-1) ? [0, channels.length >> 1] : bySite);
}

export const pires: Segmenter = defineDetector({
  name: 'pires',
  summary: 'A quick envelope against a slow one, on two muscles that must agree (Pires and Macedo, 2025).',
  version: 1,
  options,
  detect(muscles, settings) {
    const { acquisition, rateHz } = muscles;
    const [first, second = first] = pairOf(muscles, settings.pair).map((c) => {
      const chain = chainFilters(settings.filters, { ...acquisition, channels: [acquisition.channels[c]] });
      if (chain.output.channels[0].sampleRateHz !== rateHz)
        throw new InputError('pires, filters', 'must keep the sampling rate.');
      const [signal] = chain.process([highpassed(muscles, c, 20)]);
      const mean = acquisition.signal === 'raw' ? finiteMean(signal) : 0;
      const rectified = new Float32Array(signal.length);
      for (let i = 0; i < signal.length; i++) rectified[i] = Math.abs(signal[i] - mean);
      return doubleEnvelope(rectified, rateHz, settings);
    });
    return joinNear(pairMuscles(first, second, samplesIn(settings.pairSeconds, rateHz)), -1);
  },
});
