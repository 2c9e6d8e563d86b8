import { arraySchema } from '@sinew/core';
import { z } from 'zod';
import { defineTransform, type TrainingSet, type Transform } from '../estimator.js';
import { takeColumns } from '../rows.js';

export interface Ranking {
  /** Every column, the best first. */
  readonly order: readonly number[];
  /** For each column, in the table's order. */
  readonly scores: ArrayLike<number>;
  /** How many are kept where the experiment does not say. */
  readonly keep?: number;
}

interface Selector<Options extends z.ZodObject> {
  readonly name: string;
  readonly summary: string;
  readonly options: Options;
  rank(training: TrainingSet, options: z.output<Options>): Ranking;
}

const keepOption = z.int().min(1).optional().describe('How many of the best columns to keep. By default half');

const state = z
  .object({ order: arraySchema('Int32Array'), scores: arraySchema('Float64Array'), keep: z.int().min(1) })
  .refine(
    ({ order }) => order.every((column) => column >= 0 && column < order.length),
    'it names a column that is not there.',
  );

/** A transform that ranks the columns of the training part, and keeps the best in that order. */
export function defineSelector<Options extends z.ZodObject>(selector: Selector<Options>): Transform {
  return defineTransform({
    name: selector.name,
    summary: selector.summary,
    version: 1,
    needsClasses: true,
    options: z.object({ keep: keepOption, ...(selector.options as z.ZodObject).shape }),
    state,
    fit(training, options) {
      const {
        order,
        scores,
        keep = Math.ceil(order.length / 2),
      } = selector.rank(training, options as z.output<Options>);
      return { order: Int32Array.from(order), scores: Float64Array.from(scores), keep: options.keep ?? keep };
    },
    load({ order, scores, keep }) {
      const kept = order.subarray(0, keep);
      return {
        ranking: Array.from(order, (column) => ({ column, score: scores[column] })),
        columns: (input) => Array.from(kept, (column) => input[column]),
        apply: (features) => takeColumns(features, kept),
      };
    },
  });
}

/** The highest score first, and on a tie the earlier column. */
export function byScore(scores: readonly number[]): Ranking {
  return { order: [...scores.keys()].sort((a, b) => scores[b] - scores[a]), scores };
}

/** The result of `work` on each column's values. */
export function eachColumn<Result>({ features }: TrainingSet, work: (values: Float32Array) => Result): Result[] {
  return Array.from({ length: features.columns }, (_, j) => work(takeColumns(features, [j]).data));
}

/** The rows, by rising value. */
export function orderOf(values: Float32Array): number[] {
  return [...values.keys()].sort((a, b) => values[a] - values[b]);
}
