import { quantileOfSorted } from '@sinew/core/statistics';

/** How a target class's values stand to those of the other classes. */
export interface Separation {
  /** Between the regions, in order. */
  readonly limits: readonly number[];
  readonly lower: number;
  readonly upper: number;
}

function boxOf(values: readonly number[]): Record<'low' | 'first' | 'third' | 'high', number> {
  const sorted = Float64Array.from(values).sort();
  const [first, third] = [quantileOfSorted(sorted, 0.25), quantileOfSorted(sorted, 0.75)];
  const reach = 1.5 * (third - first);
  const within = sorted.filter((value) => value >= first - reach && value <= third + reach);
  return { low: within[0], first, third, high: within[within.length - 1] };
}

/** From one box plot for each class. */
export function separate(values: readonly number[], classes: readonly number[], target: number): Separation {
  const boxes = [...Map.groupBy(values, (_, at) => classes[at])].map(([own, members]) => ({ own, ...boxOf(members) }));
  const [{ low: tl, first: tq }] = boxes.filter(({ own }) => own === target);
  const others = boxes.filter(({ own }) => own !== target);
  const [oq, oh] = [Math.max(...others.map(({ third }) => third)), Math.max(...others.map(({ high }) => high))];
  if (tl > oh) return separation([oh, tl], tl, tl);
  if (tl > oq) return tq >= oh ? separation([tl, oh], tl, oh) : separation([tl, tq, oh], tl, tq);
  if (tq >= oh) return separation([tl, oq, oh], oq, oh);
  return separation([tl, tq, oq, oh], Math.min(tq, oq), Math.max(tq, oq));
}

function separation(limits: number[], lower: number, upper: number): Separation {
  const sorted = [...new Set(limits)].sort((a, b) => a - b);
  return { limits: sorted.length > 1 ? sorted : [sorted[0] - 1e-6, sorted[0] + 1e-6], lower, upper };
}

/** A set peaks midway between two limits, and the outer two as far outside as their neighbours are inside. */
export function peaksOf(limits: readonly number[]): number[] {
  const inner = limits.slice(1).map((limit, k) => (limits[k] + limit) / 2);
  return [2 * limits[0] - inner[0], ...inner, 2 * limits[limits.length - 1] - inner[inner.length - 1]];
}

/** A value belongs to `set` by `1 − next`, and to the set after it by `next`. The outer sets are shoulders. */
export function membershipOf(value: number, peaks: readonly number[]): { set: number; next: number } {
  const set = Math.max(
    0,
    Math.min(
      peaks.length - 2,
      peaks.findLastIndex((peak) => peak <= value),
    ),
  );
  return { set, next: Math.max(0, Math.min(1, (value - peaks[set]) / (peaks[set + 1] - peaks[set]))) };
}
