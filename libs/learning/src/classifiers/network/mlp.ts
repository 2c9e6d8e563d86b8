import type { Matrix, Random } from '@sinew/core';
import { ACTIVATIONS, type Layer, type NetworkTrainer, trainNetwork } from '@sinew/kernels';
import { z } from 'zod';
import type { Warns } from '../../convergence.js';
import { type Classifier, defineClassifier, type LabelledRows, type TrainingSet } from '../../estimator.js';
import { columnScaling, scalingOf, standardizeOption } from '../../numerics/moments.js';
import { range, rowsByClass } from '../../rows.js';
import { lbfgs, type Objective, scg } from './minimise.js';
import { loadNetwork, type Network, networkSchema } from './network.js';

const NOISE_POOL = 1 << 15;
/** Columns whose sizes differ by more than this factor make a solver crawl. */
const WELL_SCALED = 30;

export const mlpOptions = z.object({
  hidden: z.array(z.int().min(1).max(2048)).max(8).default([100]).describe('The units of each hidden layer'),
  activation: z.enum(ACTIVATIONS).default('relu'),
  solver: z.enum(['adam', 'lbfgs', 'scg']).default('adam').describe('Adam, L-BFGS or scaled conjugate gradient'),
  penalty: z.number().min(0).default(1e-4).describe('Half of this times the squared weights is added to the mean loss'),
  epochs: z.int().min(1).max(10_000).default(200).describe('Passes of Adam or steps of another solver, at most'),
  tolerance: z.number().min(0).default(1e-4).describe("The least gain in Adam's loss, or slope for another solver"),
  patience: z.int().min(1).default(10).describe('It stops after this many epochs with no gain'),
  validationFraction: z
    .number()
    .min(0)
    .max(0.5)
    .default(0)
    .describe("The last share of each subject's rows of each class, held aside to choose the best epoch"),
  validationRows: z
    .int()
    .min(1)
    .optional()
    .describe('A count of rows in place of that share. Each class keeps one row to train on'),
  batchSize: z.int().min(1).default(200).describe('For Adam'),
  learningRate: z.number().positive().max(1).default(1e-3).describe('For Adam'),
  schedule: z.enum(['constant', 'linear']).default('constant').describe("Under `linear`, Adam's rate falls to 0"),
  noise: z.number().min(0).max(10).default(0).describe('The deviation of noise that Adam adds to each scaled input'),
  standardize: standardizeOption,
});

/** Rows with a class each, or with a row of `targets` each. Targets are fitted as they are, so scale them first. */
type Rows = (LabelledRows | { readonly features: Matrix; readonly targets: Matrix }) &
  Partial<Pick<TrainingSet, 'groups'>> &
  Warns;
type Options = z.output<typeof mlpOptions>;

export const mlp: Classifier = defineClassifier({
  name: 'mlp',
  summary: 'A multilayer perceptron with a softmax output, fitted to the cross-entropy.',
  version: 1,
  options: mlpOptions,
  state: networkSchema,
  fit: (training, options, random) => fitNetwork(training, options, random),
  load: loadNetwork,
});

/** Fits a new network, or goes on from `start`, whose scaling and shape it then keeps. */
export function fitNetwork(training: Rows, options: Options, random: Random, start?: Network): Network {
  const { features } = training;
  const targets = 'labels' in training ? training.labels : training.targets;
  const outputs = 'labels' in training ? training.classes : training.targets.columns;
  const { means, scales } = start ?? scalingOf(features, options.standardize);
  const { activation } = start ?? options;
  const layers = start?.layers ?? glorotLayers([features.columns, ...options.hidden, outputs], random);
  const noise = options.noise > 0 ? new Float32Array(NOISE_POOL + features.columns) : undefined;
  for (let at = 0; noise && at < noise.length; at++) noise[at] = options.noise * random.normal();
  const { fitted, heldAside } = holdAside(training, options);
  const isLinear = layers.length === 1 && !options.standardize;
  const units = isLinear && options.solver !== 'adam' ? unitsOfWeights(features, options.penalty) : undefined;

  const trained = trainNetwork(
    { features, targets, scaling: { means, scales }, layers, activation, noise },
    (trainer) => {
      const watch = new Watch(trainer, heldAside, options);
      const hasConverged =
        options.solver === 'adam'
          ? descend(trainer, fitted, options, watch, random)
          : solve(trainer, fitted, options, watch, units);
      if (!hasConverged) training.warn?.(warningOf(options));
      watch.restoreBest();
    },
  );
  return { means, scales, layers: trained, activation };
}

function warningOf({ solver, epochs, standardize, hidden }: Options): string {
  const name = { adam: 'Adam', lbfgs: 'L-BFGS', scg: 'Scaled conjugate gradient' }[solver];
  const more = `more ${hidden.length > 0 ? 'epochs' : 'iterations'}`;
  const cure = standardize ? `Allow it ${more}.` : `Set "standardize: true", or allow it ${more}.`;
  return `${name} did not converge within ${epochs} steps, so the model may be short of its best. ${cure}`;
}

/**
 * A unit for each column's weights in a linear model, in which the loss curves about alike along all. Solving in these
 * units leaves the optimum where it is. Columns of like sizes need none.
 */
