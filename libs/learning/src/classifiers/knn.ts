import { arraySchema, createMatrix, type Matrix } from '@sinew/core';
import { METRICS, type Nearest, Neighbours } from '@sinew/kernels';
import { z } from 'zod';
import { type Classifier, defineClassifier, type FittedClassifier, type LabelledRows } from '../estimator.js';
import { scalingOf, standardizeOption } from '../numerics/moments.js';
import { accuracyOf, normaliseRows } from '../numerics/probabilities.js';

const MAX_AUTOMATIC = 25;
const POWERS = { equal: 0, inverse: 1, 'squared-inverse': 2 };
/** Added to the vote of the nearest row among those of tied classes. */
const TIE_BREAK = 1e-3;

export const knnOptions = z.object({
  neighbours: z
    .union([z.int().min(1).max(10_000), z.literal('auto')])
    .default(5)
    .describe(`k. \`auto\` takes the best from 1 to ${MAX_AUTOMATIC} by leaving one row out`),
  metric: z.enum(METRICS).default('euclidean').describe("`cubic` is Minkowski's with exponent 3"),
  weights: z
    .enum(['equal', 'inverse', 'squared-inverse'])
    .default('equal')
    .describe("Of a neighbour's vote, by distance"),
  ties: z.enum(['first', 'nearest']).default('first').describe('Which class wins among equal votes'),
  standardize: standardizeOption,
});

const state = knnOptions
  .pick({ metric: true, weights: true, ties: true })
  .extend({
    neighbours: z.int().min(1).max(10_000),
    classes: z.int().min(1).max(65_536),
    means: arraySchema('Float64Array'),
    scales: arraySchema('Float64Array'),
    rows: arraySchema('Float32Array'),
    labels: arraySchema('Int32Array'),
  })
  .refine(({ rows, labels, means }) => rows.length === labels.length * means.length, 'its rows are cut off.');

type State = z.output<typeof state>;

export const knn: Classifier = defineClassifier({
  name: 'knn',
  summary: 'A vote of the nearest training rows. The model holds them all.',
  version: 1,
  options: knnOptions,
  state,
  fit: fitKnn,
  load: loadKnn,
});

export function fitKnn({ features, labels, classes }: LabelledRows, options: z.output<typeof knnOptions>): State {
  const { neighbours, metric, weights, ties, standardize } = options;
  const { means, scales } = scalingOf(features, standardize);
  // An angle depends on where the origin is.
  if (metric === 'cosine' && !standardize) means.fill(0);

  const fitted = { metric, weights, ties, neighbours: 1, classes, means, scales, rows: features.data, labels };
  return { ...fitted, neighbours: neighbours === 'auto' ? chooseNeighbours(fitted, features) : neighbours };
}

export function loadKnn(fitted: State): FittedClassifier {
  const { rows, labels, means, metric, neighbours } = fitted;
  const search = new Neighbours({ rows: labels.length, columns: means.length, data: rows }, fitted, metric);
  return { predict: (features) => vote(fitted, search.nearest(features, neighbours), features.rows) };
}

/** Takes the first `neighbours` of each query's. Under weights by distance, exact matches decide alone. */
function vote({ labels, classes, weights, ties, neighbours }: State, nearest: Nearest, queries: number): Matrix {
  const [votes, power, { count, rows, distances }] = [createMatrix(queries, classes), POWERS[weights], nearest];
  for (let query = 0; query < queries; query++) {
    const [first, own] = [query * count, query * classes];
    const end = first + Math.min(count, neighbours);
    let most = 0;
    for (let at = first; at < end; at++) {
      const weight = distances[at] === distances[first] ? 1 : (distances[first] / distances[at]) ** power;
      most = Math.max(most, Math.fround((votes.data[own + labels[rows[at]]] += weight)));
    }
    for (let at = first; ties === 'nearest' && at < end; at++) {
      if (votes.data[own + labels[rows[at]]] < most) continue;
      votes.data[own + labels[rows[at]]] += TIE_BREAK;
      break;
    }
  }
  return normaliseRows(votes);
}

/** The smallest of the counts with the fewest errors when each row is left out in turn. */
function chooseNeighbours(fitted: State, features: Matrix): number {
  const found = new Neighbours(features, fitted, fitted.metric).nearest(features, MAX_AUTOMATIC + 1);
  const count = found.count - 1;
  const others = Array.from({ length: features.rows }, (_, row) =>
    Array.from({ length: found.count }, (__, rank) => row * found.count + rank)
      .filter((at) => found.rows[at] !== row)
      .slice(0, count),
  ).flat();
  const nearest = {
    count,
    rows: Int32Array.from(others, (at) => found.rows[at]),
    distances: Float32Array.from(others, (at) => found.distances[at]),
  };
  const accuracies = Array.from({ length: count }, (_, at) =>
    accuracyOf(vote({ ...fitted, neighbours: at + 1 }, nearest, features.rows), fitted.labels),
  );
  return Math.max(1, 1 + accuracies.indexOf(Math.max(...accuracies)));
}
