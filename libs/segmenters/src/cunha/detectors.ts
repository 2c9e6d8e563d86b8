// The four detectors of Cunha (2015). The defaults are the thesis's settings for NinaPro, in seconds.
import type { Stretch } from '@sinew/signal';
import { z } from 'zod';
import { defineDetector } from '../detection/detector.js';
import { type Muscles, samplesIn } from '../detection/muscles.js';
import type { Segmenter } from '../segmenter.js';
import { clusterPositions, pairEdges } from './merge.js';
import { descendingThreshold, normalized, singleThreshold } from './peaks.js';
import { type Edges, netChange, type Scan, windowMaximum } from './scan.js';

const positive = z.number().positive();
const share = z.number().min(0.001).max(0.999);
const TWENTIETHS = [0.05, 0.1, 0.15, 0.2, 0.25];

const merging = z.object({
  mergeSeconds: positive.default(1).describe("DBSCAN's radius over the channels' detections (eps)"),
  mergeCount: z.int().min(1).default(3).describe('The detections that must agree (minPts), or all channels if fewer'),
});
const centred = merging.extend({ lengthSeconds: positive.default(5).describe('Of a segment, and between peaks (l)') });
const scanned = merging.extend({
  windowSeconds: positive.default(2.5).describe('W'),
  stepSeconds: positive.default(0.05).describe('From one window to the next'),
  shortestSeconds: positive.default(3.75).describe('lMin'),
  longestSeconds: positive.default(6.25).describe('lMax'),
});

function merge(perChannel: number[][], rateHz: number, options: z.output<typeof merging>): number[] {
  const fewest = Math.min(options.mergeCount, perChannel.length);
  return clusterPositions(perChannel.flat(), samplesIn(options.mergeSeconds, rateHz), fewest);
}

function roundPeaks(
  { samples, rateHz }: Muscles,
  options: z.output<typeof centred>,
  pick: (y: Float64Array, spacing: number) => number[],
): Stretch[] {
  const length = samplesIn(options.lengthSeconds, rateHz);
  const y = new Float64Array(samples[0].length);
  const centres = merge(
    samples.map((channel) => pick(normalized(channel, y), length)),
    rateHz,
    options,
  );
  return centres.map((centre) => centre - Math.floor(length / 2)).map((start) => ({ start, end: start + length }));
}

function betweenEdges(
  { samples, rateHz }: Muscles,
  options: z.output<typeof scanned>,
  find: (y: Float64Array, shape: Scan) => Edges,
): Stretch[] {
  const { windowSeconds, stepSeconds, shortestSeconds, longestSeconds } = options;
  const [span, step, shortest, longest] = [windowSeconds, stepSeconds, shortestSeconds, longestSeconds].map((seconds) =>
    samplesIn(seconds, rateHz),
  );
  const y = new Float64Array(samples[0].length);
  const edges = samples.map((channel) => find(normalized(channel, y), { span, step, shortest, longest }));
  const merged = (side: keyof Edges): number[] =>
    merge(
      edges.map((channel) => channel[side]),
      rateHz,
      options,
    );
  return pairEdges({ starts: merged('starts'), ends: merged('ends') }, { shortest, longest });
}

export const mtd1: Segmenter = defineDetector({
  name: 'mtd1',
  summary: 'Segments of one length round the peaks above a descending threshold (Cunha, 2015).',
  version: 1,
  labelBy: 'centre',
  options: centred.extend({
    decay: share.default(0.95).describe('Multiplies the threshold at each pass (q)'),
    floor: share.default(0.15).describe("The lowest threshold, as a share of the channel's peak (Tlim)"),
    peaksPerSecond: positive.default(0.112).describe('Ends the descent (rTarget)'),
  }),
  grid: { decay: [0.75, 0.8, 0.85, 0.9, 0.95], floor: TWENTIETHS },
  detect(muscles, options) {
    const wanted = (options.peaksPerSecond * muscles.length) / muscles.rateHz;
    return roundPeaks(muscles, options, (y, spacing) => descendingThreshold(y, spacing, { ...options, wanted }));
  },
});

export const mtd2: Segmenter = defineDetector({
  name: 'mtd2',
  summary: 'Segments of one length round the peaks above a single threshold (Cunha, 2015).',
  version: 1,
  labelBy: 'centre',
  options: centred.extend({
    peakToMean: positive.default(60).describe('Above this ratio the threshold comes from the mean (A)'),
    meanMultiple: positive.default(8).describe('B'),
    peakDivisor: positive.default(2).describe('C'),
  }),
  grid: { peakToMean: [60, 80, 100], meanMultiple: [2, 5, 8], peakDivisor: [2, 5, 8] },
  detect: (muscles, options) => roundPeaks(muscles, options, (y, spacing) => singleThreshold(y, spacing, options)),
});

export const mtd3: Segmenter = defineDetector({
  name: 'mtd3',
  summary: 'Opens and closes on the net change over a window (Cunha, 2015).',
  version: 1,
  labelBy: 'centre',
  options: scanned.extend({
    rise: share.default(0.1).describe("As a share of the channel's peak (B)"),
    fall: z.number().gt(-1).negative().default(-0.1).describe('C'),
  }),
  grid: { rise: TWENTIETHS, fall: TWENTIETHS.map((value) => -value) },
  detect: (muscles, options) =>
    betweenEdges(muscles, options, (y, shape) => netChange(y, shape, options.rise, options.fall)),
});

export const mtd4: Segmenter = defineDetector({
  name: 'mtd4',
  summary: 'Opens and closes on the maximum of a window (Cunha, 2015).',
  version: 1,
  labelBy: 'centre',
  options: scanned.extend({ level: share.default(0.06).describe("As a share of the channel's peak (T)") }),
  grid: { level: Array.from({ length: 25 }, (_, i) => (i + 1) / 100) },
  detect: (muscles, options) => betweenEdges(muscles, options, (y, shape) => windowMaximum(y, shape, options.level)),
});
