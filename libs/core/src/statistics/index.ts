// The plain statistics that the libraries share. They need nothing of Node, and are not part of the public package.

export function sum(values: ArrayLike<number>): number {
  let total = 0;
  for (let i = 0; i < values.length; i++) total += values[i];
  return total;
}

/** NaN where there are no values. */
export function mean(values: ArrayLike<number>): number {
  return sum(values) / values.length;
}

/** The mean of the finite values from `start` up to `end`, or NaN where there is none. For series with gaps. */
export function finiteMean(values: ArrayLike<number>, start = 0, end: number = values.length): number {
  let total = 0;
  let count = 0;
  for (let i = Math.max(0, start), stop = Math.min(end, values.length); i < stop; i++) {
    if (!Number.isFinite(values[i])) continue;
    total += values[i];
    count++;
  }
  return total / count;
}

/** The mean of the values that are given, or `undefined` where none is. For figures that some subjects lack. */
export function meanOfKnown(values: readonly (number | undefined)[]): number | undefined {
  const known = values.filter((value) => value !== undefined);
  return known.length > 0 ? mean(known) : undefined;
}

/** The sum of the squared distances from the mean. */
export function sumOfSquares(values: ArrayLike<number>): number {
  const centre = mean(values);
  let total = 0;
  for (let i = 0; i < values.length; i++) total += (values[i] - centre) ** 2;
  return total;
}

/** The sample standard deviation, which divides by N − 1. That of fewer than two values is 0. */
export function standardDeviation(values: ArrayLike<number>): number {
  return Math.sqrt(sumOfSquares(values) / Math.max(1, values.length - 1));
}

/** Where each definition puts a quantile among `count` sorted values. The names are those of NumPy's `quantile`. */
const POSITIONS = {
  linear: (fraction: number, count: number) => fraction * (count - 1),
  /** MATLAB's definition, which the published features follow. */
  hazen: (fraction: number, count: number) => Math.max(0, Math.min(count - 1, fraction * count - 0.5)),
  lower: (fraction: number, count: number) => Math.floor(fraction * (count - 1)),
  higher: (fraction: number, count: number) => Math.ceil(fraction * (count - 1)),
  /** A tie goes to the higher value, where NumPy takes the even index. */
  nearest: (fraction: number, count: number) => Math.round(fraction * (count - 1)),
};

/** Use `linear` in new code. Fitted models and cached segmentations depend on the others where they are named. */
export type QuantileMethod = keyof typeof POSITIONS;

/** As `quantile`, of values that are in ascending order already. */
export function quantileOfSorted(
  sorted: ArrayLike<number>,
  fraction: number,
  method: QuantileMethod = 'linear',
): number {
  if (sorted.length === 0) return NaN;
  const position = POSITIONS[method](fraction, sorted.length);
  const below = sorted[Math.floor(position)];
  const share = position % 1;
  return share === 0 ? below : below + (sorted[Math.ceil(position)] - below) * share;
}

/** The value that `fraction` of the values lie below. Gaps (NaN and +∞) are left out, and NaN is given for no values. */
export function quantile(values: ArrayLike<number>, fraction: number, method?: QuantileMethod): number {
  const sorted = new Float64Array(values).sort();
  let count = sorted.length;
  while (count > 0 && !Number.isFinite(sorted[count - 1])) count--;
  return quantileOfSorted(sorted.subarray(0, count), fraction, method);
}

export function median(values: ArrayLike<number>): number {
  return quantile(values, 0.5);
}

/** Ranks from 1, with equal values sharing the mean of theirs. Pass `order`, the indices by ascending value, if it is known. */
export function ranksOf(values: ArrayLike<number>, order: ArrayLike<number> = ascendingOrder(values)): Float64Array {
  const ranks = new Float64Array(values.length);
  for (let start = 0, end = 0; start < order.length; start = end) {
    end++;
    while (end < order.length && values[order[end]] === values[order[start]]) end++;
    for (let at = start; at < end; at++) ranks[order[at]] = (start + end + 1) / 2;
  }
  return ranks;
}

function ascendingOrder(values: ArrayLike<number>): number[] {
  return Array.from(values, (_, index) => index).sort((a, b) => values[a] - values[b]);
}
