import { arraySchema, type Column, createMatrix, InputError, type Matrix } from '@sinew/core';
import { packedLength, replaceByWhitenedLogs, whitenedLogs } from '@sinew/kernels';
import { z } from 'zod';
import { defineTransform, type Transform } from '../estimator.js';
import { exponentialOf } from '../numerics/symmetric.js';

/** Enough for a mean, which is all that the reference is. */
const MAX_REFERENCE_ROWS = 2000;

/** The columns of one COV feature: `bands` packed matrices of `size` channels, from column `first` on. */
export interface CovarianceBlock {
  readonly first: number;
  readonly size: number;
  readonly bands: number;
}

export function covarianceBlocksOf(columns: readonly Column[]): CovarianceBlock[] {
  const blocks: CovarianceBlock[] = [];
  for (let first = 0; first < columns.length; first++) {
    if (columns[first].feature !== 'COV') continue;
    const isAt = (offset: number, band: number): boolean =>
      columns.at(first + offset)?.feature === 'COV' && columns[first + offset].band === band;
    let [size, bands] = [1, 1];
    while (
      isAt(size, 0) &&
      columns[first + size].channels[0] === columns[first].channels[0] &&
      columns[first + size].channels[1] > columns[first + size - 1].channels[1]
    )
      size++;
    while (isAt(bands * packedLength(size), bands)) bands++;
    if (!isAt(bands * packedLength(size) - 1, bands - 1))
      throw new InputError('tangent', 'it needs every column of COV. Put it before any selector.');
    blocks.push({ first, size, bands });
    first += bands * packedLength(size) - 1;
  }
  return blocks;
}

/** A block's columns of every `step`-th row. */
export function matricesOf(
  { rows, columns, data }: Matrix,
  { first, size, bands }: CovarianceBlock,
  step = 1,
): Float32Array {
  const width = bands * packedLength(size);
  const packed = new Float32Array(Math.ceil(rows / step) * width);
  for (let row = 0; row < rows; row += step)
    packed.set(data.subarray(row * columns + first, row * columns + first + width), (row / step) * width);
  return packed;
}

/** For each band, R^−½ of the log-Euclidean mean R of its matrices, which come band after band. */
export function whitenersOf(packed: Float32Array, size: number, bands: number): Float32Array {
  const width = packedLength(size);
  const logs = whitenedLogs(
    packed,
    size,
    new Float32Array(size * size).map((_, at) => Number(at % (size + 1) === 0)),
  );
  const sums = new Float64Array(bands * width);
  for (let at = 0; at < logs.length; at++) sums[at % sums.length] += logs[at];
  const whiteners = new Float32Array(bands * size * size);
  for (let band = 0, at = 0; band < bands; band++) {
    const half = new Float64Array(size * size);
    for (let i = 0; i < size; i++) {
      for (let j = i; j < size; j++)
        half[i * size + j] = half[j * size + i] =
          (-0.5 * sums[at++] * (sums.length / logs.length)) / (i === j ? 1 : Math.SQRT2);
    }
    whiteners.set(exponentialOf(half, size), band * size * size);
  }
  return whiteners;
}

const blockSchema = z
  .object({
    first: z.int().min(0),
    size: z.int().min(1).max(1024),
    bands: z.int().min(1),
    whiteners: arraySchema('Float32Array'),
  })
  .refine(
    ({ size, bands, whiteners }) => whiteners.length === bands * size * size,
    'its whiteners do not fit its size.',
  );

export const tangent: Transform = defineTransform({
  name: 'tangent',
  summary:
    "Maps each band of COV to the tangent space at the training part's log-Euclidean mean. Other columns pass through.",
  version: 1,
  options: z.object({}),
  state: z.array(blockSchema),
  fit({ features, columns }) {
    const blocks = covarianceBlocksOf(columns);
    const step = Math.ceil(features.rows / MAX_REFERENCE_ROWS);
    return blocks.map((block) => ({
      ...block,
      whiteners: whitenersOf(matricesOf(features, block, step), block.size, block.bands),
    }));
  },
  load: (blocks) => ({
    columns: (input) =>
      input.map((column) =>
        column.feature === 'COV'
          ? { ...column, feature: 'TANGENT', name: column.name.replace('COV', 'TANGENT') }
          : column,
      ),
    apply(features) {
      const mapped = createMatrix(features.rows, features.columns);
      mapped.data.set(features.data);
      for (const { first, size, whiteners } of blocks) replaceByWhitenedLogs(mapped, first, size, whiteners);
      return mapped;
    },
  }),
});
