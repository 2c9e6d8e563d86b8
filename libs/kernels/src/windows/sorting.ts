import { sharedBlockOf, spanOf, type WindowBatch } from './batch.js';
import { runsOf, seriesOf } from './lanes.js';
import { networksOf } from './sorting-network.js';

/** A network for more samples takes longer to make than it saves. */
const LONGEST_NETWORK = 1024;
/** Beyond this many blocks to a window, merging every two costs more than sorting the window. */
const MAX_MERGED_BLOCKS = 12;

/** For each channel, its windows end to end, each in rising order. */
export function sortedWindows(batch: WindowBatch): Float32Array[] {
  const { length, count } = batch.grid;
  if (length <= LONGEST_NETWORK) {
    const { offsets: table } = networksOf(length, false);
    return seriesOf(batch, 'sortWindows', length, { table, workBytes: 16 * length + 64, more: [table.byteLength] });
  }
  return batch.channels.map((_, c) => {
    const sorted = batch.pool.take(count * length);
    for (let w = 0; w < count; w++) sorted.set(batch.samplesOf(c, w).toSorted(), w * length);
    return sorted;
  });
}

/** Σ|xᵢ − xⱼ| over each window's pairs of samples. */
export function pairDistances(batch: WindowBatch): Float32Array {
  const { grid } = batch;
  const shared = sharedBlockOf(grid) ?? grid.length;
  const block = grid.length / shared > MAX_MERGED_BLOCKS ? grid.length : shared;
  if (block > LONGEST_NETWORK) return distancesOfSorted(batch);
  const { offsets: table, sorterLength } = networksOf(block, block < grid.length);
  const workBytes = 16 * (Math.ceil(spanOf(grid) / block) + 2) * (block + 4 + grid.length / block);
  return runsOf(batch, 'pairDistances', 1, { table, workBytes, more: [block, 4 * sorterLength, table.byteLength] });
}

function distancesOfSorted(batch: WindowBatch): Float32Array {
  const { length, count } = batch.grid;
  const run = batch.pool.take(batch.size);
  sortedWindows(batch).forEach((sorted, c) => {
    for (let w = 0; w < count; w++) {
      let sum = 0;
      for (let low = w * length, high = low + length - 1; low < high; low++, high--)
        sum += (high - low) * (sorted[high] - sorted[low]);
      run[w * batch.width + c] = sum;
    }
  });
  return run;
}
