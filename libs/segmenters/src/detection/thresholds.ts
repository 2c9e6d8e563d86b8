// The classic onset detectors. Both were made for one muscle and a known stretch of rest. Here the channels are
// averaged, and a quiet stretch of the recording stands in for that rest.
import { finiteMean, quantile, standardDeviation } from '@sinew/core/statistics';
import { chainFilters, filters, type Stretch } from '@sinew/signal';
import { z } from 'zod';
import { defineDetector } from './detector.js';
import { highpassed, type Muscles, samplesIn } from './muscles.js';
import type { Segmenter } from '../segmenter.js';
import { forwardMeans, joinNear, runsOf } from './series.js';

const SMOOTHING_HZ = 50;
const seconds = z.number().positive();
const deviations = z.number().positive().describe("How many of the baseline's standard deviations above its mean");

const common = z.object({
  baselineSeconds: seconds.default(0.5).describe('The length of the quiet stretch that stands for rest'),
  windowSeconds: seconds.default(0.025),
  pauseSeconds: seconds.default(0.25).describe('A pause no longer than this is part of the movement'),
  shortestSeconds: seconds.default(0.25).describe('A shorter movement is dropped'),
});
type Common = z.output<typeof common>;

/** The mean of what `add` takes from each channel, over those that have no gap there, low-passed. */
function pooled(muscles: Muscles, add: (x: Float32Array, sum: Float32Array) => void): Float32Array {
  const { acquisition, rateHz } = muscles;
  const sum = new Float32Array(muscles.length);
  const present = new Uint16Array(muscles.length);
  muscles.samples.forEach((channel, c) => {
    add(highpassed(muscles, c, 20), sum);
    for (let i = 0; i < channel.length; i++) if (Number.isFinite(channel[i])) present[i]++;
  });
  for (let i = 0; i < sum.length; i++) sum[i] /= Math.max(1, present[i]);
  if (rateHz <= 2 * SMOOTHING_HZ) return sum;
  const lowpass = filters.schema.parse({ type: 'lowpass', cutoffHz: SMOOTHING_HZ });
  return chainFilters([lowpass], { ...acquisition, channels: acquisition.channels.slice(0, 1) }).process([sum])[0];
}

/** The baseline is the stretch at the tenth percentile of level, as the very quietest may be a dropout. */
function thresholdOf(envelope: Float32Array, width: number, deviationCount: number): number {
  const means = Array.from({ length: Math.floor(envelope.length / width) }, (_, i) =>
    finiteMean(envelope, i * width, (i + 1) * width),
  );
  const quiet = means.indexOf(quantile(means, 0.1, 'nearest'));
  if (quiet < 0) return Infinity;
  return means[quiet] + deviationCount * standardDeviation(envelope.subarray(quiet * width, (quiet + 1) * width));
}

/** The movements made of the windows whose mean passes `level`. */
function windowsAbove(values: ArrayLike<number>, level: number, rateHz: number, options: Common): Stretch[] {
  const width = samplesIn(options.windowSeconds, rateHz);
  const means = forwardMeans(values, width);
  const runs = runsOf(means.length, (k) => means[k] > level).map(({ start, end }) => ({ start, end: end + width - 1 }));
  const shortest = samplesIn(options.shortestSeconds, rateHz);
  return joinNear(runs, samplesIn(options.pauseSeconds, rateHz)).filter(({ start, end }) => end - start >= shortest);
}

export const hodgesBui: Segmenter = defineDetector({
  name: 'hodges-bui',
  summary: 'The mean of the rectified, smoothed signal over a window, against the baseline (Hodges and Bui, 1996).',
  version: 1,
  options: common.extend({ deviations: deviations.default(3) }),
  detect(muscles, options) {
    const envelope = pooled(muscles, (x, sum) => {
      for (let i = 0; i < x.length; i++) sum[i] += Math.abs(x[i]);
    });
    const threshold = thresholdOf(envelope, samplesIn(options.baselineSeconds, muscles.rateHz), options.deviations);
    return windowsAbove(envelope, threshold, muscles.rateHz, options);
  },
});

export const teagerKaiser: Segmenter = defineDetector({
  name: 'teager-kaiser',
  summary: 'Teager–Kaiser energy with two thresholds: on its level, and on the share of a window that passes it.',
  version: 1,
  options: common.extend({
    deviations: deviations.default(8),
    share: z.number().gt(0).lt(1).default(0.5).describe("Of a window's samples, more than this must pass"),
  }),
  detect(muscles, options) {
    const energy = pooled(muscles, (x, sum) => {
      for (let i = 1; i < x.length - 1; i++) sum[i] += Math.abs(x[i] * x[i] - x[i - 1] * x[i + 1]);
    });
    const threshold = thresholdOf(energy, samplesIn(options.baselineSeconds, muscles.rateHz), options.deviations);
    const passes = new Uint8Array(energy.length);
    for (let i = 0; i < energy.length; i++) passes[i] = Number(energy[i] > threshold);
    return windowsAbove(passes, options.share, muscles.rateHz, options);
  },
});
