import { bestColumn, InputError, rowOf } from '@sinew/core';
import {
  averageOverSubjects,
  CLASSIFICATION_METRICS,
  confusionOfTrials,
  scoresOf,
  summarize,
  type Summary,
  type Trial,
} from '@sinew/evaluation';
import { classifiers, type TrainingSet } from '@sinew/learning';
import { stackExamples } from '../fitting/training-set.js';
import { DEFAULT_PRESET } from '../presets/registry.js';
import type { Task } from './task.js';

export type ClassAnswers = Pick<Trial, 'labels' | 'probabilities'>;

/** A window's target is its segment's label, and a model's output is the probability of each label. */
export const classification: Task<ClassAnswers, Summary> = {
  name: 'classification',
  defaultPreset: DEFAULT_PRESET,
  estimatorKey: 'classifier',
  estimators: classifiers,
  metrics: CLASSIFICATION_METRICS,

  problemsOf: (experiment) =>
    (['regressor', 'targets', 'axes'] as const)
      .filter((key) => experiment[key])
      .map((key) => ({ key, problem: 'this key is for regression. Remove it, or set "task: regression".' })),
  readsRecordedTargets: () => false,
  trainingSetOf(input) {
    const labelled = stackExamples(input);
    if (labelled.labels.length >= 2) return labelled;
    const found =
      labelled.labels.length === 0 ? 'no segment as long as a window' : `windows of "${labelled.labels[0]}" alone`;
    throw new InputError(input.name, `the training part has ${found}. A model needs two labels or more.`);
  },
  featureScore: { name: 'fisher-ratio', of: fisherRatios },

  hasOutputs: ({ labels }) => labels.length >= 2,
  predictionOf({ labels }, table, row) {
    const best = bestColumn(table, row);
    const probabilities = rowOf(table, row);
    return { label: labels[best], confidence: probabilities[best], probabilities };
  },
  answersOf: ({ labels }, probabilities) => ({ labels, probabilities }),
  windowOf(trial, row) {
    const { label, confidence } = this.predictionOf({ labels: [...trial.labels] }, trial.probabilities, row);
    return { actual: trial.label, predicted: label, confidence, actualValues: [], predictedValues: [] };
  },
  scoresOf(trials) {
    const subjects = [...Map.groupBy(trials, ({ subject }) => subject).values()];
    return averageOverSubjects(subjects.map((own) => scoresOf(confusionOfTrials(own))));
  },
  summarize,
};

/** Each column's sum of squares between the classes, over that within them. */
function fisherRatios({ features: { rows, columns, data }, labels, classes }: TrainingSet): Float64Array {
  const [counts, sums, squares] = [classes, classes * columns, columns].map((size) => new Float64Array(size));
  for (let row = 0; row < rows; row++) {
    counts[labels[row]]++;
    for (let j = 0; j < columns; j++) {
      const offset = data[row * columns + j] - data[j];
      sums[labels[row] * columns + j] += offset;
      squares[j] += offset * offset;
    }
  }
  return squares.map((square, j) => {
    const total = counts.reduce((sum, _, k) => sum + sums[k * columns + j], 0);
    const explained = counts.reduce((sum, count, k) => sum + sums[k * columns + j] ** 2 / count, 0);
    return square > 0 ? (explained - total ** 2 / rows) / Math.max(square - explained, 1e-12 * square) : 0;
  });
}
