import { type Layer, packedLength, type Scaling } from '@sinew/kernels';
import { transforms } from '@sinew/learning';
import { type Program, refusal, type Vector } from '../program.js';
import { emittersByState } from './by-state.js';
import { emitColumns, emitDense, emitScaling } from './layers.js';

/** Gives the transformed row, which may be `input` changed in place. */
type TransformEmitter<State = never> = (program: Program, state: State, input: Vector) => Vector;

interface CovarianceBlock {
  readonly first: number;
  readonly size: number;
  readonly bands: number;
}

/** Jacobi's method takes about this many on the covariances of EMG. */
const USUAL_SWEEPS = 6;

const floorLogs: TransformEmitter<Float32Array> = (program, floors, input) => {
  const raised = `${input.at('i')} = larger(${input.at('i')}, ${program.table('floors', floors)}[i]);`;
  program.add('transforms', `for (int i = 0; i < ${input.length}; i++) ${raised}`);
  return input;
};

const tangent: TransformEmitter<(CovarianceBlock & { whiteners: Float32Array })[]> = (program, blocks, input) => {
  for (const { first, size, bands, whiteners } of blocks) {
    program.withScratch(() => {
      const work = program.scratch(size * (2 * size + 1));
      for (let band = 0; band < bands; band++) {
        const matrix = input.slice(first + band * packedLength(size));
        const whitener = program.table('whitener', whiteners.subarray(band * size ** 2, (band + 1) * size ** 2));
        const call = `tangent_map(${matrix.start}, ${size}, ${whitener}, ${work.start});`;
        program.add('transforms', call, (3 + 4 * USUAL_SWEEPS) * size ** 3);
      }
    });
  }
  return input;
};

const reduceChannels: TransformEmitter<(CovarianceBlock & { axes: Float64Array[] })[]> = (program, blocks, row) =>
  blocks.reduceRight((input, { first, size, bands, axes }) => {
    const table = program.table(
      'axes',
      axes.flatMap((axis) => [...axis]),
    );
    const width = packedLength(axes.length);
    const after = input.slice(first + bands * packedLength(size));
    program.withScratch(() => {
      const work = program.scratch(size * (size + 1));
      for (let band = 0; band < bands; band++) {
        const from = input.slice(first + band * packedLength(size)).start;
        const to = input.slice(first + band * width).start;
        const call = `project(${from}, ${size}, ${table}, ${axes.length}, ${to}, ${work.start});`;
        program.add('transforms', call, size * (axes.length * size + width));
      }
    });
    program.add('transforms', `copy(${after.start}, ${after.length}, ${input.slice(first + bands * width).start});`);
    return input.slice(0, first + bands * width + after.length);
  }, row);

const pca: TransformEmitter<Scaling & { axes: Layer }> = (program, state, input) => {
  const output = program.scratch(state.axes.biases.length);
  program.withScratch(() =>
    emitDense(program, 'transforms', state.axes, emitScaling(program, 'transforms', state, input), output),
  );
  return output;
};

const scaling: TransformEmitter<Scaling> = (program, state, input) => emitScaling(program, 'transforms', state, input);

const selection: TransformEmitter<{ order: Int32Array; keep: number }> = (program, { order, keep }, input) =>
  emitColumns(program, 'transforms', order.subarray(0, keep), input);

export const transformEmitterOf: (name: string) => TransformEmitter | undefined = emittersByState<TransformEmitter>(
  transforms,
  {
    standardize: scaling,
    'floor-logs': floorLogs,
    'reduce-channels': reduceChannels,
    tangent,
    pca,
    relieff: selection,
  },
);

export function emitTransform(program: Program, name: string, state: unknown, input: Vector): Vector {
  const emit = transformEmitterOf(name);
  if (!emit) throw refusal(program.place, `transform "${name}"`, 'Leave it out');
  program.add('transforms', `/* ${name} */`);
  return emit(program, state as never, input);
}