function unitsOfWeights(features: Matrix, penalty: number): Float64Array | undefined {
  const { scales } = columnScaling(features);
  const varying = scales.filter((scale) => scale > 0).sort();
  if (!(varying[varying.length - 1] > WELL_SCALED * varying[0])) return undefined;
  return scales.map((scale) => (scale > 0 ? 1 / Math.sqrt(scale ** -2 + penalty) : 0));
}

/** Glorot and Bengio's (2010) uniform weights. With no hidden layer the loss is convex, and they start at 0. */
function glorotLayers(sizes: readonly number[], random: Random): Layer[] {
  return sizes.slice(1).map((units, at) => {
    const bound = sizes.length > 2 ? Math.sqrt(6 / (sizes[at] + units)) : 0;
    const draw = (length: number): Float32Array => new Float32Array(length).map(() => random.uniform(-bound, bound));
    return { weights: draw(sizes[at] * units), biases: draw(units) };
  });
}

/** Neighbouring windows overlap, so the rows held aside are a stretch, not a random draw. */
function holdAside(training: Rows, options: Options): { fitted: Int32Array; heldAside: Int32Array } {
  const { validationFraction, validationRows } = options;
  if (validationFraction === 0 && !validationRows)
    return { fitted: range(training.features.rows), heldAside: new Int32Array() };
  const lastOf = (rows: number[]): number[] =>
    rows.slice(Math.max(1, rows.length - (validationRows ?? Math.floor(validationFraction * rows.length))));
  const strata = 'labels' in training ? rowsByClass(training) : [[...range(training.features.rows)]];
  const heldAside = new Set(
    strata.flatMap((rows) => {
      const held = [...Map.groupBy(rows, (row) => training.groups?.subject[row]).values()].flatMap(lastOf);
      // A share of a few rows rounds down to none, which would leave the class unwatched.
      return held.length > 0 ? held : rows.slice(1).slice(-1);
    }),
  );
  return {
    fitted: range(training.features.rows).filter((row) => !heldAside.has(row)),
    heldAside: Int32Array.from(heldAside),
  };
}

/** Follows the loss from epoch to epoch: that of the rows held aside, or else the training loss. */
class Watch {
  private least = Infinity;
  private idle = 0;
  private best?: Float32Array;

  constructor(
    private readonly trainer: NetworkTrainer,
    private readonly heldAside: Int32Array,
    private readonly options: Options,
  ) {}

  isDone(trainingLoss?: number): boolean {
    const { trainer, heldAside, options } = this;
    const loss = heldAside.length > 0 ? trainer.loss(heldAside) / heldAside.length : trainingLoss;
    if (loss === undefined) return false;
    this.idle = loss < this.least - options.tolerance ? 0 : this.idle + 1;
    if (loss < this.least && heldAside.length > 0) this.best = trainer.parameters.slice();
    this.least = Math.min(this.least, loss);
    return this.idle >= options.patience;
  }

  restoreBest(): void {
    if (this.best) this.trainer.parameters.set(this.best);
  }
}

/** Tells whether it converged. Under a falling rate the number of epochs is the plan, not a limit. */
function descend(trainer: NetworkTrainer, rows: Int32Array, options: Options, watch: Watch, random: Random): boolean {
  const { epochs, batchSize, learningRate, penalty, schedule } = options;
  const noiseStart = options.noise > 0 ? (): number => random.below(NOISE_POOL) : undefined;
  for (let epoch = 0; epoch < epochs; epoch++) {
    random.shuffle(rows);
    let loss = 0;
    for (let first = 0; first < rows.length; first += batchSize) {
      const batch = rows.subarray(first, first + batchSize);
      const left = schedule === 'linear' ? 1 - (epoch + first / rows.length) / epochs : 1;
      loss += trainer.evaluate(batch, penalty * batch.length, noiseStart);
      trainer.stepByAdam(left * learningRate, batch.length);
    }
    if (watch.isDone(loss / rows.length + (penalty / 2) * trainer.squaredWeights())) return true;
  }
  return schedule === 'linear';
}

/** Tells whether it converged. `units` are for a network of one layer, whose parameters are a row for each column and the biases. */
function solve(
  trainer: NetworkTrainer,
  rows: Int32Array,
  options: Options,
  watch: Watch,
  units?: Float64Array,
): boolean {
  const { solver, penalty, epochs, tolerance } = options;
  const { parameters } = trainer;
  const factors = new Float64Array(parameters.length).fill(1);
  units?.forEach((unit, column) => {
    const stride = parameters.length / (units.length + 1);
    if (unit > 0) factors.fill(unit, column * stride, (column + 1) * stride);
  });
  const moveTo = (point: Float64Array): void => {
    for (let at = 0; at < point.length; at++) parameters[at] = point[at] * factors[at];
  };
  const objective: Objective = (point, gradient) => {
    moveTo(point);
    const loss = trainer.evaluate(rows, penalty * rows.length);
    for (let at = 0; at < gradient.length; at++) gradient[at] = (trainer.gradient[at] / rows.length) * factors[at];
    return loss / rows.length + (penalty / 2) * trainer.squaredWeights();
  };
  const point = factors.map((factor, at) => parameters[at] / factor);
  const stopping = { iterations: epochs, tolerance, isDone: () => watch.isDone() };
  const hasConverged = (solver === 'scg' ? scg : lbfgs)(objective, point, stopping);
  moveTo(point);
  return hasConverged;
}
