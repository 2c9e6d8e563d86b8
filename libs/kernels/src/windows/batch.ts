/** `count` windows of `length` samples, the first at `start` and the others every `step`. */
export interface WindowGrid {
  readonly start: number;
  readonly length: number;
  readonly step: number;
  readonly count: number;
}

/** Arrays that one batch after another uses, as making an array takes longer than a window's features. */
export class ArrayPool {
  private readonly arrays: Float32Array[] = [];
  private taken = 0;

  /** An array whose content is undefined. */
  take(length: number): Float32Array {
    const last = this.arrays.at(this.taken);
    if (last?.length !== length) {
      const fits = last && last.buffer.byteLength >= 4 * length;
      this.arrays[this.taken] = fits ? new Float32Array(last.buffer, 0, length) : new Float32Array(length);
    }
    return this.arrays[this.taken++];
  }

  /** Takes back every array. */
  clear(): void {
    this.taken = 0;
  }
}

let batches = 0;

/**
 * Some windows of some channels, whose samples must not change while it is in use. A run holds a value for each: that of window
 * `w` and channel `c` is at `w × width + c`.
 */
export class WindowBatch {
  readonly serial: number = ++batches;
  /** The channels, rounded up to whole vectors. */
  readonly width: number;
  /** Values in each run. */
  readonly size: number;

  constructor(
    readonly channels: readonly Float32Array[],
    readonly grid: WindowGrid,
    readonly pool: ArrayPool = new ArrayPool(),
  ) {
    this.width = 4 * Math.ceil(channels.length / 4);
    this.size = this.width * grid.count;
  }

  /** The samples of one window of one channel. */
  samplesOf(channel: number, window: number): Float32Array {
    const start = this.grid.start + window * this.grid.step;
    return this.channels[channel].subarray(start, start + this.grid.length);
  }
}

/** The shortest block worth sharing, and the longest that float32 sums well. */
const [SHORTEST_BLOCK, LONGEST_BLOCK] = [8, 512];

export const spanOf = ({ length, step, count }: WindowGrid): number => (count - 1) * step + length;

const commonDivisorOf = (a: number, b: number): number => (b === 0 ? a : commonDivisorOf(b, a % b));

/** Where overlapping windows have blocks in common, the length of those. It never depends on how many windows there are. */
export function sharedBlockOf({ length, step }: WindowGrid): number | undefined {
  const block = commonDivisorOf(length, step);
  return step < length && block >= SHORTEST_BLOCK ? block : undefined;
}

export function blockOf(grid: WindowGrid): number {
  const shared = sharedBlockOf(grid) ?? Infinity;
  return shared <= LONGEST_BLOCK ? shared : Math.min(grid.length, LONGEST_BLOCK / 2);
}
