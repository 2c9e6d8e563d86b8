import type { MethodSpec } from '@sinew/core';
import { FeatureExtractor, features } from '@sinew/features';
import { packedLength, type Section } from '@sinew/kernels';
import { type Acquisition, channelsOfKind, toSamples } from '@sinew/signal';
import { floatLiteral } from '../literals.js';
import { overChannels, type Program, refusal, Vector } from '../program.js';
import { type Formula, formulas } from './channel-features.js';
import { emitSections } from './filters.js';

/** Below this value of a section's denominator at 0 Hz, its poles lie too near 1 for floats. */
const MIN_FLOAT_DENOMINATOR = 0.002;

/** A feature, with the channels that it reads and the columns that it fills. */
interface Placed {
  readonly spec: MethodSpec;
  readonly channels: readonly number[];
  readonly layout: Acquisition & { readonly sampleRateHz: number };
  readonly output: Vector;
}

type FeatureEmitter = (program: Program, feature: Placed) => void;

function emitFormula(program: Program, { channels, output }: Placed, formula: Formula): void {
  const { value, parts, before = [], multiplicationsPerSample = 0 } = formula;
  const assignment = parts
    ? `for (int k = 0; k < ${parts}; k++) ${output.at(`${channels.length} * k + i`)} = ${value};`
    : `${output.at('i')} = ${value};`;
  const loop = overChannels(program, channels, ['const float *x = m->window[c];', ...before, assignment]);
  program.add('features', loop, channels.length * program.window * multiplicationsPerSample + output.length);
}

/** Keeps a window of one band of the signal, and gives its name. */
function emitBand(program: Program, channels: readonly number[], sections: readonly Section[]): string {
  const fitsFloats = sections.every(([, , , a1, a2]) => 1 + a1 + a2 > MIN_FLOAT_DENOMINATOR);
  const filter = emitSections(program, sections, channels.length, fitsFloats ? 'float' : 'double');
  const band = program.field('band', 'float', channels.length, program.window);
  const body = [`const float y = ${filter('sample[c]')};`, `if (m->filled >= 0) ${band}[i][m->filled] = y;`];
  program.add('sample', `/* A band of COV */\n${overChannels(program, channels, body)}`);
  program.add('advance', `slide(${band}, ${channels.length});`);
  return band;
}

const emitCovariances: FeatureEmitter = (program, { spec, channels, layout, output }) => {
  const feature = features.get(spec.type);
  const bands = ('computeRows' in feature && feature.bands?.(spec, layout)) || [];
  const width = packedLength(channels.length);
  const emit = (window: string, rows: string, band: number): void => {
    const loading = floatLiteral(Number(spec.loading));
    const call = `covariance(${window}, ${rows}, ${channels.length}, ${loading}, ${output.slice(band * width).start});`;
    program.add('features', call, width * (program.window + 1));
  };
  emit('m->window', program.table('channels', channels, 'uint16_t'), 0);
  if (bands.length === 0) return;
  const all = program.table('channels', [...channels.keys()], 'uint16_t');
  bands.forEach((sections, at) => emit(emitBand(program, channels, sections), all, at + 1));
};

const emitHistory: FeatureEmitter = (program, { spec, channels, layout, output }) => {
  const spans = (spec.spansMs as number[]).map((spanMs) => Math.max(1, toSamples(spanMs, layout.sampleRateHz)));
  const size = Math.max(...spans);
  const ring = program.field('history', 'float', channels.length, size);
  const keep = overChannels(program, channels, [`${ring}[i][m->samples % ${size}] = fabsf(sample[c]);`]);
  program.add('sample', `/* HISTORY */\n${keep}`);
  spans.forEach((span, at) => {
    const mean = `${output.slice(at * channels.length).at('i')} = recent_mean(${ring}[i], ${size}, m->samples, ${span});`;
    program.add('features', `for (int i = 0; i < ${channels.length}; i++) ${mean}`, channels.length);
  });
};

export function featureEmitterOf(name: string): FeatureEmitter | undefined {
  const formulaOf = formulas[name];
  if (formulaOf) return (program, placed) => emitFormula(program, placed, formulaOf(placed.spec, program));
  return { COV: emitCovariances, HISTORY: emitHistory }[name];
}

function membersOf(spec: MethodSpec): MethodSpec[] {
  const feature = features.get(spec.type);
  if (!('members' in feature)) return [spec];
  return feature.members.map(([{ name }, options]) => features.schema.parse({ ...spec, ...options, type: name }));
}

/** Fills `m->features` from the windows. */
export function emitFeatures(program: Program, specs: readonly MethodSpec[], input: Acquisition): Vector {
  const countOf = (own: readonly MethodSpec[]): number =>
    new FeatureExtractor(own, input, program.window).columns.length;
  const all = new Vector('m->features', countOf(specs));
  let first = 0;
  for (const written of specs) {
    for (const spec of membersOf(written)) {
      const step = `feature "${spec.type}"${spec.type === written.type ? '' : ` of the group "${written.type}"`}`;
      const emit = featureEmitterOf(spec.type);
      if (!emit) throw refusal(program.place, step, 'Leave it out');
      if (spec.wavelet) throw refusal(program.place, `${step} on wavelet bands`, 'Leave "wavelet" out');
      const channels = channelsOfKind(input, spec.kind as string | undefined, spec.type);
      const { sampleRateHz } = input.channels[0];
      const layout = { ...input, sampleRateHz, channels: channels.map((c) => input.channels[c]) };
      const output = all.slice(first, countOf([spec]));
      program.add('features', `/* ${spec.log ? 'ln ' : ''}${spec.type} */`);
      program.withScratch(() => emit(program, { spec, channels, layout, output }));
      const logs = `for (int i = 0; i < ${output.length}; i++) ${output.at('i')} = log_size(${output.at('i')});`;
      if (spec.log) program.add('features', logs);
      first += output.length;
    }
  }
  return all;
}
