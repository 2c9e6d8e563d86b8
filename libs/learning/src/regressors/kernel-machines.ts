import { arraySchema, createMatrix, type Matrix, sliceRows } from '@sinew/core';
import { type Layer, Layers, scatterOf } from '@sinew/kernels';
import { z } from 'zod';
import { layerSchema, layersFit } from '../classifiers/network/network.js';
import { KernelRows, kernelOptions, nonlinearityOf } from '../classifiers/svm/kernel-rows.js';
import { solveBinary } from '../classifiers/svm/smo.js';
import { defineRegressor, type FittedRegressor, type Regressor } from '../estimator.js';
import { columnScaling, standardizeOption, unitSpreadScaling } from '../numerics/moments.js';
import { joinColumns, range, spread, takeColumns, takeRows } from '../rows.js';
import { solvePenalised } from './linear.js';
import { inOwnUnits, scaleTargets } from './target-scaling.js';

/** Kernel values are held for this many rows at a time. */
const BLOCK_ROWS = 2048;

const options = kernelOptions.extend({
  width: z.number().positive().default(1).describe("γ is 1 / (width² × the sum of the columns' variances)"),
  standardize: standardizeOption,
});

/** A layer with the kernel of each stored row, and one that weighs those. */
const state = kernelOptions
  .extend({
    means: arraySchema('Float64Array'),
    scales: arraySchema('Float64Array'),
    layers: z.array(layerSchema).length(2),
  })
  .refine(
    ({ means, scales, layers }) => scales.length === means.length && layersFit(means.length, layers),
    'its layers do not fit one another.',
  );

type Kernel = Omit<z.output<typeof state>, 'layers'>;

function kernelOf(features: Matrix, { kernel, degree, width, standardize }: z.output<typeof options>): Kernel {
  const { means, scales } = unitSpreadScaling(features, standardize);
  return { kernel, degree, means, scales: scales.map((scale) => scale / width) };
}

function load(fitted: z.output<typeof state>): FittedRegressor {
  const layers = new Layers(fitted, fitted.layers, nonlinearityOf(fitted));
  return { predict: (features) => layers.apply(features) };
}

export const kernelRidge: Regressor = defineRegressor({
  name: 'kernel-ridge',
  summary: "Ridge regression in a kernel's space. Many rows are stood for by some of them, as in Nyström's method.",
  version: 1,
  options: options.extend({
    alpha: z.number().positive().default(1).describe('The penalty, beside the sum of squared errors'),
    centres: z
      .int()
      .min(1)
      .max(8000)
      .default(1000)
      .describe('The rows that it keeps, at most. It is exact up to so many'),
  }),
  state,
  fit({ features, targets }, settings) {
    const kernel = kernelOf(features, settings);
    const centres = spread(range(features.rows), settings.centres);
    const vectors = new KernelRows(features, [], kernel, kernel).layerOf(centres);
    const similarity = new Layers(kernel, [vectors], nonlinearityOf(kernel));
    const among = similarity.activated(takeRows(features, centres));
    const scaling = scaleTargets(targets);
    const sums =
      centres.length === features.rows
        ? solveExactly(among, scaling.scaled, settings.alpha)
        : solveOnCentres(among, (rows) => similarity.activated(rows), features, scaling.scaled, settings.alpha);
    return { ...kernel, layers: [vectors, inOwnUnits(sums, scaling)] };
  },
  load,
});

function solveExactly(kernel: Matrix, targets: Matrix, alpha: number): Layer {
  const sides = Array.from(range(targets.columns), (t) => Float64Array.from(takeColumns(targets, [t]).data));
  return {
    weights: solvePenalised(Float64Array.from(kernel.data), sides, alpha),
    biases: new Float32Array(targets.columns),
  };
}

