import { InputError, listOf } from '@sinew/core';
import type { Signal } from '@sinew/signal';
import { numberedChannels } from '../reading/binary.js';
import { withColumnRoles } from '../columns/columns.js';
import { LABEL } from '../delimited/patterns.js';
import { TIME } from '../delimited/table.js';
import { checkChannelCount, CHUNK_VALUES } from '../reading/limits.js';
import { type OpenRecording, type ReadHints, recordingOf } from '../reading/reader.js';
import { cleanText } from '../reading/text.js';
import { paceOf, rateOf } from '../columns/time-stamps.js';
import { type MatNumeric, type MatValue, type MatVariables, samplesOf } from './mat-value.js';

/** A shorter array is not taken for a recording unless it is named. */
const MIN_SAMPLES = 32;
const MAX_LISTED = 2000;
const HEAD_SAMPLES = 2000;
const RATE = /(?:^|\.)(?:fs|sf|srate|fsamp|freq(?:uency)?|sampl(?:e|ing)_?(?:rate|freq(?:uency)?))(?:_?hz)?$/i;

const fieldOf = (path: string): string => path.slice(path.lastIndexOf('.') + 1);

/** The matrix that `variable` names or, where only one could be a recording, that one. Its longer side is time. */
export function openVariable(variables: MatVariables, fileName: string, hints: ReadHints): OpenRecording {
  const numerics = new Map(numericsOf({ type: 'struct', fields: variables }, '').take(MAX_LISTED));
  const long = [...numerics]
    .filter(([, { shape }]) => Math.max(...shape) >= MIN_SAMPLES)
    .filter(([key]) => key !== hints.labelColumn && !TIME.test(fieldOf(key)) && !LABEL.test(fieldOf(key)))
    .map(([name]) => name);
  const likely = long.length > 1 ? long.filter((name) => /(?:^|\.)s?emg(?:_?data)?$/i.test(name)) : long;
  const name = hints.variable ?? (likely.length === 1 ? likely[0] : undefined);
  const matrix = numerics.get(name ?? '');
  if (name === undefined || !matrix) {
    const held =
      listOf(
        [...variables].map(([key, value]) => `${cleanText(key)} (${describe(value)})`),
        30,
      ) || 'none';
    const problem =
      name !== undefined
        ? `no array of numbers is named "${name}".`
        : long.length > 0
          ? 'several arrays could be the recording.'
          : 'holds no recording.';
    const cure =
      long.length > 0
        ? ` Name one of ${listOf(long.map(cleanText))} with variable in dataset.yaml, or --variable.`
        : '';
    throw new InputError(fileName, `${problem} Its variables: ${held}.${cure}`);
  }
  if (matrix.shape.length > 2) {
    throw new InputError(
      `${fileName}, ${name}`,
      `is ${matrix.shape.join('×')}. Save each trial as samples by channels.`,
    );
  }

  const scope = name.slice(0, name.lastIndexOf('.') + 1);
  const rates = [...numerics].filter(([key, { shape }]) => RATE.test(key) && shape.every((size) => size === 1));
  const rate =
    rates.find(([key]) => key.slice(0, key.lastIndexOf('.') + 1) === scope) ??
    (rates.length === 1 ? rates[0] : undefined);
  const channels = Math.min(...matrix.shape);
  checkChannelCount(channels, fileName);
  const notes =
    hints.variable === undefined && long.length > 1 ? [`Only the variable ${cleanText(name)} is read.`] : [];
  const samples = Math.max(...matrix.shape);
  const vectors = [...numerics].filter(([, { shape }]) => shape.includes(samples) && Math.min(...shape) === 1);
  const time = vectors.find(([key]) => key.startsWith(scope) && TIME.test(key.slice(scope.length)))?.[1].values;
  const pace =
    !rate && time ? paceOf(Array.from({ length: Math.min(samples, HEAD_SAMPLES) }, (_, at) => time[at])) : undefined;
  const timed = pace && rateOf(pace, hints.timeUnit ?? '', hints.sampleRateHz);
  if (timed?.warning) notes.push(timed.warning);
  const described = numberedChannels(channels, rate?.[1].values[0] ?? timed?.sampleRateHz);

  // Labels in a variable of their own join the matrix as its last column.
  const labels = vectors.find(([key]) => key === hints.labelColumn)?.[1].values;
  const unused = labels ? undefined : vectors.find(([key]) => LABEL.test(fieldOf(key)))?.[0];
  if (unused) notes.push(`If the variable ${unused} holds labels, give it as labelColumn.`);
  if (labels) described.push({ ...described[0], name: String(hints.labelColumn) });
  const loaded = { ...matrix };
  const [first] = chunksOf(loaded, labels, HEAD_SAMPLES);
  return withColumnRoles(recordingOf('mat', described, chunksOf(loaded, labels), notes), fileName, hints, first);
}

/** Every array of numbers in a value, by its path as MATLAB writes it. */
function* numericsOf(value: MatValue, path: string): Generator<[string, MatNumeric]> {
  if (value.type === 'numeric') yield [path, value];
  else if (value.type === 'struct') {
    for (const [name, field] of value.fields) yield* numericsOf(field, path ? `${path}.${name}` : name);
  } else if (value.type === 'cell' || value.type === 'structs') {
    const [open, close] = value.type === 'cell' ? '{}' : '()';
    for (const [at, item] of value.items.entries()) yield* numericsOf(item, `${path}${open}${at + 1}${close}`);
  }
}

/** Shapes and types only, as text may name the patient. */
function describe(value: MatValue): string {
  return value.type === 'numeric' ? value.shape.join('×') : value.type;
}

function* chunksOf(
  { shape: [rows, columns], values }: MatNumeric,
  labels?: ArrayLike<number>,
  mostSamples = Infinity,
): Generator<Signal> {
  const [samples, channels, sampleStride, channelStride] =
    rows >= columns ? [rows, columns, 1, rows] : [columns, rows, rows, 1];
  const step = Math.min(mostSamples, Math.ceil(CHUNK_VALUES / channels));
  for (let start = 0; start < samples; start += step) {
    const chunk = Array.from({ length: channels }, (_, c) => {
      const channel = new Float32Array(Math.min(step, samples - start));
      for (let i = 0; i < channel.length; i++) channel[i] = values[c * channelStride + (start + i) * sampleStride];
      return channel;
    });
    yield labels ? [...chunk, samplesOf(labels, start, chunk[0].length)] : chunk;
  }
}
