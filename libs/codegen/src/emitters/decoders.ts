import { actionsSchema, decoderOf, type ModelData, postProcessors } from '@sinew/pipeline';
import { floatLiteral } from '../literals.js';
import type { Program } from '../program.js';

function emitBeliefs(program: Program, data: ModelData, settings: NonNullable<ReturnType<typeof decoderOf>>): void {
  const { length } = data.labels;
  const beliefs = program.field('beliefs', 'float', length);
  const commanded = program.field('commanded', 'int32_t');
  const evidence = [settings.power, settings.changeProbability].map(floatLiteral).join(', ');
  const thresholds = [settings.startAbove, settings.stopBelow].map(floatLiteral).join(', ');
  const first = data.labels.some((label) => label === data.restLabel) ? 'k == SINEW_REST' : floatLiteral(1 / length);
  program.add('rest', `for (int k = 0; k < SINEW_OUTPUTS; k++) ${beliefs}[k] = ${first};\n${commanded} = -1;`);
  program.add('decode', `update_beliefs(${beliefs}, out->outputs, SINEW_REST, ${evidence});`, 8 * length);
  program.add('decode', `out->command = ${commanded} = follow_beliefs(${beliefs}, ${commanded}, ${thresholds});`);
}

function emitRejectAndVote(program: Program): void {
  const windows = Number(postProcessors.schema.parse('vote').windows);
  const minConfidence = floatLiteral(Number(postProcessors.schema.parse('reject').minConfidence));
  const recent = program.field('recent', 'int32_t', windows);
  program.add('rest', `for (int i = 0; i < ${windows}; i++) ${recent}[i] = -1;`);
  program.add('decode', `const int is_gesture = out->label != SINEW_REST && out->confidence >= ${minConfidence};`);
  program.add('decode', `out->command = vote(${recent}, ${windows}, is_gesture ? out->label : -1);`);
}

function emitSteering(program: Program, targets: NonNullable<ModelData['targets']>, stepMs: number): void {
  const { deadBand = 0, smoothingMs = 0 } = actionsSchema.parse({ continuous: {} }).continuous ?? {};
  const ranges = program.table(
    'ranges',
    targets.flatMap(({ min, rest, max }) => [min, rest, max]),
  );
  const positions = program.field('positions', 'float', targets.length);
  const weight = program.field('smoothing', 'float');
  const each = 'for (int t = 0; t < SINEW_OUTPUTS; t++)';
  const steered = `steer(${positions}[t], out->outputs[t], ${ranges} + 3 * t, ${floatLiteral(deadBand)}, ${weight})`;
  program.add('rest', `${each} ${positions}[t] = ${ranges}[3 * t + 1];\n${weight} = 0;`);
  program.add('decode', `${each}\n  out->positions[t] = ${positions}[t] = ${steered};`, 4 * targets.length);
  program.add('decode', `${weight} = ${floatLiteral(1 - Math.exp(-stepMs / smoothingMs))};`);
  program.add('gap', `${each} out->outputs[t] = out->positions[t] = ${positions}[t];`);
}

/** The steps from a prediction to the command that a device with no action settings of its own is sent. */
export function emitDecoder(program: Program, data: ModelData, stepMs: number): void {
  if (data.targets) {
    emitSteering(program, data.targets, stepMs);
    return;
  }
  program.add('decode', 'out->label = index_of_largest(out->outputs, SINEW_OUTPUTS);');
  program.add('decode', 'out->confidence = out->outputs[out->label];');
  program.add('gap', 'clear(out->outputs, SINEW_OUTPUTS);\nout->label = out->command = -1;\nout->confidence = 0;');
  const settings = decoderOf(data);
  if (settings) emitBeliefs(program, data, settings);
  else emitRejectAndVote(program);
}
