import type { Matrix, Registry } from '@sinew/core';
import type { ActionSettings, Steering } from '@sinew/devices';
import type { MetricDefinition, NamedIntervals, Unit } from '@sinew/evaluation';
import type { Classifier, TrainingSet } from '@sinew/learning';
import type { TargetSignal } from '@sinew/signal';
import type { Example, FitInput, Labelled } from '../fitting/training-set.js';
import type { ModelData } from '../model/model-file.js';
import type { Prediction } from '../model/prediction.js';
import type { TaskSpec } from './task-keys.js';

/** What names the columns of a model's output. */
export type Outputs = Pick<ModelData, 'labels' | 'targets'>;

/** Figures that hold each of their task's metrics under its name. */
export interface TaskFigures {
  readonly testWindows: number;
  readonly intervals?: NamedIntervals<never>;
}

/** What the summary of every task has. */
export interface TaskSummary extends TaskFigures {
  readonly subjects: readonly (TaskFigures & {
    readonly subject: string;
    readonly repetitions: readonly (TaskFigures & { readonly name: string })[];
  })[];
}

/** Whose segment was tested. */
export type Tested = Pick<Unit, 'subject' | 'session' | 'repetition' | 'label'>;

/** A tested window's truth and prediction: as labels, as values, or as both. */
export interface WindowOutcome {
  readonly actual: string;
  readonly predicted: string;
  readonly confidence: number;
  readonly actualValues: number[];
  readonly predictedValues: number[];
}

/** Gives the windows of a fold the values to predict, where those are not their segments' labels. */
export interface TargetReader {
  readonly targets: NonNullable<FitInput['targets']>;
  /** A row for each window. NaN marks a value that is not known. */
  read(windows: Pick<Unit, 'label'> & { readonly source: number; readonly endsMs: Float64Array }): Matrix;
}

export interface TargetSources {
  /** Every segment of the fold, a training one first. */
  readonly units: readonly (Unit & { readonly source: number })[];
  readonly restLabel?: string;
  readonly targetsOf?: (source: number) => TargetSignal | undefined;
}

/**
 * All that differs between classification and regression. `Answers` is what a fold's report keeps of one tested segment, and
 * `Summary` is what a run reports.
 */
export interface Task<Answers extends object = object, Summary extends TaskSummary = TaskSummary> {
  readonly name: NonNullable<TaskSpec['task']>;
  readonly defaultPreset: string;
  /** The key that names its estimator in an experiment, and holds that estimator's state in a model. */
  readonly estimatorKey: 'classifier' | 'regressor';
  /** A fitted one maps rows of features to rows of outputs. */
  readonly estimators: Pick<Registry<Classifier>, 'get'>;
  /** The first is the one that ranks runs, unless another is asked for. */
  readonly metrics: readonly MetricDefinition[];

  /** The keys of an experiment that it cannot honour, each with the reason and the cure. */
  problemsOf(experiment: TaskSpec): { key: string; problem: string }[];
  /** Whether its folds need `TargetSources.targetsOf`. */
  readsRecordedTargets(experiment: TaskSpec): boolean;
  openTargets?(experiment: TaskSpec, sources: TargetSources): TargetReader;
  /** Stacks a training part's windows, and refuses a part that cannot train. */
  trainingSetOf(input: FitInput): Labelled;
  /** Scores each column by itself, for a pipeline that has no selector. */
  readonly featureScore: { readonly name: string; of(training: TrainingSet): Float64Array };

  /** Whether a model file names its outputs as this task does. */
  hasOutputs(outputs: Outputs): boolean;
  /** One row of a model's output as a prediction. */
  predictionOf(outputs: Outputs, table: Matrix, row: number): Omit<Prediction, 'startMs' | 'endMs' | 'channels'>;
  /** What makes commands of its predictions, in place of the steps that choose a gesture. */
  openSteering?(outputs: Pick<Outputs, 'targets'>, settings: ActionSettings): Steering;
  answersOf(outputs: Outputs, table: Matrix, tested: Example): Answers;
  windowOf(answers: Answers & Tested, row: number): WindowOutcome;
  /** The metrics alone, as the mean over subjects, which is all that a search needs. */
  scoresOf(trials: readonly (Answers & Tested)[]): object;
  summarize(
    trials: readonly (Answers & Tested)[],
    options: { restLabel?: string; rejectBelow: readonly number[] },
  ): Summary;
}
