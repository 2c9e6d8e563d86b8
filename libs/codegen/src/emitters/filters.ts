import type { MethodSpec } from '@sinew/core';
import type { Section } from '@sinew/kernels';
import { type Acquisition, channelsOfKind, designButterworth, filters } from '@sinew/signal';
import { overChannels, type Program, refusal } from '../program.js';

/** Turns the C expression of channel `c`'s sample into that of the filtered one. */
type SampleMap = (sample: string) => string;
type FilterEmitter = (program: Program, spec: MethodSpec, input: Acquisition) => SampleMap;

/** A cascade with a state for each of `channels`, in a loop whose counter is `i`. */
export function emitSections(
  program: Program,
  sections: readonly Section[],
  channels: number,
  type: 'float' | 'double',
): SampleMap {
  const steadyGain = sections.reduce((gain, [b0, b1, b2, a1, a2]) => (gain * (b0 + b1 + b2)) / (1 + a1 + a2), 1);
  const table = program.table('sections', [steadyGain, ...sections.flat()], type);
  const state = program.field('delays', type, channels, 1 + 2 * sections.length);
  program.multiplications += program.step * channels * (1 + 5 * sections.length);
  return (sample) => `filter_in_${type}(${table}, ${sections.length}, ${state}[i], m->samples == 0, ${sample})`;
}

// These run in doubles, as they do in Sinew, because zero crossings and other counts turn on a sample's last digits.
const linear: FilterEmitter = (program, spec, input) =>
  emitSections(program, filters.get(spec.type).create(spec, input).sections ?? [], input.channels.length, 'double');

export const filterEmitters: Readonly<Record<string, FilterEmitter | undefined>> = {
  lowpass: linear,
  highpass: linear,
  bandpass: linear,
  notch: linear,
  rectify: () => (sample) => `fabsf(${sample})`,
  envelope(program, { order, cutoffHz }, { channels }) {
    const sections = designButterworth('low', Number(order), Number(cutoffHz), channels[0].sampleRateHz);
    const smooth = emitSections(program, sections, channels.length, 'double');
    return (sample) => smooth(`fabsf(${sample})`);
  },
  'teager-kaiser'(program, _, { channels }) {
    const past = program.field('past', 'float', channels.length, 2);
    program.multiplications += 2 * program.step * channels.length;
    return (sample) => `teager_kaiser(${past}[i], m->samples == 0, ${sample})`;
  },
};

/** Filters `sample` in place, and tells what comes out. */
export function emitFilter(program: Program, spec: MethodSpec, input: Acquisition): Acquisition {
  const emit = filterEmitters[spec.type];
  if (!emit) throw refusal(program.place, `filter "${spec.type}"`, 'Leave it out');
  const channels = channelsOfKind(input, spec.kind as string | undefined, spec.type);
  const own = { ...input, channels: channels.map((c) => input.channels[c]) };
  const filter = emit(program, { ...spec, kind: undefined }, own);
  const loop = overChannels(program, channels, [`sample[c] = ${filter('sample[c]')};`]);
  program.add('sample', `/* ${spec.type} */\n${loop}`);
  return filters.get(spec.type).create(spec, input).output;
}
