import { InputError } from '@sinew/core';
import { fastestRateOf, lengthOf } from '@sinew/signal';
import type { ExportedRecording } from '../export/exported-recording.js';
import { LENGTH_MARK, SIGNAL_FIELDS } from './edf-header.js';

const NUMBER_WIDTH = 8;
/** Each record carries an annotation, so very many short ones would swell the file. */
const MAX_SHORT_RECORDS = 100_000;
const BATCH_BYTES = 1 << 20;

type SignalFields = Partial<Record<keyof typeof SIGNAL_FIELDS, string | number>>;

/** Headers are printable ASCII. */
export function asciiOf(text: string): string {
  return text
    .replace(/[µμ]/g, 'u')
    .replaceAll('°', 'deg')
    .normalize('NFKD')
    .replace(/\p{M}/gu, '')
    .replace(/[^ -~]/gu, '_');
}

/**
 * EDF+ or BDF+, with each channel scaled to its own range and the labels as annotations. The formats have no gaps and
 * only whole records, so gaps and padding take the one code below the digital minimum.
 */
export function* writeEdf(
  { path, acquisition, samples, labels }: ExportedRecording,
  format: 'edf' | 'bdf',
): Generator<Uint8Array> {
  const [sampleBytes, top, name] = format === 'edf' ? [2, 2 ** 15 - 1, 'EDF'] : [3, 2 ** 23 - 1, 'BDF'];
  const { channels } = acquisition;
  const rates = channels.map(({ sampleRateHz }) => sampleRateHz);
  const recordSeconds =
    exactRecordSecondsOf(
      rates,
      samples.map(({ length }) => length),
    ) ?? recordSecondsOf(rates, path);
  const perRecord = channels.map(({ sampleRateHz }) => Math.round(sampleRateHz * recordSeconds));
  const records = Math.max(...samples.map(({ length }, c) => Math.ceil(length / perRecord[c])));
  const ranges = samples.map((channel, c) => rangeOf(channel, top, `${path}, ${channels[c].name}`));

  const rate = Math.round(fastestRateOf(acquisition) * recordSeconds) / recordSeconds;
  const seconds = (value: number): string => value.toFixed(7).replace(/\.?0+$/, '');
  const notes = Array.from({ length: records }, (_, r) => `+${seconds(r * recordSeconds)}\x14\x14\0`);
  // MNE marks padding so, and leaves it out of its analyses.
  const padding = { start: lengthOf(samples), end: records * Math.max(...perRecord), label: 'BAD_ACQ_SKIP' };
  for (const { start, end, label } of padding.start < padding.end ? [...labels, padding] : labels) {
    notes[Math.min(records - 1, Math.floor(start / rate / recordSeconds))] +=
      `+${seconds(start / rate)}\x15${seconds((end - start) / rate)}\x14${label}\x14\0`;
  }
  const noteSamples = Math.ceil(notes.reduce((most, note) => Math.max(most, Buffer.byteLength(note)), 0) / sampleBytes);

  const signals: SignalFields[] = [
    ...channels.map(({ name: label, kind, unit }, c) => ({
      label,
      transducer: kind.toUpperCase(),
      unit,
      physicalMin: ranges[c][0],
      physicalMax: ranges[c][1],
      digitalMin: -top,
      digitalMax: top,
      samplesPerRecord: perRecord[c],
      reserved: `${LENGTH_MARK}${samples[c].length}`,
    })),
    {
      label: `${name} Annotations`,
      physicalMin: -1,
      physicalMax: 1,
      digitalMin: -top - 1,
      digitalMax: top,
      samplesPerRecord: noteSamples,
    },
  ];
  const field = (value: string | number | undefined, width: number): string =>
    asciiOf(String(value ?? ''))
      .slice(0, width)
      .padEnd(width);
  const header = [
    format === 'edf' ? '0       ' : '\xffBIOSEMI',
    field('X X X X', 80),
    field('Startdate X X X Sinew', 80),
    '01.01.8500.00.00',
    field(256 * (signals.length + 1), 8),
    field(`${name}+C`, 44),
    field(records, 8),
    field(recordSeconds, 8),
    field(signals.length, 4),
    ...Object.entries(SIGNAL_FIELDS).flatMap(([key, width]) =>
      signals.map((signal) => field(signal[key as keyof SignalFields], width)),
    ),
  ];
  yield Buffer.from(header.join(''), 'latin1');

  const recordBytes = sampleBytes * perRecord.reduce((sum, count) => sum + count, noteSamples);
  const step = Math.ceil(BATCH_BYTES / recordBytes);
  for (let first = 0; first < records; first += step) {
    const bytes = Buffer.alloc(Math.min(step, records - first) * recordBytes);
    for (let [r, at] = [first, 0]; at < bytes.length; r++, at += noteSamples * sampleBytes) {
      for (const [c, channel] of samples.entries()) {
        const [low, high] = ranges[c];
        for (let i = r * perRecord[c]; i < (r + 1) * perRecord[c]; i++) {
          const isThere = i < channel.length && Number.isFinite(channel[i]);
          const code = isThere ? Math.round(((channel[i] - low) / (high - low)) * 2 * top) - top : -top - 1;
          for (let shift = 0; shift < 8 * sampleBytes; shift += 8) bytes[at++] = code >> shift;
        }
      }
      bytes.write(notes[r], at);
    }
    yield bytes;
  }
}

