import {
  type Column,
  distinct,
  hashOf,
  InputError,
  listOf,
  type Matrix,
  type MethodSpec,
  Random,
  stackRows,
} from '@sinew/core';
import type { Unit } from '@sinew/evaluation';
import {
  classifiers,
  type FittedClassifier,
  type FittedTransform,
  fitMarginals,
  type TrainingSet,
  transforms,
} from '@sinew/learning';
import { treatments } from '@sinew/quality';
import { keepWindows } from '../adaptation/keep-windows.js';
import type { ModelData } from '../model/model-file.js';
import { Model } from '../model/model.js';
import { pipelineOf, type PipelineSpec } from '../model/spec.js';

/** The windows of one segment. */
export interface Example extends Unit {
  readonly features: Matrix;
}

export interface FitInput extends Pick<ModelData, 'acquisition' | 'restLabel' | 'synthetic'> {
  /** Names the training part in errors. */
  readonly name: string;
  readonly columns: readonly Column[];
  readonly examples: readonly Example[];
  readonly unlabelled: readonly Matrix[];
  /** From other subjects' training parts. */
  readonly others?: readonly Example[];
  /** What the pipeline's treatment learned, which the examples have been through. */
  readonly treatment?: unknown;
  /**
   * A model to start from, which has the same features, transforms and labels. A step that can `resume` does so. Any other
   * transform stays as the parent has it, and any other classifier is fitted anew.
   */
  readonly parent?: Model;
  readonly seed: number;
}

/** Fitted transforms, each with what it was fitted on. */
interface Chain {
  readonly steps: readonly { readonly state: unknown; readonly fitted: FittedTransform; readonly input: TrainingSet }[];
  readonly output: TrainingSet;
  /** Runs rows through the first `count` steps, or all. */
  readonly apply: (rows: Matrix, count?: number) => Matrix;
}

export interface Fit {
  readonly model: Model;
  readonly chain: Chain;
}

/** Fits every step that learns, in order, on the training part alone. */
export async function fitModel(
  spec: PipelineSpec,
  input: Omit<FitInput, 'columns' | 'examples' | 'unlabelled'>,
  { training, labels }: { training: TrainingSet; labels: string[] },
): Promise<Fit> {
  const { name, acquisition, restLabel, synthetic, seed, parent } = input;
  if (parent) requireSameSteps(parent.data, spec, labels, name);
  const start = parent?.data.states;
  const chain = await fitTransforms(spec.transforms, training, seed, start?.transforms);
  const classifierStart =
    parent?.data.pipeline.classifier.type === spec.classifier.type ? start?.classifier : undefined;
  const states = {
    transforms: chain.steps.map(({ state }) => state),
    classifier: (await fitClassifier(spec.classifier, chain.output, seed, classifierStart)).state,
    ...(spec.treatment && { treatment: input.treatment, fallback: fitFallback(spec, spec.treatment, training) }),
    ...(spec.adaptation && { kept: keepWindows(training, seed) }),
  };
  const data = {
    pipeline: pipelineOf(spec),
    acquisition,
    labels,
    restLabel,
    synthetic,
    parent: parent?.asParent(),
    states,
  };
  return { model: await Model.load(data, name), chain };
}

function requireSameSteps(parent: ModelData, spec: PipelineSpec, labels: readonly string[], place: string): void {
  const partsOf = ({ filters, features, transforms: steps }: PipelineSpec): object => [filters, features, steps];
  if (hashOf(partsOf(parent.pipeline)) !== hashOf(partsOf(spec)))
    throw new InputError(place, 'the model to start from has other filters, features or transforms. Use its pipeline.');
  if (hashOf(parent.labels) !== hashOf(labels))
    throw new InputError(
      place,
      `the model to start from has the labels ${listOf(parent.labels)}. Train on the same ones.`,
    );
}

/** What decides when a treatment leaves channels out. */
function fitFallback({ features }: PipelineSpec, { type }: MethodSpec, training: TrainingSet): unknown {
  if (!treatments.get(type).leavesOut) return undefined;
  return fitMarginals(training, Number(features.find((feature) => feature.type === 'COV')?.loading ?? 0));
}

export async function fitTransforms(
  specs: readonly MethodSpec[],
  training: TrainingSet,
  seed: number,
  starts?: readonly unknown[],
): Promise<Chain> {
  const steps: Chain['steps'][number][] = [];
  let input = training;
  for (const [index, spec] of specs.entries()) {
    const transform = transforms.get(spec.type);
    const random = new Random(seed, 'transform', index);
    const state = starts
      ? ((await transform.resume?.(starts[index], input, spec, random)) ?? starts[index])
      : await transform.fit(input, spec, random);
    const fitted = await transform.load(state);
    steps.push({ state, fitted, input });
    input = { ...mapRows(input, (rows) => fitted.apply(rows)), columns: fitted.columns(input.columns) };
  }
  const apply: Chain['apply'] = (rows, count) =>
    steps.slice(0, count).reduce((values, { fitted }) => fitted.apply(values), rows);
  return { steps, output: input, apply };
}

export async function fitClassifier(
  spec: MethodSpec,
  training: TrainingSet,
  seed: number,
  start?: unknown,
): Promise<{ state: unknown; fitted: FittedClassifier }> {
  const classifier = classifiers.get(spec.type);
  const random = new Random(seed, 'classifier');
  const state = await (start !== undefined && classifier.resume
    ? classifier.resume(start, training, spec, random)
    : classifier.fit(training, spec, random));
  return { state, fitted: await classifier.load(state) };
}

/** Changes every matrix of a training set alike. */
export function mapRows(training: TrainingSet, change: (rows: Matrix) => Matrix): TrainingSet {
  const { features, unlabelled, others } = training;
  return {
    ...training,
    features: change(features),
    unlabelled: unlabelled && change(unlabelled),
    others: others && { ...others, features: change(others.features) },
  };
}

/** The rows of a training part, and the name of each class. */
export function trainingSetOf(input: FitInput): { training: TrainingSet; labels: string[] } {
  const { name, columns, unlabelled } = input;
  const examples = input.examples.filter(({ features }) => features.rows > 0);
  const labels = distinct(examples.map(({ label }) => label));
  if (labels.length < 2) {
    const found = labels.length === 0 ? 'no segment as long as a window' : `windows of "${labels[0]}" alone`;
    throw new InputError(name, `the training part has ${found}. A model needs two labels or more.`);
  }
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
    classes: labels.length,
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
