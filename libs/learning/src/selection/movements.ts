// Which movements a person's signals tell apart best (Lasso Arciniegas and Viveros Melo, 2019).
import { z } from 'zod';
import { fitKnn, knnOptions, loadKnn } from '../classifiers/knn.js';
import type { TrainingSet } from '../estimator.js';
import { classMeans, columnScaling } from '../numerics/moments.js';
import { accuracyOf } from '../numerics/probabilities.js';
import { rowsByClass, spread, takeLabelled, takeRows, takeTraining } from '../rows.js';
import { validationFolds } from '../validation.js';

const [FOLDS, ROWS_A_CLASS] = [5, 300];

export const movementsSchema = z.strictObject({
  by: z.enum(['separability', 'greedy']).default('separability'),
  count: z.int().min(2).describe('How many to keep, besides rest. A greedy search may keep fewer'),
  mostRise: z
    .number()
    .min(0)
    .max(1)
    .default(0.01)
    .describe('By how much one more movement may raise the error in a greedy search'),
});

/** The classes to keep, in the order that they were chosen. `rest` is always the first, and does not count. */
export function chooseMovements(
  training: TrainingSet,
  { by, count, mostRise }: z.output<typeof movementsSchema>,
  rest?: number,
): number[] {
  const separability = separabilities(training);
  const left = [...separability.keys()].filter((k) => k !== rest);
  const chosen = rest === undefined ? [] : [rest];
  const nearestOf = (k: number, others: readonly number[]): number =>
    Math.min(...others.map((other) => separability[k][other]));
  const take = (score: (k: number) => number): number =>
    left.splice(left.indexOf(left.reduce((a, b) => (score(b) > score(a) ? b : a))), 1)[0];

  const wanted = chosen.length + count;
  if (chosen.length === 0) chosen.push(take((k) => Math.max(...separability[k])));
  chosen.push(take((k) => nearestOf(k, chosen)));
  let error = by === 'greedy' ? errorOf(training, chosen) : 0;
  while (chosen.length < wanted && left.length > 0) {
    const next = take((k) => nearestOf(k, chosen));
    const raised = by === 'greedy' ? errorOf(training, [...chosen, next]) : 0;
    if (raised > error + mostRise) continue;
    chosen.push(next);
    error = raised;
  }
  return chosen;
}

/** For each pair of classes, the distance between their standardised centres over the sum of their RMS radii. */
function separabilities(training: TrainingSet): number[][] {
  const [{ columns, data }, { scales }, centres] = [
    training.features,
    columnScaling(training.features),
    classMeans(training),
  ];
  const squareBetween = (a: ArrayLike<number>, b: Float64Array): number =>
    b.reduce((sum, value, j) => sum + ((a[j] - value) * scales[j]) ** 2, 0);
  const radii = rowsByClass(training).map((rows, k) =>
    Math.sqrt(
      rows.reduce((sum, row) => sum + squareBetween(data.subarray(row * columns), centres[k]), 0) / rows.length,
    ),
  );
  return centres.map((a, i) => centres.map((b, j) => Math.sqrt(squareBetween(a, b)) / (radii[i] + radii[j] + 1e-12)));
}

/** Of five nearest neighbours on these classes alone, by validation inside the training part. */
function errorOf(training: TrainingSet, classes: readonly number[]): number {
  const byClass = rowsByClass(training);
  const own = takeTraining(
    training,
    classes.flatMap((k) => spread(byClass[k], ROWS_A_CLASS)),
  );
  let [wrong, tested] = [0, 0];
  for (const { train, test } of validationFolds(own, FOLDS)) {
    const answers = loadKnn(fitKnn(takeLabelled(own, train), knnOptions.parse({}))).predict(
      takeRows(own.features, test),
    );
    wrong +=
      test.length *
      (1 -
        accuracyOf(
          answers,
          test.map((row) => own.labels[row]),
        ));
    tested += test.length;
  }
  return wrong / (tested || 1);
}
