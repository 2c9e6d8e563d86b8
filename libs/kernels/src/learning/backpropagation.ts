import type { Scratch } from '../kernel.js';
import { BLOCK_ROWS, bytesOf, dense, type DenseExports, packScaling, type Scaling, type Table } from './dense.js';
import { type Activation, ACTIVATIONS, feed, type Layer, type PackedLayer, packLayers } from './layers.js';

/** How much of each new gradient, and of its square, enters Adam's running means. */
const [FIRST_SHARE, SECOND_SHARE] = [0.1, 0.001];

interface Problem {
  readonly features: Table;
  /** A class for each row, fitted by a softmax and the cross-entropy; or values, fitted by half the squared error. */
  readonly targets: Int32Array | Table;
  readonly scaling: Scaling;
  /** The starting point. */
  readonly layers: readonly Layer[];
  readonly activation: Activation;
  /** A pool of values, a stretch of which may be added to each scaled row. */
  readonly noise?: Float32Array;
}

/** Gives `work` a network in the kernel's memory, and returns its layers as `work` leaves them. */
export function trainNetwork(problem: Problem, work: (trainer: NetworkTrainer) => void): Layer[] {
  return dense.run((exports, scratch) => {
    const trainer = new NetworkTrainer(exports, scratch, problem);
    work(trainer);
    return trainer.layers();
  });
}

/** The loss of a dense network, and its gradient by back-propagation. */
export class NetworkTrainer {
  /** All weights and biases, with padding whose gradient is always 0. A solver writes here. */
  readonly parameters: Float32Array;
  /** Of the last `evaluate`. */
  readonly gradient: Float32Array;

  private readonly layout: PackedLayer[];
  private readonly activation: number;
  private readonly at: Record<'parameters' | 'gradient' | 'moments' | 'rows' | 'noise' | 'labels' | 'turned', number>;
  /** A block of the inputs, then of each layer's outputs; and of the loss's slopes in those. */
  private readonly values: number[];
  private readonly errors: number[];
  private readonly blockLabels: Int32Array;
  private steps = 0;

  constructor(
    private readonly exports: DenseExports,
    private readonly scratch: Scratch,
    private readonly problem: Problem,
  ) {
    const { rows, columns, data } = problem.features;
    const { layout, parameters } = packLayers(problem.layers);
    const [width, bytes] = [bytesOf(columns), parameters.byteLength];
    this.layout = layout;
    this.activation = ACTIVATIONS.indexOf(problem.activation);
    this.at = {
      parameters: scratch.put(parameters),
      gradient: scratch.zeros(bytes),
      moments: scratch.zeros(2 * bytes),
      rows: scratch.reserve(rows * width),
      noise: scratch.put(problem.noise ?? new Float32Array(width / 4)),
      labels: scratch.reserve(4 * BLOCK_ROWS),
      turned: scratch.reserve(Math.max(0, ...layout.slice(1).map(({ inputs, units }) => units * bytesOf(inputs)))),
    };
    const widths = [width, ...layout.map((layer) => layer.width)];
    this.values = widths.map((each) => scratch.reserve(BLOCK_ROWS * each));
    this.errors = widths.map((each, index) =>
      index === layout.length ? this.values[index] : scratch.reserve(BLOCK_ROWS * each),
    );
    const scaling = scratch.put(packScaling(problem.scaling, columns));
    for (let first = 0; first < rows; first += BLOCK_ROWS) {
      const [count, given] = [Math.min(BLOCK_ROWS, rows - first), this.values[0]];
      scratch.write(given, data.subarray(first * columns, (first + count) * columns));
      exports.scaleRows(given, 4 * columns, count, scaling, scaling + width, this.at.rows + first * width, width);
    }
    this.parameters = scratch.floats(this.at.parameters, parameters.length);
    this.gradient = scratch.floats(this.at.gradient, parameters.length);
    this.blockLabels = scratch.integers(this.at.labels, BLOCK_ROWS);
  }

  /** The summed loss of `rows`. */
  loss(rows: Int32Array): number {
    let loss = 0;
    for (let first = 0; first < rows.length; first += BLOCK_ROWS)
      loss += this.forward(rows.subarray(first, first + BLOCK_ROWS));
    return loss;
  }

