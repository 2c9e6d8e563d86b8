import { type ModelData, stepThatLooksAhead, taskOf } from '@sinew/pipeline';
import { commonRateOf, toMilliseconds, windowShapeOf } from '@sinew/signal';
import { emitDecoder } from './emitters/decoders.js';
import { emitEstimator } from './emitters/estimators.js';
import { emitFeatures } from './emitters/features.js';
import { emitFilter } from './emitters/filters.js';
import { emitMap } from './emitters/layers.js';
import { emitTransform } from './emitters/transforms.js';
import { floatLiteral } from './literals.js';
import { Program, refusal, Vector } from './program.js';

/** Allowances for what only a compiler can count, from builds for a Cortex-M4F at -O2. The first includes libm. */
const ROUTINE_BYTES = 16_384;
const STATEMENT_BYTES = 64;
const STACK_BYTES = 1024;

/** What a model needs of a 32-bit microcontroller. */
export interface Footprint {
  /** The constants, and an allowance for the code. */
  readonly flashBytes: number;
  /** The state, and an allowance for the stack. */
  readonly ramBytes: number;
  /** For each window. A division counts as one, and the work inside libm is left out. */
  readonly multiplications: number;
}

export interface CompiledModel {
  readonly data: ModelData;
  readonly program: Program;
  readonly sampleRateHz: number;
  readonly featureCount: number;
  /** The labels, or the names of the targets. */
  readonly outputNames: readonly string[];
  readonly footprint: Footprint;
}

/** Runs each step's emitter, and refuses a pipeline in which one has none. */
export function compileModel(data: ModelData, place: string): CompiledModel {
  const { pipeline, acquisition, states } = data;
  const { window, treatment, adaptation, temperature } = pipeline;
  const lookingAhead = stepThatLooksAhead(pipeline);
  if (lookingAhead || window === 'segment')
    throw refusal(place, `step "${lookingAhead ?? ''}", which looks ahead,`, 'Use causal filters and sliding windows');
  if (treatment) throw refusal(place, `treatment "${treatment.type}"`, 'Leave it out');
  if (adaptation ?? states.adaptation) throw refusal(place, 'step "adaptation"', 'Set "adaptation: null"');

  const { sampleRateHz } = acquisition.channels[0];
  const { length, step } = windowShapeOf(window, sampleRateHz);
  const program = new Program(place, length, step);
  const filtered = pipeline.filters.reduce((input, spec) => emitFilter(program, spec, input), acquisition);
  commonRateOf(acquisition, place);
  const features = emitFeatures(program, pipeline.features, filtered);
  const row = pipeline.transforms.reduce(
    (input, { type }, at) => emitTransform(program, type, states.transforms[at], input),
    features,
  );

  const outputNames = data.targets?.map(({ name }) => name) ?? data.labels;
  const outputs = new Vector('outputs', outputNames.length);
  const kind = taskOf(pipeline).estimatorKey;
  emitEstimator(program, kind, { type: pipeline[kind]?.type ?? '', state: states[kind] }, row, outputs);
  if (typeof temperature === 'number' && temperature !== 1) {
    program.add('estimate', '/* temperature */');
    emitMap(program, outputs, (p) => `powf(${p} + 1e-4f, ${floatLiteral(1 / temperature)})`);
    program.add('estimate', `make_sum_one(outputs, ${outputs.length});`, outputs.length);
  }
  emitDecoder(program, data, toMilliseconds(step, sampleRateHz));

  const { channels } = acquisition;
  const names = [...outputNames, ...channels.flatMap(({ name, unit }) => [name, unit])];
  const nameBytes = names.reduce((sum, name) => sum + new TextEncoder().encode(name).length + 8, 0);
  const floats = channels.length * (length + 2) + features.length + program.workLength + 2 * outputs.length;
  const footprint = {
    flashBytes: program.tableBytes + nameBytes + ROUTINE_BYTES + STATEMENT_BYTES * program.statementCount,
    ramBytes: program.fieldBytes + 4 * floats + STACK_BYTES,
    multiplications: program.multiplications,
  };
  return { data, program, sampleRateHz, featureCount: features.length, outputNames, footprint };
}

export function describeFootprint({ flashBytes, ramBytes, multiplications }: Footprint): string {
  const kilobytes = (bytes: number): string => `${Math.ceil(bytes / 1000)} kB`;
  const count = multiplications.toLocaleString('en');
  return `It needs about ${kilobytes(flashBytes)} of flash, ${kilobytes(ramBytes)} of RAM and ${count} multiplications for each window.`;
}
