/** A class's guessed windows count as much as its trained centre once there are this many. */
const TRUSTED_WINDOWS = 5;
/** The shift that the gestures share is pulled toward none, as if this many more gestures had not shifted. */
const UNSHIFTED_GESTURES = 2;

type Vector = Float32Array;

export function squaredDistance(a: Vector, b: Vector): number {
  let sum = 0;
  for (let j = 0; j < a.length; j++) sum += (a[j] - b[j]) * (a[j] - b[j]);
  return sum;
}

/** Each class's mean and how many rows it has. The mean of none is zero. */
export function centresOf(
  rows: readonly Vector[],
  labels: ArrayLike<number>,
  classes: number,
): { means: Vector[]; counts: number[] } {
  const sums = Array.from({ length: classes }, () => new Float64Array(rows[0].length));
  const counts = sums.map(() => 0);
  rows.forEach((row, at) => {
    const sum = sums[labels[at]];
    counts[labels[at]]++;
    for (let j = 0; j < row.length; j++) sum[j] += row[j];
  });
  return { means: sums.map((sum, k) => new Float32Array(sum.map((value) => value / (counts[k] || 1)))), counts };
}

/** The trained centres, brought toward the windows guessed to be theirs. */
export interface Drift {
  /** Each trained centre plus the shift that the gestures share, as when an electrode's contact changes. */
  readonly shifted: Vector[];
  /** Each of those, moved on toward the mean of its own windows. */
  readonly centres: Vector[];
  readonly means: Vector[];
  readonly counts: number[];
  /** The squared length of the shared shift. */
  readonly shift: number;
  /** What that shift costs a window, on the scale of a squared distance. */
  readonly shiftCost: number;
}

/** Every gesture that was seen counts alike in the shared shift, however often it was made. `freedom` is from 0 to 1. */
export function driftOf(
  trained: readonly Vector[],
  rows: readonly Vector[],
  guesses: readonly number[],
  { rest, freedom }: { rest: number; freedom: number },
): Drift {
  const { means, counts } = centresOf(rows, guesses, trained.length);
  const trusts = counts.map((count) => count / (count + TRUSTED_WINDOWS));
  const gestures = trusts.reduce((sum, trust, k) => sum + (k === rest ? 0 : trust), 0);
  const shared = new Float32Array(trained[0].length);
  trained.forEach((centre, k) => {
    const weight = k === rest ? 0 : trusts[k] / (gestures + UNSHIFTED_GESTURES);
    for (let j = 0; j < shared.length; j++) shared[j] += weight * (means[k][j] - centre[j]);
  });
  const shifted = trained.map((centre, k) => (k === rest ? centre : centre.map((value, j) => value + shared[j])));
  const centres = shifted.map((centre, k) =>
    centre.map((value, j) => value + freedom * trusts[k] * (means[k][j] - value)),
  );
  const shift = shared.reduce((sum, value) => sum + value * value, 0);
  return { shifted, centres, means, counts, shift, shiftCost: (UNSHIFTED_GESTURES * shift) / Math.max(1, gestures) };
}
