// ADInstruments LabChart's export. Each block, from a start of the recorder to its stop, is a trial.
import { distinct, InputError } from '@sinew/core';
import { joinTrials, type Track } from '../../arrays/tracks.js';
import { numericOf, textsOf, type Variables } from '../../arrays/value.js';
import { runsOfEvents, type TimedEvent } from '../../columns/label-runs.js';
import { paceOf, rateOf } from '../../columns/time-stamps.js';
import { kindOf, unitOf } from '../../columns/units.js';
import { checkChannelCount } from '../../reading/limits.js';
import type { OpenRecording } from '../../reading/reader.js';

interface Block {
  /** For each title. A channel that was switched off has nothing. */
  readonly signals: readonly ({ track: Track; unit: string; sampleRateHz?: number } | undefined)[];
  readonly comments: readonly TimedEvent[];
}

const VOLTS: Partial<Record<string, number>> = { V: 1, mV: 1e-3, µV: 1e-6 };

export function openLabChart(variables: Variables, fileName: string): OpenRecording | undefined {
  const isPacked = ['data', 'datastart', 'dataend', 'samplerate'].every((name) => variables.has(name));
  if (!isPacked && !variables.has('data_block1')) return undefined;
  const titles = textsOf(variables.get(isPacked ? 'titles' : 'titles_block1')) ?? [];
  const all = isPacked ? packedBlocks(variables, fileName) : separateBlocks(variables, fileName);
  const blocks = all.filter(({ signals }) => signals.some(Boolean));
  const used = [...(blocks.at(0)?.signals ?? []).entries()].flatMap(([c, signal]) =>
    signal ? [{ c, ...signal }] : [],
  );
  const channels = used.map(({ c, unit, sampleRateHz }) => {
    const name = titles.at(c) ?? '';
    return { name, unit, kind: kindOf(name), sampleRateHz };
  });
  const fastest = Math.max(...channels.map(({ sampleRateHz = 1 }) => sampleRateHz));
  const notes =
    blocks.length > 1 ? [`The file holds ${blocks.length} LabChart blocks, which are laid end to end.`] : [];
  const trials = blocks.map(({ signals, comments }, b) => {
    const tracks = used.map(({ c, unit, sampleRateHz }): Track => {
      const signal = signals.at(c);
      const factor = signal?.unit === unit ? 1 : (VOLTS[signal?.unit ?? ''] ?? NaN) / (VOLTS[unit] ?? NaN);
      if (!signal || signal.sampleRateHz !== sampleRateHz || !factor || signals.filter(Boolean).length > used.length) {
        const problem = `LabChart block ${b + 1} has other channels, units or rates than the first.`;
        throw new InputError(fileName, `${problem} Export each block by itself.`);
      }
      if (factor !== 1) notes.push(`A later block has a channel in ${signal.unit}, which is converted to ${unit}.`);
      const { convert = (code: number) => code } = signal.track;
      return factor === 1 ? signal.track : { ...signal.track, convert: (code) => factor * convert(code) };
    });
    return { tracks, labels: runsOfEvents(comments, fastest, Math.max(...tracks.map(({ length }) => length))).labels };
  });
  return joinTrials('labchart', fileName, channels, trials, distinct(notes));
}

/** All samples lie end to end in `data`. The other variables have a row for each channel and a column for each block. */
function packedBlocks(variables: Variables, fileName: string): Block[] {
  const valuesOf = (name: string): ArrayLike<number> => numericOf(variables, name)?.values ?? [];
  const [data, starts, ends, rates, unitRows, scales, offsets, ticks, comments] = [
    ...['data', 'datastart', 'dataend', 'samplerate', 'unittextmap'],
    ...['scaleunits', 'scaleoffset', 'tickrate', 'com'],
  ].map(valuesOf);
  const [units, texts] = ['unittext', 'comtext'].map((name) => textsOf(variables.get(name)) ?? []);
  const [count = 0, blocks = 1] = numericOf(variables, 'datastart')?.shape ?? [];
  checkChannelCount(count, fileName);
  // A comment's row holds its channel, block, tick, type and row in comtext.
  const rows = comments.length / 5;
  const commentsByBlock = Map.groupBy(Array.from({ length: rows }).keys(), (row) => comments[rows + row] - 1);
  return Array.from({ length: blocks }, (_, b) => ({
    signals: Array.from({ length: count }, (_, c) => {
      const at = b * count + c;
      if (starts[at] < 1) return undefined;
      const length = ends[at] - starts[at] + 1;
      if (!(Number.isInteger(starts[at]) && Number.isInteger(length) && length > 0 && ends[at] <= data.length))
        throw new InputError(fileName, "LabChart's datastart and dataend do not fit its data. Export it again.");
      const convert = at < scales.length ? (code: number) => (code + (offsets[at] || 0)) * scales[at] : undefined;
      const track = { values: data, offset: starts[at] - 1, length, convert };
      return { track, unit: unitOf(units[unitRows[at] - 1] ?? ''), sampleRateHz: rates[at] };
    }),
    comments: (commentsByBlock.get(b) ?? [])
      .map((row) => ({
        onsetSeconds: comments[2 * rows + row] / ticks[b],
        label: texts[comments[4 * rows + row] - 1] ?? '',
      }))
      .filter(({ onsetSeconds }) => Number.isFinite(onsetSeconds)),
  }));
}

/** The older export has variables of its own for each block, with a row for each channel. */
function separateBlocks(variables: Variables, fileName: string): Block[] {
  const blocks: Block[] = [];
  for (let data; (data = numericOf(variables, `data_block${blocks.length + 1}`));) {
    const { shape, values } = data;
    checkChannelCount(shape[0], fileName);
    const units = textsOf(variables.get(`units_block${blocks.length + 1}`)) ?? [];
    const pace = paceOf(numericOf(variables, `ticktimes_block${blocks.length + 1}`)?.values ?? []);
    const signals = Array.from({ length: shape[0] }, (_, c) => ({
      track: { values, offset: c, stride: shape[0], length: shape[1] },
      unit: unitOf(units.at(c) ?? ''),
      sampleRateHz: pace && rateOf(pace, 's').sampleRateHz,
    }));
    blocks.push({ signals, comments: [] });
  }
  return blocks;
}