/** The longest duration, up to a second, whose records hold every channel with no padding. */
function exactRecordSecondsOf(rates: readonly number[], lengths: readonly number[]): number | undefined {
  for (let samples = Math.floor(rates[0]); samples >= Math.max(1, lengths[0] / MAX_SHORT_RECORDS); samples--) {
    const [records, seconds] = [lengths[0] / samples, Number((samples / rates[0]).toFixed(NUMBER_WIDTH - 2))];
    const fits = (rate: number, c: number): boolean =>
      lengths[c] % records === 0 && Math.abs(lengths[c] / records / seconds / rate - 1) < 1e-9;
    if (Number.isInteger(records) && rates.every(fits)) return seconds;
  }
  return undefined;
}

/** A duration of eight characters in which every channel takes a whole number of samples. */
function recordSecondsOf(rates: readonly number[], place: string): number {
  const distinct = [...new Set(rates)];
  const errorOf = (seconds: number): number =>
    Math.max(...distinct.map((rate) => Math.abs(Math.round(rate * seconds) / (rate * seconds) - 1)));
  const slowest = Math.min(...distinct);
  let best = 1;
  for (
    let samples = Math.ceil(slowest / 10);
    errorOf(best) > 1e-6 && samples <= Math.max(100, 10 * slowest);
    samples++
  ) {
    const seconds = Number((samples / slowest).toPrecision(6));
    if (String(seconds).length <= NUMBER_WIDTH && errorOf(seconds) < errorOf(best)) best = seconds;
  }
  if (errorOf(best) > 1e-4)
    throw new InputError(place, `rates of ${distinct.join(' and ')} Hz fit no EDF record. Export it as CSV.`);
  return best;
}

/** Limits of eight characters that hold the samples. Whole numbers that fit the codes stay exact. */
function rangeOf(channel: Float32Array, top: number, place: string): [number, number] {
  let [low, high, isWhole] = [Infinity, -Infinity, true];
  for (const value of channel) {
    if (!Number.isFinite(value)) continue;
    low = Math.min(low, value);
    high = Math.max(high, value);
    isWhole &&= Number.isInteger(value);
  }
  if (isWhole && low >= -top && high <= top) return [-top, top];
  const outward = (value: number, round: (value: number) => number): number => {
    const fitting = [5, 4, 3, 2, 1, 0]
      .map((digits) => round(value * 10 ** digits) / 10 ** digits)
      .find((limit) => String(limit).length <= NUMBER_WIDTH);
    if (fitting === undefined)
      throw new InputError(place, `${value} is too large for an EDF header. Export it as CSV.`);
    return fitting;
  };
  return [outward(low, Math.floor), outward(high, (value) => Math.floor(value) + 1)];
}
