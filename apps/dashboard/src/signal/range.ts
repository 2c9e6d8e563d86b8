import type { v1 } from '@sinew/client';
import { clamp } from '../parts/format.js';

/** A stretch of time, in seconds. */
export interface Range {
  readonly from: number;
  readonly to: number;
}

/** How far a view may go out, and in. */
export interface Limits {
  readonly longest: number;
  readonly shortest: number;
}

const MIN_SAMPLES = 10;

/** The rate that a recording's segments are counted at. */
export function rateOf({ acquisition }: v1.Recording): number {
  return Math.max(...(acquisition?.channels ?? []).map(({ sampleRateHz }) => sampleRateHz));
}

export function secondsOf(recording: v1.Recording): number {
  return recording.sampleCount / rateOf(recording);
}

export function limitsOf(recording: v1.Recording): Limits {
  const longest = secondsOf(recording);
  return { longest, shortest: Math.min(longest, MIN_SAMPLES / rateOf(recording)) };
}

export const spanOf = ({ from, to }: Range): number => to - from;

/** The nearest range within the limits. What is no range at all, as from a mistyped URL, gives the whole. */
export function fitted(range: Range, { longest, shortest }: Limits): Range {
  if (!(spanOf(range) > 0 && Number.isFinite(spanOf(range)))) return { from: 0, to: longest };
  const span = clamp(spanOf(range), shortest, longest);
  const from = clamp(range.from + (spanOf(range) - span) / 2, 0, longest - span);
  return { from, to: from + span };
}

/** The moment at `pivot`, a fraction of the width, stays where it is. */
export function zoomed(range: Range, factor: number, limits: Limits, pivot = 0.5): Range {
  const span = clamp(spanOf(range) * factor, limits.shortest, limits.longest);
  const from = range.from + pivot * (spanOf(range) - span);
  return fitted({ from, to: from + span }, limits);
}

export function panned(range: Range, widths: number, limits: Limits): Range {
  const shift = widths * spanOf(range);
  return fitted({ from: range.from + shift, to: range.to + shift }, limits);
}

/** With a margin each side, as a fraction of its span. */
export function widened(range: Range, margin: number, limits: Limits): Range {
  return zoomed(range, 1 + 2 * margin, limits);
}

/** Where `part` lies across `range`, for CSS. */
export function placeIn(range: Range, part: Range): { left: string; width: string } {
  const [from, to] = [part.from, part.to].map((time) => 100 * clamp((time - range.from) / spanOf(range), 0, 1));
  return { left: `${from}%`, width: `${to - from}%` };
}

export const overlaps = (a: Range, b: Range): boolean => a.from < b.to && b.from < a.to;
