import { arraySchema, createMatrix, type Matrix } from '@sinew/core';
import { type Layer, Layers, type Scaling } from '@sinew/kernels';
import { z } from 'zod';
import type { Warns } from '../../convergence.js';
import { type Classifier, defineClassifier, type FittedClassifier, type LabelledRows } from '../../estimator.js';
import { scalingOf, standardizeOption, unitSpreadScaling } from '../../numerics/moments.js';
import { normaliseRows, softmaxOfRows } from '../../numerics/probabilities.js';
import { rowsByClass, spread, takeRows } from '../../rows.js';
import { layerSchema, layersFit } from '../network/network.js';
import { type LinearMachine, solveLinear } from './interior-point.js';
import { KernelRows, kernelOptions, nonlinearityOf } from './kernel-rows.js';
import { solveBinary } from './smo.js';

/** The margins of each pair of classes that the slope is fitted to. */
const MARGINS_A_PAIR = 100;
/** Rows times squared columns, which is the work of a step of the interior-point method. */
const MAX_INTERIOR_WORK = 2e8;

const multiclass = z
  .enum(['one-against-one', 'one-against-all'])
  .default('one-against-one')
  .describe('A machine for each pair of classes, or for each class against all the others');

export const svmOptions = kernelOptions.extend({
  cost: z.number().positive().default(1).describe('C, the box constraint'),
  width: z.number().positive().default(1).describe("γ is 1 / (width² × the sum of the columns' variances)"),
  gamma: z.number().positive().optional().describe('γ itself, in place of `width`'),
  multiclass,
  standardize: standardizeOption,
});

export const svmSchema = kernelOptions
  .extend({
    means: arraySchema('Float64Array'),
    scales: arraySchema('Float64Array'),
    multiclass,
    /**
     * For each class, its support vectors' part of its decision against each class. A pair's decision is their difference.
     * Under `one-against-all`, their part of each class's decision, which is the sum of all parts.
     */
    parts: z.array(z.array(layerSchema).min(1)).min(1),
    /** Turns a decision into log odds. */
    slope: z.number(),
  })
  .refine(
    ({ means, parts }) =>
      parts.every((layers) => layersFit(means.length, layers) && layers.at(-1)?.biases.length === parts.length),
    'its layers do not fit one another.',
  );

type State = z.output<typeof svmSchema>;

export const svm: Classifier = defineClassifier({
  name: 'svm',
  summary: 'Support vector machines, one for each pair of classes or one for each class.',
  version: 1,
  options: svmOptions,
  state: svmSchema,
  fit: fitSvm,
  load: loadSvm,
});

/** Every class needs a row. */
export function fitSvm(training: LabelledRows & Warns, options: z.output<typeof svmOptions>): State {
  const { features, classes } = training;
  const { kernel, degree, cost, width, gamma, standardize } = options;
  const { means, scales: plain } = (gamma ? scalingOf : unitSpreadScaling)(features, standardize);
  const scales = plain.map((scale) => (gamma ? scale * Math.sqrt(gamma) : scale / width));
  const byClass = rowsByClass(training);
  const kernelRows = new KernelRows(features, byClass, { means, scales }, options);
  const isPairwise = options.multiclass === 'one-against-one';
  const all = [...byClass.keys()];
  /** The classes of each machine, the positive one first. */
  const contests = isPairwise
    ? all.flatMap((a) => all.slice(a + 1).map((b) => [a, b]))
    : all.map((a) => [a, ...all.toSpliced(a, 1)]);

  const multipliers = byClass.map((rows) => new Float32Array(rows.length * classes));
  const biases = byClass.map(() => new Float32Array(classes));
  const directWeights: { part: number; output: number; weights: Float64Array }[] = [];
  const fitted: Margins[] = [];
  let unconverged = 0;
  for (const contest of contests) {
    const [positive] = contest;
    const output = isPairwise ? contest[1] : positive;
    const dual = solveBinary(kernelRows.problemOf(contest), cost);
    const rows = contest.map((k) => byClass[k]);
    const primal =
      dual.hasConverged || kernel !== 'linear' ? undefined : solveForWeights(features, rows, { means, scales }, cost);
    const { bias, margins } = primal ?? dual;
    biases[positive][output] = bias;
    fitted.push({ margins: spread(margins, MARGINS_A_PAIR), rows: margins.length });
    if (primal) {
      directWeights.push({ part: positive, output, weights: primal.weights });
      continue;
    }
    if (!dual.hasConverged) unconverged++;
    let next = 0;
    for (const k of contest) {
      const isSubtracted = isPairwise && k !== positive;
      const column = isSubtracted ? positive : output;
      for (let at = 0; at < byClass[k].length; at++)
        multipliers[k][at * classes + column] = (isSubtracted ? -1 : 1) * dual.coefficients[next++];
    }
  }
  if (unconverged > 0) {
    const cure = standardize ? 'Lower its cost.' : 'Set "standardize: true", or lower its cost.';
    training.warn?.(
      `The SVM's solver did not converge within its steps, so the model may be far from its best. ${cure}`,
    );
  }

  const parts = byClass.map((rows, k) => {
    const of = (at: number): Float32Array => multipliers[k].subarray(at * classes, (at + 1) * classes);
    const support = [...rows.keys()].filter((at) => at === 0 || of(at).some((multiplier) => multiplier !== 0));
    const vectors = kernelRows.layerOf(support.map((at) => rows[at]));
    const own = { rows: rows.length, columns: classes, data: multipliers[k] };
    const sums = { weights: takeRows(own, support).data, biases: biases[k] };
    return kernel === 'linear' ? [collapse(vectors, sums)] : [vectors, sums];
  });
  for (const { part, output, weights } of directWeights)
    weights.forEach((weight, j) => (parts[part][0].weights[j * classes + output] += weight));
  return { kernel, degree, multiclass: options.multiclass, means, scales, parts, slope: fitSlope(fitted) };
}

