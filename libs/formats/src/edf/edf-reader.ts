import { InputError, listOf } from '@sinew/core';
import { type NumberArray, numbersOf } from '../reading/binary.js';
import { writeGap } from '../columns/gap-filler.js';
import { runsOfEvents, type TimedEvent } from '../columns/label-runs.js';
import { CHUNK_VALUES, LIMITS } from '../reading/limits.js';
import type { Findings, Reader, SampleSink } from '../reading/reader.js';
import type { ByteSource } from '../reading/source.js';
import { cleanText, decodeText } from '../reading/text.js';
import { kindOf, unitOf } from '../columns/units.js';
import { type EdfHeader, type EdfSignal, readEdfHeader } from './edf-header.js';

export const edfReader: Reader = {
  name: 'edf',
  detects(head) {
    const top = head.toString('latin1', 0, 256);
    // A table padded with spaces may begin like an EDF file, but has a line end soon after.
    return top.startsWith('\xffBIOSEMI') || (top.startsWith('0       ') && !/[\r\n]/.test(top));
  },
  open(source, { dropIncompleteRows }) {
    const header = readEdfHeader(source);
    const signals = header.signals.filter(({ isAnnotations }) => !isAnnotations);
    if (signals.length === 0) throw new InputError(source.name, 'holds annotations, but no signal.');
    const held = (source.size - header.headerBytes) / (header.recordSamples * header.sampleBytes);
    const warnings: string[] = [];
    if (held < header.records || (header.records < 0 && !Number.isInteger(held))) {
      const problem = `ends after ${Math.floor(held)} whole records${header.records < 0 ? '' : ` of ${header.records}`}`;
      const cure = 'It looks cut off: copy it again, or give dropIncompleteRows: true in dataset.yaml.';
      if (!dropIncompleteRows) throw new InputError(source.name, `the file ${problem}. ${cure}`);
      warnings.push(`The file ${problem}.`);
    } else if (header.records > 0 && held > header.records) {
      warnings.push(`The bytes after the ${header.records} records that the header states are passed over.`);
    }
    const records = Math.floor(header.records > 0 ? Math.min(held, header.records) : held);
    const rangeless = signals.flatMap(({ gain }, s) => (gain === 0 ? [s + 1] : []));
    if (rangeless.length > 0)
      warnings.push(
        `The header gives these signals no physical range, so they are constant: ${listOf(rangeless.map(String))}.`,
      );

    return {
      format: header.format,
      channels: signals.map(({ label, transducer, unit, samplesPerRecord }) => ({
        name: label,
        unit: unitOf(unit),
        kind: kindOf(transducer) ?? kindOf(label),
        sampleRateHz: Number((samplesPerRecord / header.recordSeconds).toPrecision(12)),
      })),
      async decode(sink) {
        const found = await decodeRecords(source, { ...header, records }, signals, sink);
        return { ...found, warnings: [...warnings, ...found.warnings] };
      },
    };
  },
};

async function decodeRecords(
  source: ByteSource,
  header: EdfHeader,
  signals: readonly EdfSignal[],
  sink: SampleSink,
): Promise<Findings> {
  const { records, recordSamples, recordSeconds, sampleBytes, headerBytes, isDiscontinuous } = header;
  const recordBytes = recordSamples * sampleBytes;
  const notes = header.signals.filter(({ isAnnotations }) => isAnnotations);
  const rates = signals.map(({ samplesPerRecord }) => samplesPerRecord / recordSeconds);
  const fastest = rates.indexOf(Math.max(...rates));
  const counts = signals.map(() => 0);
  const events: TimedEvent[] = [];
  const step = isDiscontinuous ? 1 : Math.ceil(CHUNK_VALUES / recordSamples);
  let origin: number | undefined;
  let [pauses, filled] = [0, 0];

  for (let first = 0; first < records; first += step) {
    const count = Math.min(step, records - first);
    const bytes = source.read(headerBytes + first * recordBytes, count * recordBytes);
    const lists = Array.from({ length: notes.length > 0 ? count : 0 }, (_, r) =>
      notes.flatMap(({ start, samplesPerRecord }) => {
        const at = r * recordBytes + start * sampleBytes;
        return annotationsOf(bytes.subarray(at, at + samplesPerRecord * sampleBytes));
      }),
    ).flat();
    // A record's first annotation is empty, and tells when the record starts.
    const onset = lists.at(0)?.onsetSeconds ?? 0;
    origin ??= onset;
    for (const event of lists) {
      // MNE marks rejected stretches so.
      if (event.label !== '' && !/^BAD_/.test(event.label))
        events.push({ ...event, onsetSeconds: event.onsetSeconds - origin });
    }
    if (events.length > LIMITS.labelRuns)
      throw new InputError(source.name, `holds over ${LIMITS.labelRuns} annotations.`);

    const elapsed = onset - origin;
    const missing = rates.map((rate, c) => (isDiscontinuous ? Math.max(0, Math.round(elapsed * rate) - counts[c]) : 0));
    if (missing[fastest] > 0) {
      pauses++;
      filled = await writeGap(sink, missing, filled, source.name);
      missing.forEach((samples, c) => (counts[c] += samples));
    }
    const codes = numbersOf(bytes, { type: sampleBytes === 2 ? 'int16' : 'int24' });
    const chunk = signals.map((signal, c) => {
      const samples = scaled(codes, signal, recordSamples, -(2 ** (8 * sampleBytes - 1)));
      return samples.subarray(0, Math.max(0, (signal.markedLength ?? Infinity) - counts[c]));
    });
    chunk.forEach((samples, c) => (counts[c] += samples.length));
    await sink(chunk);
  }
  const { labels, warnings } = runsOfEvents(events, rates[fastest], counts[fastest]);
  return {
    labels,
    warnings: pauses > 0 ? [`Pauses in the recording, marked as gaps: ${pauses}.`, ...warnings] : warnings,
  };
}

function scaled(codes: NumberArray, signal: EdfSignal, recordSamples: number, lowestCode: number): Float32Array {
  const { start, samplesPerRecord, gain, offset } = signal;
  const gapCode = signal.markedLength === undefined ? lowestCode - 1 : lowestCode;
  const samples = new Float32Array((codes.length / recordSamples) * samplesPerRecord);
  for (let from = start, to = 0; to < samples.length; from += recordSamples) {
    for (let at = from; at < from + samplesPerRecord; at++)
      samples[to++] = codes[at] === gapCode ? NaN : codes[at] * gain + offset;
  }
  return samples;
}

/** Time-stamped annotation lists: `+onset`, then 0x15 and a duration, then texts each closed by 0x14, then 0. */
function annotationsOf(bytes: Buffer): TimedEvent[] {
  const used = bytes.subarray(0, bytes.findLastIndex((byte) => byte !== 0) + 1);
  return decodeText(used)
    .split('\0')
    .flatMap((list) => {
      const [stamp, ...texts] = list.split('\x14');
      const [onsetSeconds, durationSeconds = 0] = stamp.split('\x15').map(Number);
      if (!/^[+-]/.test(stamp) || !Number.isFinite(onsetSeconds + durationSeconds)) return [];
      return texts.map((text) => ({ onsetSeconds, durationSeconds, label: cleanText(text) }));
    });
}
