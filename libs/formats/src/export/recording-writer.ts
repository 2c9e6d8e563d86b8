import { csvLine, InputError } from '@sinew/core';
import { fastestRateOf, lengthOf } from '@sinew/signal';
import { writeEdf } from '../edf/edf-writer.js';
import type { ExportedRecording } from './exported-recording.js';
import { shortFloat } from './table-writer.js';

export const RECORDING_FORMATS = ['edf', 'bdf', 'csv'] as const;
export type RecordingFormat = (typeof RECORDING_FORMATS)[number];

const CSV_BATCH_ROWS = 4096;

export function recordingFormatOf(name: string, place: string): RecordingFormat {
  const format = RECORDING_FORMATS.find((known) => known === name.toLowerCase());
  if (!format)
    throw new InputError(place, `a recording is exported as ${RECORDING_FORMATS.join(', ')}, not as "${name}".`);
  return format;
}

/** The bytes of a recording with its labels, a piece at a time. Nothing in them tells who was recorded, or when. */
export function writeRecording(recording: ExportedRecording, format: RecordingFormat): Generator<Uint8Array> {
  return format === 'csv' ? writeCsv(recording) : writeEdf(recording, format);
}

/** Mixed rates get a row of rates under the names, and slower channels fill only the top of their columns. */
function* writeCsv({ acquisition, samples, labels }: ExportedRecording): Generator<Uint8Array> {
  const rate = fastestRateOf(acquisition);
  const hasLabels = labels.length > 0;
  const headings = acquisition.channels.map(({ name, unit }) => (unit ? `${name} [${unit}]` : name));
  yield Buffer.from(csvLine(['time [s]', ...headings, ...(hasLabels ? ['label'] : [])]));
  if (acquisition.channels.some(({ sampleRateHz }) => sampleRateHz !== rate)) {
    yield Buffer.from(csvLine(['', ...acquisition.channels.map(({ sampleRateHz }) => `${sampleRateHz} Hz`)]));
  }
  const rows = lengthOf(samples);
  for (let [start, run] = [0, 0]; start < rows; start += CSV_BATCH_ROWS) {
    let text = '';
    for (let row = start; row < Math.min(rows, start + CSV_BATCH_ROWS); row++) {
      while (run < labels.length && labels[run].end <= row) run++;
      const cells = samples.map((channel) =>
        row >= channel.length ? '' : Number.isFinite(channel[row]) ? shortFloat(channel[row]) : 'NaN',
      );
      const label = run < labels.length && labels[run].start <= row ? labels[run].label : '';
      text += csvLine([Number((row / rate).toFixed(9)), ...cells, ...(hasLabels ? [label] : [])]);
    }
    yield Buffer.from(text);
  }
}
