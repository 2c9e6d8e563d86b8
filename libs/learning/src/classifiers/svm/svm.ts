import { arraySchema, createMatrix } from '@sinew/core';
import { type Layer, Layers } from '@sinew/kernels';
import { z } from 'zod';
import { type Classifier, defineClassifier, type FittedClassifier, type LabelledRows } from '../../estimator.js';
import { scalingOf, standardizeOption, unitSpreadScaling } from '../../numerics/moments.js';
import { normaliseRows } from '../../numerics/probabilities.js';
import { rowsByClass, spread, takeRows } from '../../rows.js';
import { layerSchema, layersFit } from '../network/network.js';
import { KernelRows, kernelOptions, nonlinearityOf } from './kernel-rows.js';
import { solveBinary } from './smo.js';

/** The margins of each pair of classes that the slope is fitted to. */
const MARGINS_A_PAIR = 100;

export const svmOptions = kernelOptions.extend({
  cost: z.number().positive().default(1).describe('C, the box constraint'),
  width: z.number().positive().default(1).describe("γ is 1 / (width² × the sum of the columns' variances)"),
  gamma: z.number().positive().optional().describe('γ itself, in place of `width`'),
  standardize: standardizeOption,
});

export const svmSchema = kernelOptions
  .extend({
    means: arraySchema('Float64Array'),
    scales: arraySchema('Float64Array'),
    /** For each class, its support vectors' part of its decision against each class. A pair's decision is their difference. */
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
  summary: 'Support vector machines, one for each pair of classes.',
  version: 1,
  options: svmOptions,
  state: svmSchema,
  fit: fitSvm,
  load: loadSvm,
});

/** Every class needs a row. */
export function fitSvm(training: LabelledRows, options: z.output<typeof svmOptions>): State {
  const [{ features, classes }, { kernel, degree, cost, width, gamma, standardize }] = [training, options];
  const { means, scales: plain } = (gamma ? scalingOf : unitSpreadScaling)(features, standardize);
  const scales = plain.map((scale) => (gamma ? scale * Math.sqrt(gamma) : scale / width));
  const byClass = rowsByClass(training);
  const kernelRows = new KernelRows(features, byClass, { means, scales }, options);

  const multipliers = byClass.map((rows) => new Float32Array(rows.length * classes));
  const biases = byClass.map(() => new Float32Array(classes));
  const pairs: Margins[] = [];
  for (let a = 0; a < classes; a++) {
    for (let b = a + 1; b < classes; b++) {
      const { coefficients, bias, margins } = solveBinary(kernelRows.problemOf(a, b), cost);
      byClass[a].forEach((_, at) => (multipliers[a][at * classes + b] = coefficients[at]));
      byClass[b].forEach((_, at) => (multipliers[b][at * classes + a] = -coefficients[byClass[a].length + at]));
      biases[a][b] = bias;
      pairs.push({ margins: spread(margins, MARGINS_A_PAIR), rows: margins.length });
    }
  }
  const parts = byClass.map((rows, k) => {
    const of = (at: number): Float32Array => multipliers[k].subarray(at * classes, (at + 1) * classes);
    const support = [...rows.keys()].filter((at) => at === 0 || of(at).some((multiplier) => multiplier !== 0));
    const vectors = kernelRows.layerOf(support.map((at) => rows[at]));
    const all = { rows: rows.length, columns: classes, data: multipliers[k] };
    const sums = { weights: takeRows(all, support).data, biases: biases[k] };
    return kernel === 'linear' ? [collapse(vectors, sums)] : [vectors, sums];
  });
  return { kernel, degree, means, scales, parts, slope: fitSlope(pairs) };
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

/** The pairs' odds are coupled by the rule of Price et al. (1995). */
export function loadSvm(fitted: State): FittedClassifier {
  const { slope, parts } = fitted;
  const [classes, machines] = [parts.length, parts.map((layers) => new Layers(fitted, layers, nonlinearityOf(fitted)))];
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