/** A linear machine of the first class's rows against the others', unless they are too many for the method. */
function solveForWeights(
  { columns, data }: Matrix,
  rowsOfClasses: readonly (readonly number[])[],
  { means, scales }: Scaling,
  cost: number,
): LinearMachine | undefined {
  if (rowsOfClasses.flat().length * columns ** 2 > MAX_INTERIOR_WORK) return undefined;
  const signed = rowsOfClasses.flatMap((rows, place) =>
    rows.map((row) => {
      const values = new Float64Array(columns + 1).fill(1);
      for (let j = 0; j < columns; j++) values[j] = (data[row * columns + j] - Math.fround(means[j])) * scales[j];
      return place === 0 ? values : values.map((value) => -value);
    }),
  );
  return solveLinear(signed, cost);
}

/** Two linear layers as one. The first has no biases. */
function collapse(vectors: Layer, { weights, biases }: Layer): Layer {
  const columns = vectors.biases.length;
  const asIs = { means: new Float64Array(columns), scales: new Float64Array(columns).fill(1) };
  const product = new Layers(asIs, [{ weights, biases: new Float32Array(biases.length) }]);
  const { data } = product.apply({ rows: vectors.weights.length / columns, columns, data: vectors.weights });
  return { weights: data, biases };
}

interface Margins {
  readonly margins: readonly number[];
  readonly rows: number;
}

/** Platt's (1999) sigmoid with his softened targets, through 0 and shared by all pairs, so that it changes no decision. */
function fitSlope(pairs: readonly Margins[]): number {
  let [low, high] = [0.1, 100];
  while (high > 1.01 * low) {
    const slope = Math.sqrt(low * high);
    let excess = 0;
    for (const { margins, rows } of pairs)
      for (const margin of margins) excess += margin * (1 / (1 + Math.exp(-slope * margin)) - (rows + 2) / (rows + 4));
    if (excess > 0) high = slope;
    else low = slope;
  }
  return low;
}

export function loadSvm(fitted: State): FittedClassifier {
  const machines = fitted.parts.map((layers) => new Layers(fitted, layers, nonlinearityOf(fitted)));
  return (fitted.multiclass === 'one-against-all' ? againstAll : pairwise)(machines, fitted.slope);
}

/** With two classes the decisions are opposite, so half the slope gives the odds of a single machine. */
function againstAll(machines: readonly Layers[], slope: number): FittedClassifier {
  return {
    predict(features) {
      const scores = new Float64Array(features.rows * machines.length);
      for (const machine of machines)
        machine.apply(features).data.forEach((part, at) => (scores[at] += (slope / 2) * part));
      return softmaxOfRows(scores, machines.length);
    },
  };
}

/** The pairs' odds are coupled by the rule of Price et al. (1995). */
function pairwise(machines: readonly Layers[], slope: number): FittedClassifier {
  const classes = machines.length;
  const against = new Float64Array(classes);
  return {
    predict(features) {
      const sums = machines.map((machine) => machine.apply(features).data);
      const votes = createMatrix(features.rows, classes);
      for (let first = 0; first < votes.data.length; first += classes) {
        against.fill(1);
        for (let a = 0; a < classes; a++) {
          for (let b = a + 1; b < classes; b++) {
            const logOdds = slope * (sums[a][first + b] - sums[b][first + a]) || 0;
            const odds = Math.exp(Math.min(60, Math.max(-60, logOdds)));
            against[a] += 1 / odds;
            against[b] += odds;
          }
          votes.data[first + a] = 1 / against[a];
        }
      }
      return normaliseRows(votes);
    },
  };
}
