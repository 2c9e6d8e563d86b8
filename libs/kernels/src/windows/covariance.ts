import { blockOf, spanOf, type WindowBatch } from './batch.js';
import { Kernel } from '../kernel.js';
import { withLanes } from './lanes.js';

const spd = new Kernel<{ whitenedLogs: (...addressesAndCounts: number[]) => void }>('spd');

export const packedLength = (size: number): number => (size * (size + 1)) / 2;

/**
 * For each window, X·Xᵀ / N over the channels with `loading` × trace / channels added to its diagonal, packed as its upper triangle
 * by rows. The first goes to `rows` at `at`, and each next one `stride` further.
 */
export function writeCovariances(
  batch: WindowBatch,
  loading: number,
  rows: Float32Array,
  at: number,
  stride: number,
): void {
  const { channels, grid, width } = batch;
  const { length, step, count } = grid;
  const block = blockOf(grid);
  const packed = packedLength(channels.length);
  withLanes(batch, (lanes) => {
    const { exports, scratch } = lanes;
    const records = scratch.reserve(4 * width * width * Math.ceil(spanOf(grid) / block));
    const out = scratch.reserve(4 * count * packed);
    lanes.load(width - 4);
    exports.covariances(
      lanes.load(0),
      lanes.groupBytes,
      channels.length,
      length,
      step,
      count,
      block,
      loading,
      records,
      out,
    );
    for (let w = 0; w < count; w++) rows.set(scratch.floats(out + 4 * w * packed, packed), at + w * stride);
  });
}

const ROWS_A_CALL = 64;

/**
 * Replaces packed matrices C by log(W·C·Wᵀ), packed likewise with the off-diagonal entries times √2. `whiteners` are whole matrices,
 * end to end. Each row has a C for each of them, end to end from its column `first` on.
 */
export function replaceByWhitenedLogs(
  { columns, data }: { readonly columns: number; readonly data: Float32Array },
  first: number,
  size: number,
  whiteners: Float32Array,
): void {
  const period = whiteners.length / size ** 2;
  const width = period * packedLength(size);
  spd.run((exports, scratch) => {
    const matrices = scratch.reserve(4 * ROWS_A_CALL * width);
    const given = scratch.put(whiteners);
    const work = scratch.reserve(64 * (size + 4) ** 2);
    for (let start = first; start < data.length; start += ROWS_A_CALL * columns) {
      const rows = Math.min(ROWS_A_CALL, Math.ceil((data.length - start) / columns));
      for (let row = 0, at = start; row < rows; row++, at += columns)
        scratch.write(matrices + 4 * row * width, data.subarray(at, at + width));
      exports.whitenedLogs(matrices, rows * period, size, given, period, work);
      for (let row = 0; row < rows; row++)
        data.set(scratch.floats(matrices + 4 * row * width, width), start + row * columns);
    }
  });
}

/** The same of matrices that lie end to end, in a new array. They take the whiteners in turn. */
export function whitenedLogs(packed: Float32Array, size: number, whiteners: Float32Array): Float32Array {
  const data = packed.slice();
  replaceByWhitenedLogs({ columns: (whiteners.length / size ** 2) * packedLength(size), data }, 0, size, whiteners);
  return data;
}