  /**
   * Gives `loss`, and fills `gradient` with its slopes plus those of `penalty / 2` times the squared weights.
   * `noiseStart` draws the place in the pool at which a row's noise begins.
   */
  evaluate(rows: Int32Array, penalty: number, noiseStart?: () => number): number {
    const { exports, at } = this;
    let loss = 0;
    this.gradient.fill(0);
    for (let first = 0; first < rows.length; first += BLOCK_ROWS) {
      const block = rows.subarray(first, first + BLOCK_ROWS);
      loss += this.forward(block, noiseStart);
      this.backward(block.length);
    }
    for (const { weightsAt, biasesAt } of this.layout) {
      const slopes = at.gradient + weightsAt;
      exports.addScaled(slopes, at.parameters + weightsAt, penalty, slopes, biasesAt - weightsAt);
    }
    return loss;
  }

  /** The sum of the squared weights, without the biases. */
  squaredWeights(): number {
    const { parameters } = this;
    let sum = 0;
    for (const { weightsAt, biasesAt } of this.layout)
      for (let at = weightsAt / 4; at < biasesAt / 4; at++) sum += parameters[at] * parameters[at];
    return sum;
  }

  /** One step of Adam on the gradient of `rows` rows. */
  stepByAdam(rate: number, rows: number): void {
    const [{ parameters, gradient, moments }, step] = [this.at, ++this.steps];
    const pace = (rate * Math.sqrt(1 - (1 - SECOND_SHARE) ** step)) / (1 - (1 - FIRST_SHARE) ** step);
    const bytes = this.parameters.byteLength;
    this.exports.adam(parameters, gradient, moments, bytes, 1 / rows, pace, FIRST_SHARE, SECOND_SHARE);
  }

  layers(): Layer[] {
    return this.layout.map(({ inputs, units, width, weightsAt, biasesAt }) => {
      const weights = new Float32Array(inputs * units);
      for (let i = 0, from = weightsAt / 4; i < inputs; i++, from += width / 4)
        weights.set(this.parameters.subarray(from, from + units), i * units);
      return { weights, biases: this.parameters.slice(biasesAt / 4, biasesAt / 4 + units) };
    });
  }

  private forward(rows: Int32Array, noiseStart?: () => number): number {
    const { exports, at, values, layout, problem } = this;
    const [width, count, last] = [bytesOf(problem.features.columns), rows.length, layout[layout.length - 1]];
    for (let index = 0; index < count; index++) {
      const noise = at.noise + 4 * (noiseStart?.() ?? 0);
      exports.addScaled(at.rows + rows[index] * width, noise, noiseStart ? 1 : 0, values[0] + index * width, width);
    }
    layout.forEach((layer, index) => {
      feed(exports, at.parameters, layer, values[index], values[index + 1], count);
      if (layer !== last) exports.activate(values[index + 1], count * layer.width, this.activation);
    });
    const { targets } = problem;
    return 'data' in targets ? this.squaredError(rows, targets) : this.crossEntropy(rows, targets);
  }

  /** Each loss replaces the last layer's outputs by its slopes in them. */
  private crossEntropy(rows: Int32Array, labels: Int32Array): number {
    const { layout, blockLabels } = this;
    const { units, width } = layout[layout.length - 1];
    for (let index = 0; index < rows.length; index++) blockLabels[index] = labels[rows[index]];
    return this.exports.crossEntropy(this.values[layout.length], this.at.labels, rows.length, units, width);
  }

  private squaredError(rows: Int32Array, { columns, data }: Table): number {
    const { layout } = this;
    const stride = layout[layout.length - 1].width / 4;
    const outputs = this.scratch.floats(this.values[layout.length], rows.length * stride);
    let squares = 0;
    for (let index = 0; index < rows.length; index++) {
      for (let j = 0; j < columns; j++) {
        const error = (outputs[index * stride + j] -= data[rows[index] * columns + j]);
        squares += error * error;
      }
    }
    return squares / 2;
  }

  private backward(count: number): void {
    const { exports, scratch, at, values, errors, layout } = this;
    for (let index = layout.length - 1; index >= 0; index--) {
      const { inputs, units, width, weightsAt, biasesAt } = layout[index];
      const [inputWidth, given, passed] = [bytesOf(inputs), errors[index + 1], errors[index]];
      exports.multiply(
        values[index],
        4,
        inputWidth,
        given,
        at.gradient + weightsAt,
        inputs,
        width,
        4 * units,
        count,
        0,
      );
      exports.addColumnSums(given, count, width, at.gradient + biasesAt);
      if (index === 0) return;
      scratch.floats(at.turned, (units * inputWidth) / 4).fill(0);
      exports.transpose(at.parameters + weightsAt, inputs, units, width, at.turned, inputWidth);
      scratch.floats(passed, (count * inputWidth) / 4).fill(0);
      exports.multiply(given, width, 4, at.turned, passed, count, inputWidth, 4 * inputs, units, 0);
      exports.slopes(passed, values[index], count * inputWidth, this.activation);
    }
  }
}
