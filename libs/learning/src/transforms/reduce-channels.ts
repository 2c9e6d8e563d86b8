// A covariance has a column for each pair of channels, which for a dense grid of electrodes is more than can be learned from.
import { arraySchema, type Column, createMatrix, dot, type Matrix, rowOf } from '@sinew/core';
import { packedLength } from '@sinew/kernels';
import { z } from 'zod';
import { defineTransform, type Transform } from '../estimator.js';
import { principalAxes } from './pca.js';
import { type CovarianceBlock, covarianceBlocksOf } from './tangent-space.js';

const MAX_ROWS = 2000;

const blockSchema = z
  .object({
    first: z.int().min(0),
    size: z.int().min(1).max(4096),
    bands: z.int().min(1),
    /** The weights of the channels in each component. */
    axes: z.array(arraySchema('Float64Array')).min(1),
  })
  .refine(({ size, axes }) => axes.every(({ length }) => length === size), 'its axes do not fit its size.');

type Block = z.output<typeof blockSchema>;

export const reduceChannels: Transform = defineTransform({
  name: 'reduce-channels',
  summary:
    "Where COV has many channels, gives the covariance of the training part's leading spatial components in its place.",
  version: 1,
  options: z.object({
    mostChannels: z.int().min(1).default(24).describe('A covariance of up to this many passes through'),
  }),
  state: z.array(blockSchema),
  fit: ({ features, columns }, { mostChannels }) =>
    Promise.all(
      covarianceBlocksOf(columns)
        .filter(({ size }) => size > mostChannels)
        .map(async (block) => {
          const axes = await principalAxes(meanShapeOf(features, block), block.size);
          return { ...block, axes: axes.slice(0, mostChannels).map(({ axis }) => Float64Array.from(axis)) };
        }),
    ),
  load: (blocks) => ({
    // From the last block back, so that the places of the earlier ones hold.
    columns: (input) =>
      blocks.reduceRight(
        (columns, block) => columns.toSpliced(block.first, widthOf(block), ...columnsOf(block)),
        input,
      ),
    apply: (features) => blocks.reduceRight(reduce, features),
  }),
});

const widthOf = ({ size, bands }: CovarianceBlock): number => bands * packedLength(size);

function unpack(row: Float32Array, at: number, size: number, square: Float64Array): void {
  for (let i = 0; i < size; i++) for (let j = i; j < size; j++) square[i * size + j] = square[j * size + i] = row[at++];
}

/** The sum of the unsplit band's matrices, each over its trace, so that weak gestures count as strong ones do. */
function meanShapeOf(features: Matrix, { first, size }: CovarianceBlock): Float64Array {
  const [square, sum] = [new Float64Array(size * size), new Float64Array(size * size)];
  for (let row = 0; row < features.rows; row += Math.ceil(features.rows / MAX_ROWS)) {
    unpack(rowOf(features, row), first, size, square);
    let trace = 0;
    for (let at = 0; at < square.length; at += size + 1) trace += square[at];
    for (let at = 0; at < square.length; at++) sum[at] += square[at] / trace;
  }
  return sum;
}

/** Their `channels` count components. */
function columnsOf({ bands, axes }: Block): Column[] {
  const pairs = [...axes.keys()].flatMap((i) => [...axes.keys()].slice(i).map((j) => [i, j]));
  return [...Array(bands).keys()].flatMap((band) =>
    pairs.map(([i, j]) => ({ name: `COV band ${band} PC${i + 1}×PC${j + 1}`, feature: 'COV', band, channels: [i, j] })),
  );
}

/** A·C·Aᵀ for each matrix C of the block, where the axes are the rows of A. */
function reduce(features: Matrix, block: Block): Matrix {
  const { first, size, bands, axes } = block;
  const reduced = createMatrix(features.rows, features.columns - widthOf(block) + bands * packedLength(axes.length));
  const [square, half] = [new Float64Array(size * size), new Float64Array(size)];
  for (let row = 0; row < features.rows; row++) {
    const [given, out] = [rowOf(features, row), rowOf(reduced, row)];
    out.set(given.subarray(0, first));
    let at = first;
    for (let band = 0; band < bands; band++) {
      unpack(given, first + band * packedLength(size), size, square);
      for (let i = 0; i < axes.length; i++) {
        for (let k = 0; k < size; k++) half[k] = dot(axes[i], square, k * size);
        for (let j = i; j < axes.length; j++) out[at++] = dot(axes[j], half);
      }
    }
    out.set(given.subarray(first + widthOf(block)), at);
  }
  return reduced;
}
