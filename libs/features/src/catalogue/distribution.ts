import { quantileOfSorted } from '@sinew/core/statistics';
import { z } from 'zod';
import { numbered } from '../arithmetic.js';
import { defineFeature, type Feature, simple } from '../feature.js';
import type { Windows } from '../windows.js';
import { type Citation, LASSO, PIRES } from './citations.js';

const THONGPANJA: Citation = 'Thongpanja et al., 2016';
const bins = z.int().min(2).max(256).describe('How many there are');
const sample = z.boolean().default(false).describe('Whether σ divides by N − 1, not N');

const varianceOf = (windows: Windows): Float32Array => windows.mean('squaredDeviations', windows.length - 1);

/** Sorted value i stands at (i − ½) / N. */
const quantileOf = (sorted: Float32Array, share: number): number => quantileOfSorted(sorted, share, 'hazen');

/** Takes a moment in standard deviations of N to one in those of N − 1. */
const sampleFactor = ({ length }: Windows, order: number, isSample: boolean): number =>
  isSample ? (1 - 1 / length) ** (order / 2) : 1;

function ofHistograms(
  windows: Windows,
  bins: number,
  formula: (counts: Int32Array) => number | Int32Array,
  parts = 1,
): Float32Array {
  const [least, greatest, counts] = [windows.shape('least'), windows.shape('greatest'), new Int32Array(bins)];
  return windows.each((x, at) => {
    const [low, range] = [least[at], greatest[at] - least[at] || 1];
    counts.fill(0);
    for (let i = 0; i < x.length; i++) counts[Math.min(bins - 1, ((bins * (x[i] - low)) / range) | 0)]++;
    return formula(counts);
  }, parts);
}

function entropyOf(counts: Int32Array, total: number): number {
  let entropy = 0;
  for (const count of counts) if (count > 0) entropy += (count / total) * Math.log2(total / count);
  return entropy;
}

function distinctIn(sorted: Float32Array, least: number): number {
  let count = 1;
  for (let i = 1; i < sorted.length; i++) count += Number(sorted[i] - sorted[i - 1] > least);
  return count;
}

export const variance: Feature = simple('VAR', 'Variance.', 'Σ(x − μ)² / (N − 1)', LASSO, varianceOf);

export const distribution: readonly Feature[] = [
  simple('MEAN', 'The mean.', 'Σx / N', PIRES, (windows) => windows.sum('mean')),
  simple('SD', 'Standard deviation.', '√VAR', PIRES, (windows) => windows.roots(varianceOf(windows))),
  simple('MEDIAN', 'The median.', 'The middle value, or the mean of the middle two', PIRES, (windows) =>
    windows.sorted().each((x) => quantileOf(x, 0.5)),
  ),
  simple('IQR', 'Interquartile range.', 'Q₃ − Q₁, where sorted value i stands at (i − ½) / N', PIRES, (windows) =>
    windows.sorted().each((x) => quantileOf(x, 0.75) - quantileOf(x, 0.25)),
  ),
  defineFeature({
    name: 'SKEW',
    summary: 'Skewness.',
    formula: 'Σ(x − μ)³ / (N·σ³)',
    citation: THONGPANJA,
    options: z.object({ sample }),
    compute: (windows, options) => windows.scaled(windows.shape('skewness'), sampleFactor(windows, 3, options.sample)),
  }),
  defineFeature({
    name: 'KURT',
    summary: 'Kurtosis.',
    formula: 'Σ(x − μ)⁴ / (N·σ⁴), less 3 for the excess',
    citation: THONGPANJA,
    options: z.object({ sample, excess: z.boolean().default(false).describe('Whether 3 is taken off') }),
    compute: (windows, options) =>
      windows.scaled(windows.shape('kurtosis'), sampleFactor(windows, 4, options.sample), options.excess ? -3 : 0),
  }),
  defineFeature({
    name: 'HIST',
    summary: 'Histogram.',
    formula: "The count in each of equal bins over the window's range",
    citation: LASSO,
    options: z.object({ bins: bins.default(9) }),
    parts: (options) => numbered(options.bins),
    compute: (windows, options) => ofHistograms(windows, options.bins, (counts) => counts, options.bins),
  }),
  defineFeature({
    name: 'HISTPEAK',
    summary: "The histogram's peak.",
    formula: 'max HIST',
    citation: LASSO,
    options: z.object({ bins: bins.default(9) }),
    compute: (windows, options) =>
      ofHistograms(windows, options.bins, (counts) => counts.reduce((a, b) => Math.max(a, b))),
  }),
  defineFeature({
    name: 'ENTROPY',
    summary: "The histogram's entropy, in bits.",
    formula: '−Σp·log₂ p, with p = HIST / N',
    citation: LASSO,
    options: z.object({ bins: bins.default(16) }),
    compute: (windows, options) => ofHistograms(windows, options.bins, (counts) => entropyOf(counts, windows.length)),
  }),
  defineFeature({
    name: 'CARD',
    summary: 'Cardinality: how many distinct values there are.',
    formula: '1 + count(Δ sorted(x) > threshold)',
    citation: 'Ortiz-Catalan, 2015',
    options: z.object({
      threshold: z.number().min(0).optional().describe("In the signal's unit. By default the window's range over N"),
    }),
    compute: (windows, { threshold }) =>
      windows.sorted().each((x) => distinctIn(x, threshold ?? (x[x.length - 1] - x[0]) / x.length)),
  }),
];
