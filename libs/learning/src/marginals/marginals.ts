// Classes as Gaussians that share a covariance. Leaving a channel's columns out gives the very model that would have
// been fitted without that channel, with no refitting.
import { arraySchema, type Column, createMatrix, rowOf } from '@sinew/core';
import { LRUCache } from 'lru-cache';
import { z } from 'zod';
import { fitGaussians } from '../classifiers/lda.js';
import { solveCholesky } from '../numerics/cholesky.js';
import { shrunkFactor } from '../numerics/covariance.js';
import type { TrainingSet } from '../estimator.js';
import { softmaxOfRows } from '../numerics/probabilities.js';
import { thin } from '../rows.js';
import { localFeaturesOf, localLayoutOf, localLayoutSchema } from './local-features.js';

const [MAX_ROWS, MAX_COLUMNS, MAX_REMEMBERED] = [12_000, 600, 256];
const SHRINKAGE = 0.2;
/** A band from here up holds next to nothing of a heartbeat or of motion. */
const HIGH_FROM_HZ = 45;
/** Overlapping windows and many columns make a discriminant far too sure. */
const TEMPERATURE = 4;

export const marginalsSchema = z
  .object({
    layout: localLayoutSchema,
    /** The columns that it reads, each with its channels and what standardises it. */
    columns: z.array(
      z.object({
        at: z.int().min(0),
        channels: z.array(z.int()),
        isHigh: z.boolean(),
        mean: z.number(),
        scale: z.number(),
      }),
    ),
    centres: z.array(arraySchema('Float64Array')),
    logPriors: arraySchema('Float64Array'),
    /** The inverse of the shrunk covariance. */
    precision: arraySchema('Float64Array'),
  })
  .refine(
    ({ columns: { length }, centres, precision }) =>
      precision.length === length * length && centres.every((centre) => centre.length === length),
    'its arrays do not fit its columns.',
  );

type State = z.output<typeof marginalsSchema>;

/** `loading` is that of the COV feature, where there is one. */
export function fitMarginals({ features, columns: all, labels, classes }: TrainingSet, loading: number): State {
  const [layout, chosen, kept] = [
    localLayoutOf({ features, columns: all }, loading),
    nearestColumns(all),
    thin({ labels, classes }, MAX_ROWS),
  ];
  const size = chosen.length;
  const table = createMatrix(kept.length, size);
  kept.forEach((row, r) => {
    const local = localFeaturesOf(rowOf(features, row), layout);
    for (let j = 0; j < size; j++) table.data[r * size + j] = local[chosen[j]];
  });
  const gaussians = fitGaussians({ features: table, labels: Int32Array.from(kept, (row) => labels[row]), classes });
  const { means, scales, counts, scatter } = gaussians;
  const centres = gaussians.centres.map((centre) => centre.map((value, j) => (value - means[j]) * scales[j]));
  const lower = shrunkFactor(
    scatter.map((sum) => sum / kept.length),
    size,
    SHRINKAGE,
  );
  const precision = new Float64Array(size * size);
  for (let i = 0; i < size; i++)
    precision.set(solveCholesky(lower, new Float64Array(size).fill(1, i, i + 1)), i * size);
  const columns = chosen.map((at, j) => ({
    at,
    channels: [...all[at].channels],
    isHigh: (all[at].fromHz ?? 0) >= HIGH_FROM_HZ,
    mean: means[j],
    scale: scales[j],
  }));
  return { layout, columns, centres, logPriors: counts.map(Math.log), precision };
}

/** Pairs grow with the square of the channels, so where there are too many the nearest neighbours are kept. */
function nearestColumns(columns: readonly Column[]): number[] {
  const reachOf = (at: number): number => Math.max(...columns[at].channels) - Math.min(...columns[at].channels);
  return [...columns.keys()]
    .sort((a, b) => reachOf(a) - reachOf(b))
    .slice(0, MAX_COLUMNS)
    .sort((a, b) => a - b);
}

interface Discriminant {
  /** Places in `columns`. */
  readonly kept: readonly number[];
  readonly weights: readonly Float64Array[];
  readonly biases: Float64Array;
}

/** Classifies a row of untransformed features from any subset of the channels. */
export class Marginals {
  private readonly weights: Float64Array[];
  private readonly remembered = new LRUCache<string, Discriminant>({ max: MAX_REMEMBERED });

  constructor(private readonly state: State) {
    const { centres, precision } = state;
    this.weights = centres.map((centre) =>
      centre.map((_, i) => centre.reduce((sum, value, j) => sum + precision[i * centre.length + j] * value, 0)),
    );
  }

  /** Each class's probability, without the channels `leftOut` and the low bands of those in `highOnly`. */
  predict(row: Float32Array, leftOut: readonly number[], highOnly: readonly number[] = []): Float32Array {
    const { layout, columns } = this.state;
    const { kept, weights, biases } = this.without(leftOut, highOnly);
    const [local, scores] = [localFeaturesOf(row, layout), biases.slice()];
    for (let n = 0; n < kept.length; n++) {
      const { at, mean, scale } = columns[kept[n]];
      for (let k = 0; k < scores.length; k++) scores[k] += weights[k][n] * (local[at] - mean) * scale;
    }
    return softmaxOfRows(
      scores.map((score) => score / TEMPERATURE),
      scores.length,
    ).data;
  }

  private without(leftOut: readonly number[], highOnly: readonly number[]): Discriminant {
    const key = `${String(leftOut)};${String(highOnly)}`;
    const isOut = (j: number): boolean => {
      const { channels, isHigh } = this.state.columns[j];
      return channels.some((channel) => leftOut.includes(channel) || (!isHigh && highOnly.includes(channel)));
    };
    const found = this.remembered.get(key) ?? this.marginalise(isOut);
    this.remembered.set(key, found);
    return found;
  }

  /** By the Schur complement, w = w_kept − P_kept,out · P_out,out⁻¹ · w_out, whose cost grows with what is left out. */
  private marginalise(isOut: (column: number) => boolean): Discriminant {
    const { columns, centres, logPriors, precision } = this.state;
    const [out, kept] = [[...columns.keys()].filter(isOut), [...columns.keys()].filter((j) => !isOut(j))];
    const block = new Float64Array(out.length * out.length);
    out.forEach((row, i) =>
      out.forEach((column, j) => (block[i * out.length + j] = precision[row * columns.length + column])),
    );
    const lower = shrunkFactor(block, out.length, 0);
    const weights = this.weights.map((whole) => {
      const lost = solveCholesky(
        lower,
        Float64Array.from(out, (j) => whole[j]),
      );
      return Float64Array.from(kept, (i) => {
        let weight = whole[i];
        for (let n = 0; n < out.length; n++) weight -= precision[i * columns.length + out[n]] * lost[n];
        return weight;
      });
    });
    const biases = logPriors.map((prior, k) =>
      weights[k].reduce((sum, weight, n) => sum - (weight * centres[k][kept[n]]) / 2, prior),
    );
    return { kept, weights, biases };
  }
}