/** Solves (PᵀP + αK)·w = Pᵀy, where P is the centred kernel of every row with the centres, and K that among the centres. */
function solveOnCentres(
  among: Matrix,
  kernelWith: (rows: Matrix) => Matrix,
  features: Matrix,
  targets: Matrix,
  alpha: number,
): Layer {
  const size = among.columns;
  const width = size + targets.columns;
  // Products are taken about a guess at the means, which keeps their precision, and then moved to the means themselves.
  const guess = [...columnScaling(among).means, ...new Float64Array(targets.columns)];
  const scatter = new Float64Array(width * width);
  const offsets = new Float64Array(width);
  for (let first = 0; first < features.rows; first += BLOCK_ROWS) {
    const end = Math.min(features.rows, first + BLOCK_ROWS);
    const block = joinColumns([kernelWith(sliceRows(features, first, end)), sliceRows(targets, first, end)]);
    const own = scatterOf(block, new Int32Array(block.rows), [guess], new Float64Array(width).fill(1));
    for (let at = 0; at < own.length; at++) scatter[at] += own[at];
    columnScaling(block).means.forEach((mean, j) => (offsets[j] += ((mean - guess[j]) * block.rows) / features.rows));
  }
  const centred = (i: number, j: number): number => scatter[i * width + j] - features.rows * offsets[i] * offsets[j];
  const gram = new Float64Array(size * size);
  for (let i = 0; i < size; i++)
    for (let j = 0; j < size; j++) gram[i * size + j] = centred(i, j) + alpha * among.data[i * size + j];
  const sides = Array.from(range(targets.columns), (t) => Float64Array.from(range(size), (i) => centred(size + t, i)));
  const weights = solvePenalised(gram, sides, 0);
  const biases = new Float64Array(targets.columns);
  weights.forEach((weight, at) => {
    const i = Math.floor(at / biases.length);
    biases[at % biases.length] -= weight * (guess[i] + offsets[i]);
  });
  return { weights, biases: Float32Array.from(biases) };
}

export const svr: Regressor = defineRegressor({
  name: 'svr',
  summary: 'Support vector regression, with a machine for each target.',
  version: 1,
  options: options.extend({
    cost: z.number().positive().default(1).describe('C, the box constraint'),
    epsilon: z
      .number()
      .min(0)
      .default(0.1)
      .describe("Errors up to this share of a target's standard deviation cost nothing"),
  }),
  state,
  fit(training, settings) {
    const { features } = training;
    const { rows } = features;
    const kernel = kernelOf(features, settings);
    const kernelRows = new KernelRows(features, [[...range(rows)]], kernel, kernel);
    // Each row is there twice: once to hold the fit above its target less ε, and once to hold it below its target plus ε.
    const problem = kernelRows.problemOf([0, 0]);
    const scaling = scaleTargets(training.targets);
    const multipliers = createMatrix(rows, scaling.scaled.columns);
    const machines = Array.from(range(multipliers.columns), (t) => {
      const own = takeColumns(scaling.scaled, [t]).data;
      const goals = Float64Array.from(
        range(2 * rows),
        (at) => own[at % rows] + (at < rows ? -1 : 1) * settings.epsilon,
      );
      const machine = solveBinary({ ...problem, goals }, settings.cost);
      machine.coefficients.forEach(
        (coefficient, at) => (multipliers.data[(at % rows) * multipliers.columns + t] += coefficient),
      );
      return machine;
    });
    if (!machines.every(({ hasConverged }) => hasConverged))
      training.warn?.(
        "The SVR's solver did not converge within its steps, so the model may be far from its best. Lower its cost.",
      );
    const support = [...range(rows)].filter(
      (row) => row === 0 || sliceRows(multipliers, row, row + 1).data.some(Boolean),
    );
    const sums = {
      weights: takeRows(multipliers, support).data,
      biases: Float32Array.from(machines, ({ bias }) => bias),
    };
    return { ...kernel, layers: [kernelRows.layerOf(support), inOwnUnits(sums, scaling)] };
  },
  load,
});
