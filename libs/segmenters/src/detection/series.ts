import { finiteMean, quantileOfSorted } from '@sinew/core/statistics';
import type { Stretch } from '@sinew/signal';

/** Element i is the sum of the first i values. */
export function prefixSums(values: ArrayLike<number>): Float64Array {
  const sums = new Float64Array(values.length + 1);
  for (let i = 0; i < values.length; i++) sums[i + 1] = sums[i] + values[i];
  return sums;
}

/** Element k is the mean of the `width` values from k on. Only whole windows count. */
export function forwardMeans(values: ArrayLike<number>, width: number): Float64Array {
  const sums = prefixSums(values);
  const count = Math.max(0, values.length - width + 1);
  for (let k = 0; k < count; k++) sums[k] = (sums[k + width] - sums[k]) / width;
  return sums.subarray(0, count);
}

/** The median of the values, which it reorders. For a handful, insertion is quicker than any sort. */
export function medianOfFew(values: Float64Array): number {
  for (let i = 1; i < values.length; i++) {
    const value = values[i];
    let j = i;
    for (; j > 0 && values[j - 1] > value; j--) values[j] = values[j - 1];
    values[j] = value;
  }
  return values[values.length >> 1];
}

/** The median of the five values round each. It keeps a step where it is, and removes what lasts two values or fewer. */
export function runningMedian(values: Float64Array): Float64Array {
  const window = new Float64Array(Math.min(5, values.length));
  return values.map((_, i) => {
    const first = Math.max(0, Math.min(i - 2, values.length - window.length));
    for (let k = 0; k < window.length; k++) window[k] = values[first + k];
    return medianOfFew(window);
  });
}

const [KNOTS_PER_WINDOW, PICKS_PER_WINDOW] = [12, 48];

/** A smooth curve through the quantiles of windows of `width`. Near either end the window slides inwards. */
export function runningQuantile(values: Float64Array, fraction: number, width: number): Float64Array {
  const span = Math.min(width, values.length);
  const [hop, picks] = [Math.ceil(span / KNOTS_PER_WINDOW), new Float64Array(Math.min(span, PICKS_PER_WINDOW))];
  const knots = Float64Array.from({ length: Math.ceil(values.length / hop) + 1 }, (_, knot) => {
    const first = Math.max(0, Math.min(knot * hop - (span >> 1), values.length - span));
    for (let k = 0; k < picks.length; k++) picks[k] = values[first + Math.floor(((k + 0.5) * span) / picks.length)];
    return quantileOfSorted(picks.sort(), fraction, 'nearest');
  });
  const smooth = knots.map((_, knot) => finiteMean(knots, knot - 1, knot + 2));
  return values.map((_, i) => {
    const knot = Math.floor(i / hop);
    return smooth[knot] + (smooth[knot + 1] - smooth[knot]) * (i / hop - knot);
  });
}

/** The stretches over which `holds` is true. */
export function runsOf(length: number, holds: (index: number) => boolean): Stretch[] {
  const runs: Stretch[] = [];
  for (let i = 0; i < length; i++) {
    if (!holds(i)) continue;
    const start = i;
    while (i < length && holds(i)) i++;
    runs.push({ start, end: i });
  }
  return runs;
}

/** Joins the stretches, given in order of their starts, that lie no more than `gap` apart. */
export function joinNear(stretches: readonly Stretch[], gap: number): Stretch[] {
  const joined: { start: number; end: number }[] = [];
  for (const { start, end } of stretches) {
    const last = joined.at(-1);
    if (last && start - last.end <= gap) last.end = Math.max(last.end, end);
    else joined.push({ start, end });
  }
  return joined;
}

export function overlapOf(a: Stretch, b: Stretch): number {
  return Math.max(0, Math.min(a.end, b.end) - Math.max(a.start, b.start));
}

/** The index of the first of the ordered stretches that ends after `position`. */
export function firstEndingAfter(stretches: readonly Stretch[], position: number): number {
  let [low, high] = [0, stretches.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (stretches[middle].end > position) high = middle;
    else low = middle + 1;
  }
  return low;
}

/** Those of the ordered stretches that share a sample with `stretch`. */
export function touching<S extends Stretch>(stretches: readonly S[], { start, end }: Stretch): S[] {
  const first = firstEndingAfter(stretches, start);
  let last = first;
  while (last < stretches.length && stretches[last].start < end) last++;
  return stretches.slice(first, last);
}
