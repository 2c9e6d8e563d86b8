import type { Column, Matrix, Method, Random } from '@sinew/core';
import type { z } from 'zod';
import type { Warns } from './convergence.js';

/** All that fitting may see. It never holds a row or a label of the test part. */
export interface TrainingSet extends Warns {
  readonly features: Matrix;
  readonly columns: readonly Column[];
  /** For each row, its segment's label as a class from 0 up to `classes`. Every class has a row. */
  readonly labels: Int32Array;
  readonly classes: number;
  /** Under regression: for each row, the value of each target. */
  readonly targets?: Matrix;
  /** For each row, the group that it must stay with in any inner validation. */
  readonly groups: Readonly<Record<'subject' | 'session' | 'repetition', Int32Array>>;
  /** Whether the channels are evenly spaced round the limb, in order. */
  readonly isRing?: boolean;
  /** The rows of a split's `adapt` part. */
  readonly unlabelled?: Matrix;
  /** Rows of these classes from other subjects' training parts, where the classifier wants them. */
  readonly others?: Pick<TrainingSet, 'features' | 'labels' | 'groups'>;
}

/** A method that learns. Its state is plain data, and `load` is the only way to use it: what is scored is what is saved. */
export interface Estimator<Options extends z.ZodObject, State, Fitted, Training = TrainingSet> extends Method {
  readonly options: Options;
  /** Checks a state that comes from a file. */
  readonly state: z.ZodType<State>;
  fit(training: Training, options: z.output<Options>, random: Random): State | Promise<State>;
  /** Goes on from a fitted state, which it must not change. The columns and classes are those that `start` was fitted on. */
  resume?(start: State, training: Training, options: z.output<Options>, random: Random): State | Promise<State>;
  load(state: State): Fitted | Promise<Fitted>;
}

export interface FittedClassifier {
  /** A row of class probabilities for each row, which depends on that row alone. */
  predict(features: Matrix): Matrix;
}

export interface FittedRegressor {
  /** A row of the targets' values for each row, which depends on that row alone. */
  predict(features: Matrix): Matrix;
}

export interface FittedTransform {
  /** A selector's order of its input columns, the best first. */
  readonly ranking?: readonly { readonly column: number; readonly score: number }[];
  columns(input: readonly Column[]): readonly Column[];
  /** A new row for each row, which depends on that row alone. */
  apply(features: Matrix): Matrix;
}

export type Classifier<Options extends z.ZodObject = z.ZodObject, State = unknown> = Estimator<
  Options,
  State,
  FittedClassifier
> & {
  /** Whether it pre-trains on other subjects, under `per: subject`. */
  wantsOthers?(options: z.output<Options>): boolean;
};
export type Transform<Options extends z.ZodObject = z.ZodObject, State = unknown> = Estimator<
  Options,
  State,
  FittedTransform
> & {
  /** Whether it learns from the classes, which makes it of no use for regression. */
  readonly needsClasses?: boolean;
};

/** A training set under regression. No target is constant. */
export type RegressionSet = TrainingSet & { readonly targets: Matrix };
export type Regressor<Options extends z.ZodObject = z.ZodObject, State = unknown> = Estimator<
  Options,
  State,
  FittedRegressor,
  RegressionSet
>;

export function defineClassifier<Options extends z.ZodObject, State>(
  classifier: Classifier<Options, State>,
): Classifier {
  return classifier;
}

export function defineRegressor<Options extends z.ZodObject, State>(regressor: Regressor<Options, State>): Regressor {
  return regressor;
}

export function defineTransform<Options extends z.ZodObject, State>(transform: Transform<Options, State>): Transform {
  return transform;
}

/** The part of a training set that most methods need. Here a class may have no rows. */
export type LabelledRows = Pick<TrainingSet, 'features' | 'labels' | 'classes'>;
