import { type Column, distinct, type Matrix, stackRows } from '@sinew/core';
import type { Unit } from '@sinew/evaluation';
import type { TrainingSet } from '@sinew/learning';
import type { ModelData } from '../model/model-file.js';

/** The windows of one segment. */
export interface Example extends Unit {
  readonly features: Matrix;
  /** For each window, the value of each of `FitInput.targets`. */
  readonly values?: Matrix;
}

export interface FitInput
  extends Pick<ModelData, 'acquisition' | 'restLabel' | 'synthetic' | 'cohort'>, Pick<TrainingSet, 'warn'> {
  /** Names the training part in errors. */
  readonly name: string;
  readonly columns: readonly Column[];
  /** The continuous values to predict, if any. */
  readonly targets?: readonly { readonly name: string; readonly unit: string }[];
  readonly examples: readonly Example[];
  readonly unlabelled: readonly Matrix[];
  /** From other subjects' training parts. */
  readonly others?: readonly Example[];
  /** What the pipeline's treatment learned, which the examples have been through. */
  readonly treatment?: unknown;
  /**
   * A model to start from, which has the same features, transforms and labels. A step that can `resume` does so. Any other
   * transform stays as the parent has it, and any other estimator is fitted anew.
   */
  readonly parent?: { readonly data: ModelData; asParent(): ModelData['parent'] };
  readonly seed: number;
}

/** A training set, and what names the outputs that are learnt from it. */
export interface Labelled extends Pick<ModelData, 'labels' | 'targets'> {
  readonly training: TrainingSet;
}

/** The rows of a training part, and the name of each class. */
export function stackExamples(input: FitInput): Labelled {
  const { columns, targets, unlabelled, warn } = input;
  const examples = input.examples.filter(({ features }) => features.rows > 0);
  const labels = distinct(examples.map(({ label }) => label));
  const rowsOf = (some: readonly Example[]): NonNullable<TrainingSet['others']> => ({
    features: stackRows(
      some.map(({ features }) => features),
      columns.length,
    ),
    labels: encode(some, 'label', labels),
    groups: {
      subject: encode(some, 'subject'),
      session: encode(some, 'session'),
      repetition: encode(some, 'repetition'),
    },
  });
  const others = input.others?.filter(({ label, features }) => features.rows > 0 && labels.includes(label)) ?? [];
  const training = {
    ...rowsOf(examples),
    columns,
    warn,
    classes: labels.length,
    isRing: input.acquisition.layout === 'ring',
    targets:
      targets &&
      stackRows(
        examples.flatMap(({ values }) => values ?? []),
        targets.length,
      ),
    unlabelled: unlabelled.length > 0 ? stackRows(unlabelled, columns.length) : undefined,
    others: others.length > 0 ? rowsOf(others) : undefined,
  };
  return { training, labels };
}

/** For each row, the place in `names` of its example's `key`. */
function encode(
  examples: readonly Example[],
  key: keyof Unit,
  names: readonly string[] = distinct(examples.map((example) => example[key])),
): Int32Array {
  const codes = new Int32Array(examples.reduce((rows, { features }) => rows + features.rows, 0));
  let row = 0;
  for (const example of examples) codes.fill(names.indexOf(example[key]), row, (row += example.features.rows));
  return codes;
}
