import { createMatrix, InputError, rowOf } from '@sinew/core';
import { mean, sumOfSquares } from '@sinew/core/statistics';
import {
  REGRESSION_METRICS,
  type RegressionSummary,
  type RegressionTrial,
  summarizeRegression,
} from '@sinew/evaluation';
import { regressors, takeColumns, type TrainingSet, transforms } from '@sinew/learning';
import { treatments } from '@sinew/quality';
import { Steering } from '@sinew/devices';
import { CONTROL_KEYS } from '../control/schemas.js';
import { type FitInput, type Labelled, stackExamples } from '../fitting/training-set.js';
import { accurateRegression } from '../presets/regression.js';
import { openAxes, openRecordedTargets } from './regression-targets.js';
import type { Task } from './task.js';
import type { TaskSpec } from './task-keys.js';

export type RegressionAnswers = Pick<RegressionTrial, 'targets' | 'actual' | 'predicted'>;

const NO_PROBABILITIES = new Float32Array();

/** A window's targets are their values at its last sample, and a model's output is a value for each. */
export const regression: Task<RegressionAnswers, RegressionSummary> = {
  name: 'regression',
  defaultPreset: accurateRegression.name,
  estimatorKey: 'regressor',
  estimators: regressors,
  metrics: REGRESSION_METRICS,

  problemsOf,
  readsRecordedTargets: ({ axes }) => !axes,
  openTargets: ({ axes, targets }, sources) => (axes ? openAxes(axes, sources) : openRecordedTargets(targets, sources)),
  trainingSetOf,
  featureScore: { name: 'squared-correlation', of: squaredCorrelations },

  hasOutputs: ({ targets = [] }) => targets.length > 0,
  predictionOf: (_, table, row) => ({
    label: '',
    confidence: 1,
    probabilities: NO_PROBABILITIES,
    values: rowOf(table, row),
  }),
  openSteering: ({ targets = [] }, { continuous }) => new Steering(targets, continuous),
  answersOf: ({ targets = [] }, predicted, { values = createMatrix(0, 0) }) => ({
    targets: targets.map(({ name }) => name),
    actual: values,
    predicted,
  }),
  windowOf: ({ label, actual, predicted }, row) => ({
    actual: label,
    predicted: '',
    confidence: 1,
    actualValues: [...rowOf(actual, row)],
    predictedValues: [...rowOf(predicted, row)],
  }),
  scoresOf: summarizeRegression,
  summarize: summarizeRegression,
};

function problemsOf(experiment: TaskSpec): ReturnType<Task['problemsOf']> {
  const { treatment, report, axes, targets } = experiment;
  const selector = experiment.transforms.find(({ type }) => transforms.get(type).needsClasses);
  const problems = {
    classifier: 'classifier' in experiment && 'regression takes a regressor. Write "regressor: ridge", for one.',
    adaptation: experiment.adaptation && 'adaptation follows gestures, so regression cannot use it. Remove it.',
    movements: experiment.movements && 'this chooses among classes. For regression, select labels with split.only.',
    transforms: selector && `"${selector.type}" ranks features by classes, which regression lacks. Use pca instead.`,
    treatment:
      treatment &&
      treatments.get(treatment.type).leavesOut &&
      `"${treatment.type}" leaves channels out, and only a classifier can go on without them. Remove it.`,
    report: report.featureCounts.length > 0 && 'featureCounts is for classification. Remove it.',
    combine: experiment.combine && 'this makes classes. For regression, give the movements axes.',
    ...Object.fromEntries(
      CONTROL_KEYS.map((key) => [key, experiment[key] && 'this is for classification. Remove it.']),
    ),
    targets: axes && targets && 'axes are the targets already. Keep one of the two keys.',
  };
  return Object.entries(problems).flatMap(([key, problem]) => (problem ? { key, problem } : []));
}

function trainingSetOf(input: FitInput): Labelled {
  const { training, labels } = stackExamples(input);
  const values = training.targets;
  if (!values || values.rows === 0)
    throw new InputError(input.name, 'the training part has no window in which every target is known.');
  const rest = labels.findIndex((label) => label === input.restLabel);
  const targets = (input.targets ?? []).map(({ name, unit }, column) => {
    const own = takeColumns(values, [column]).data;
    const min = own.reduce((a, b) => Math.min(a, b));
    const max = own.reduce((a, b) => Math.max(a, b));
    if (min === max) {
      const problem = `the target "${name}" is ${min} throughout the training part, so there is nothing to learn.`;
      throw new InputError(
        input.name,
        `${problem} Train where it moves, or leave it out of the experiment's targets or axes.`,
      );
    }
    const atRest =
      rest < 0 ? Math.min(max, Math.max(min, 0)) : mean(own.filter((_, row) => training.labels[row] === rest));
    return { name, unit, min, max, rest: atRest };
  });
  return { training, labels: [], targets };
}

/** Each column's squared correlation with each target, as the mean over targets. */
function squaredCorrelations({ features, targets = createMatrix(0, 0) }: TrainingSet): Float64Array {
  const unitOf = (values: Float32Array): Float32Array => {
    const centre = mean(values);
    const length = Math.sqrt(sumOfSquares(values)) || 1;
    return values.map((value) => (value - centre) / length);
  };
  const wanted = Array.from({ length: targets.columns }, (_, t) => unitOf(takeColumns(targets, [t]).data));
  return Float64Array.from({ length: features.columns }, (_, j) => {
    const column = unitOf(takeColumns(features, [j]).data);
    return mean(
      wanted.map((target) => {
        let product = 0;
        for (let row = 0; row < column.length; row++) product += column[row] * target[row];
        return product ** 2;
      }),
    );
  });
}
