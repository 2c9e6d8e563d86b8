// A gesture outlasts a window, so windows are labelled in groups: first the stretches in which one pattern is held, then the
// stretches that look alike. No segment's edges are used, since a stream has none.
import { createMatrix, type Matrix, rowOf } from '@sinew/core';
import { squaredDistance } from '../numerics/products.js';

/** A group counts for no more than this many windows, so that a gesture which is made often outweighs no other. */
export const FULL_GROUP = 12;

/** The mean of each group's rows, and how many it has. Rows of a negative group are left out, and the mean of none is zero. */
export function meansOf(
  rows: Matrix,
  groups: ArrayLike<number>,
  count: number,
): { means: Matrix; sizes: Float64Array } {
  const { columns, data } = rows;
  const sums = new Float64Array(count * columns);
  const sizes = new Float64Array(count);
  for (let row = 0; row < rows.rows; row++) {
    const group = groups[row];
    if (group < 0) continue;
    sizes[group]++;
    for (let j = 0; j < columns; j++) sums[group * columns + j] += data[row * columns + j];
  }
  const means = createMatrix(count, columns);
  for (let at = 0; at < sums.length; at++) means.data[at] = sums[at] / (sizes[Math.floor(at / columns)] || 1);
  return { means, sizes };
}

/** For each whitened row, in order of time, one of at most `most` groups, numbered from 0. */
export function groupRows(rows: Matrix, holdLength: number, most: number): Int32Array {
  const holds = mergeNeighbours(rows, Math.min(rows.rows, Math.max(most, Math.ceil(rows.rows / holdLength))));
  const { means, sizes } = meansOf(rows, holds, holds[holds.length - 1] + 1);
  const groups = mergeAlike(means, sizes, most);
  return holds.map((hold) => groups[hold]);
}

/** Ward's (1963) merging of neighbours in time, down to `count` stretches. */
function mergeNeighbours(rows: Matrix, count: number): Int32Array {
  const means = { ...rows, data: rows.data.slice() };
  const sizes = new Float64Array(rows.rows).fill(1);
  const previous = Int32Array.from(sizes, (_, row) => row - 1);
  const costOf = (first: number): number => {
    const next = first + sizes[first];
    if (next >= rows.rows) return Infinity;
    return squaredDistance(rowOf(means, first), rowOf(means, next)) / (1 / sizes[first] + 1 / sizes[next]);
  };
  const costs = sizes.map((_, row) => costOf(row));
  for (let left = rows.rows; left > count; left--) {
    let first = 0;
    for (let row = 0; row < rows.rows; row += sizes[row]) if (costs[row] < costs[first]) first = row;
    absorb(means, sizes, first, first + sizes[first]);
    if (first + sizes[first] < rows.rows) previous[first + sizes[first]] = first;
    costs[first] = costOf(first);
    if (first > 0) costs[previous[first]] = costOf(previous[first]);
  }
  let hold = -1;
  return Int32Array.from(sizes, (size) => (size > 0 ? ++hold : hold));
}

/** Merges the two whose means differ least for their noise, down to `count`. Size adds little, so rest ends in few groups. */
export function mergeAlike(given: Matrix, counts: Float64Array, count: number): Int32Array {
  const means = { ...given, data: given.data.slice() };
  const sizes = counts.slice();
  const living = new Set(sizes.keys());
  const owners = Int32Array.from(sizes.keys());
  const nearest = new Int32Array(sizes.length);
  const costs = new Float64Array(sizes.length);
  const findNearest = (one: number): void => {
    costs[one] = Infinity;
    for (const other of living) {
      if (other === one) continue;
      const noise = 2 / FULL_GROUP + 1 / sizes[one] + 1 / sizes[other];
      const cost = squaredDistance(rowOf(means, one), rowOf(means, other)) / noise;
      if (cost >= costs[one]) continue;
      costs[one] = cost;
      nearest[one] = other;
    }
  };
  if (living.size > count) living.forEach(findNearest);
  while (living.size > count) {
    const kept = living.values().reduce((best, one) => (costs[one] < costs[best] ? one : best));
    const gone = nearest[kept];
    absorb(means, sizes, kept, gone);
    living.delete(gone);
    owners.forEach((owner, hold) => owner === gone && (owners[hold] = kept));
    for (const one of living) if (one === kept || nearest[one] === kept || nearest[one] === gone) findNearest(one);
  }
  const numbers = [...living];
  return owners.map((owner) => numbers.indexOf(owner));
}

function absorb(means: Matrix, sizes: Float64Array, kept: number, gone: number): void {
  const mean = rowOf(means, kept);
  const other = rowOf(means, gone);
  sizes[kept] += sizes[gone];
  for (let j = 0; j < mean.length; j++) mean[j] += ((other[j] - mean[j]) * sizes[gone]) / sizes[kept];
  sizes[gone] = 0;
}
