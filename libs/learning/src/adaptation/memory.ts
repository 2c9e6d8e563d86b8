import { arraySchema, createMatrix, type Matrix, rowOf } from '@sinew/core';
import { packedLength, scatterOf } from '@sinew/kernels';
import { z } from 'zod';
import { weightedSum } from '../numerics/products.js';
import type { Patterns } from './patterns.js';

/** How far a covariance is pulled toward its diagonal. */
const SHRINKAGE = 0.2;
/** Keeps a constant column, such as an envelope's zero crossings, from deciding anything. */
const MIN_VARIANCE = 1e-4;

const floats = arraySchema('Float32Array').refine((values) => values.every(Number.isFinite), 'it is not all finite.');

export const matrixSchema: z.ZodType<Matrix> = z
  .object({ rows: z.int().min(1), columns: z.int().min(1), data: floats })
  .refine(({ rows, columns, data }) => data.length === rows * columns, 'its values do not fit its size.');

export const placementSchema = z.object({ turn: z.int(), flipped: z.boolean() });

/**
 * What is known of a wearer, or of people in general: statistics of patterns, and no windows. Its size depends on the classes
 * and the channels alone. All of it is as seen from the placement of training.
 */
export const memorySchema = z
  .object({
    version: z.literal(1),
    /** The least value of a pattern. */
    floor: z.number(),
    /** Each class's centre in training, and the share that those keep in what is expected, since their labels were true. */
    trained: matrixSchema,
    anchor: z.number().min(0).max(1),
    /** Each class's share of the training windows. */
    priors: floats,
    /** Each class's mean centre over the sittings, and how many sittings that stands for. */
    usual: matrixSchema,
    usualWeights: floats,
    /** A row for each class: the upper triangle of its covariance within a sitting. And how many windows that stands for. */
    spreads: matrixSchema,
    spreadWeights: floats,
    /** The covariance of a class's centre from one sitting to another, and how many sittings that stands for. */
    drift: matrixSchema,
    driftWeight: z.number().positive(),
    /** The placements that the band has had, and how often of late. */
    placements: z.array(placementSchema.extend({ weight: z.number().min(0) })),
    /** How many sittings it has learnt from since training. */
    sittings: z.int().min(0),
    /** The last of those: each class's centre, and the windows that it was found from. */
    latest: z
      .object({ placement: placementSchema, turn: z.number(), centres: matrixSchema, windows: floats })
      .optional(),
  })
  .refine(({ trained, usual, spreads, drift, latest, priors, usualWeights, spreadWeights }) => {
    const { rows, columns } = trained;
    return (
      [usual, latest?.centres ?? usual].every((each) => each.rows === rows && each.columns === columns) &&
      [priors, usualWeights, spreadWeights, latest?.windows ?? priors].every(({ length }) => length === rows) &&
      spreads.rows === rows &&
      spreads.columns === packedLength(columns) &&
      drift.rows === columns &&
      drift.columns === columns
    );
  }, 'its parts do not fit one another.');

export type Memory = z.output<typeof memorySchema>;

/** The mean of r·rᵀ over the rows of class `label`, or over all, where r is a row less `centre`. */
export function covarianceOf(rows: Matrix, centre?: Float32Array, labels?: Int32Array, label = 0): Matrix {
  const { columns } = rows;
  const groups = labels ?? new Int32Array(rows.rows);
  const centres = Array.from({ length: label + 1 }, (_, k) =>
    k === label ? (centre ?? new Float32Array(columns)) : undefined,
  );
  const scatter = scatterOf(rows, groups, centres, new Float32Array(columns).fill(1));
  const count = groups.reduce((total, group) => total + Number(group === label), 0);
  const covariance = createMatrix(columns, columns);
  for (let at = 0; at < scatter.length; at++) covariance.data[at] = scatter[at] / Math.max(1, count);
  return covariance;
}

/** Moves a row of `spreads` the share `step` of the way to a covariance. */
export function blendSpread(spread: Float32Array, { rows: size, data }: Matrix, step: number): void {
  for (let i = 0, at = 0; i < size; i++)
    for (let j = i; j < size; j++, at++) spread[at] += step * (data[i * size + j] - spread[at]);
}

/** Each class's covariance, and their mean. */
export function spreadsOf({ spreads, trained }: Pick<Memory, 'spreads' | 'trained'>): {
  own: Matrix[];
  pooled: Matrix;
} {
  const size = trained.columns;
  const own = Array.from({ length: spreads.rows }, (_, k) => {
    const packed = rowOf(spreads, k);
    const square = createMatrix(size, size);
    for (let i = 0, at = 0; i < size; i++)
      for (let j = i; j < size; j++) square.data[i * size + j] = square.data[j * size + i] = packed[at++];
    return square;
  });
  return { own, pooled: weightedSum(own.map((each) => [1 / own.length, each])) };
}

export function shrunk(covariance: Matrix): Matrix {
  const result = weightedSum([[1 - SHRINKAGE, covariance]]);
  for (let at = 0; at < result.data.length; at += result.rows + 1) result.data[at] = covariance.data[at] + MIN_VARIANCE;
  return result;
}

/** The weighted mean of some rows. `extra` is the weight of a further row of zeros. */
export function meanRowOf(rows: Matrix, weights: ArrayLike<number>, extra = 0): Float32Array {
  const mean = new Float32Array(rows.columns);
  const total = Array.from(weights).reduce((sum, weight) => sum + weight, extra) || 1;
  for (let row = 0; row < rows.rows; row++)
    for (let j = 0; j < mean.length; j++) mean[j] += (weights[row] / total) * rows.data[row * mean.length + j];
  return mean;
}

/** Each row less the weighted mean row. */
export function centred(rows: Matrix, weights: ArrayLike<number>): Matrix {
  const mean = meanRowOf(rows, weights);
  return { ...rows, data: rows.data.map((value, at) => value - mean[at % mean.length]) };
}

/** 1 for each class but rest. */
export function gesturesOf({ setup: { classes, rest } }: Patterns): Float32Array {
  return Float32Array.from({ length: classes }, (_, k) => Number(k !== rest));
}
