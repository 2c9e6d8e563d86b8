import type { Layer, Nonlinearity, Scaling } from '@sinew/kernels';
import type { Program, Stage, Vector } from '../program.js';

const MAX_SCALE = 1e38;

export function emitScaling(program: Program, stage: Stage, { means, scales }: Scaling, input: Vector): Vector {
  const output = program.scratch(input.length);
  const bounded = Array.from(scales, (scale) => Math.min(scale, MAX_SCALE));
  const tables = `${program.table('means', means)}, ${program.table('scales', bounded)}`;
  program.add(stage, `standardize(${input.start}, ${tables}, ${input.length}, ${output.start});`, input.length);
  return output;
}

export function emitColumns(program: Program, stage: Stage, columns: ArrayLike<number>, input: Vector): Vector {
  const output = program.scratch(columns.length);
  const table = program.table('columns', columns, 'int32_t');
  program.add(stage, `take(${input.start}, ${table}, ${columns.length}, ${output.start});`);
  return output;
}

export function emitDense(program: Program, stage: Stage, layer: Layer, input: Vector, output: Vector): void {
  const { weights, biases } = layer;
  const byUnit = weights.map((_, at) => weights[(at % input.length) * biases.length + Math.floor(at / input.length)]);
  const tables = `${program.table('weights', byUnit)}, ${program.table('biases', biases)}`;
  const call = `dense(${input.start}, ${input.length}, ${tables}, ${biases.length}, ${output.start});`;
  program.add(stage, call, weights.length);
}

/** Replaces each value by a C expression of it. */
export function emitMap(program: Program, values: Vector, formula: (value: string) => string, cost = 0): void {
  const value = values.at('i');
  const loop = `for (int i = 0; i < ${values.length}; i++) ${value} = ${formula(value)};`;
  program.add('estimate', loop, cost * values.length);
}

function emitNonlinearity(program: Program, kind: Nonlinearity, input: Vector, units: Vector): void {
  if (kind === 'relu') emitMap(program, units, (value) => `larger(${value}, 0)`);
  else if (kind === 'tanh') emitMap(program, units, (value) => `tanhf(${value})`);
  else if (kind === 'sigmoid') emitMap(program, units, (value) => `1 / (1 + expf(-${value}))`, 1);
  else if (kind === 'gaussian') {
    const square = program.scratch(1).at(0);
    program.add('estimate', `${square} = dot(${input.start}, ${input.start}, ${input.length});`, input.length);
    emitMap(program, units, (value) => `expf(fminf(${value} - ${square}, 0))`);
  } else if (kind !== 'identity')
    emitMap(program, units, (value) => Array<string>(kind.degree).fill(value).join(' * '), kind.degree - 1);
}

/** Dense layers, with `between` after each but the last. */
export function emitLayers(
  program: Program,
  layers: readonly Layer[],
  between: Nonlinearity,
  input: Vector,
  output: Vector,
): void {
  let values = input;
  for (const layer of layers.slice(0, -1)) {
    const units = program.scratch(layer.biases.length);
    emitDense(program, 'estimate', layer, values, units);
    emitNonlinearity(program, between, values, units);
    values = units;
  }
  emitDense(program, 'estimate', layers[layers.length - 1], values, output);
}
