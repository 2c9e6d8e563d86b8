import { InputError } from '@sinew/core';
import { isSameRate, joinSignals, lengthOf, type Signal, sliceSignal } from '@sinew/signal';
import { findClocks } from '../columns/clocks.js';
import { writeGap } from '../columns/gap-filler.js';
import { LabelRuns } from '../columns/label-runs.js';
import { checkChannelCount, LIMITS } from '../reading/limits.js';
import type { Findings, OpenRecording, ReadHints, SampleSink } from '../reading/reader.js';
import type { ByteSource } from '../reading/source.js';
import { GUESSED_ENCODING_WARNING } from '../reading/text.js';
import { type Pace, paceOf, rateOf, StampWatch } from '../columns/time-stamps.js';
import { looksWide } from './channels-in-rows.js';
import type { Probe } from './probe.js';
import { RowScanner, type Rows } from './row-scanner.js';
import type { Table } from './table.js';

interface TextFile {
  readonly source: ByteSource;
  readonly probe: Probe;
  readonly table: Table;
  readonly hints: ReadHints;
}

/** Opens a text file whose columns have their roles. Every text format ends here. */
export function openTable(format: string, file: TextFile): OpenRecording {
  const { source, probe, table, hints } = file;
  checkChannelCount(table.channels.length, source.name);
  const warnings = [...table.warnings];
  // The first block is read once, here, as the rate may have to come from its stamps.
  const scanner = new RowScanner(probe, table, source.name, hints);
  const first = [...scanner.scan(probe.block, probe.dataOffset)];
  const rows = first.reduce((sum, { samples }) => sum + lengthOf(samples), 0);
  if (source.size < LIMITS.lineBytes && !hints.axes && looksWide(rows, table.channels.length)) {
    const problem = `has ${rows} rows of ${table.channels.length} columns, so each row looks like a channel.`;
    const cure = 'If it is, give axes: [channel, sample] in dataset.yaml, or axes: [trial, sample] if it is a trial.';
    throw new InputError(source.name, `${problem} ${cure}`);
  }
  const reduced = withoutClocks(table, first, hints);
  if (reduced) return openTable(format, { ...file, table: reduced });
  const pace = table.time && !table.isRagged ? paceOf(stampsOf(first)) : undefined;
  const stated = table.channels[0].sampleRateHz;
  const timed = pace && rateOf(pace, hints.timeUnit ?? table.time?.unit ?? '', stated ?? hints.sampleRateHz);
  if (timed?.warning && stated === undefined) warnings.push(timed.warning);
  if (timed && stated !== undefined && !isSameRate(timed.sampleRateHz, stated)) {
    const problem = `its header states ${stated} Hz, but its time column runs at ${timed.sampleRateHz} Hz.`;
    throw new InputError(source.name, `${problem} Give timeColumn: false in dataset.yaml to trust the header.`);
  }

  function* allRows(): Generator<Rows> {
    yield* first.splice(0);
    for (const block of probe.laterBlocks) yield* scanner.scan(block, 0);
  }
  return {
    format,
    channels: table.channels.map((channel) => ({
      ...channel,
      column: channel.column + 1,
      sampleRateHz: channel.sampleRateHz ?? timed?.sampleRateHz,
    })),
    timeColumn: timed && table.time && table.references?.[table.time.column],
    labelColumn: table.labelColumn === undefined ? undefined : table.references?.[table.labelColumn],
    async decode(sink) {
      const found = await deliver(allRows(), file, sink, pace && timed && { pace, ...timed });
      return {
        ...found,
        warnings: [
          ...warnings,
          ...scanner.warnings,
          ...found.warnings,
          ...(probe.hasGuessed() ? [GUESSED_ENCODING_WARNING] : []),
        ],
      };
    },
  };
}

/** The table without the clocks and counters that its first rows show, if they show any. */
function withoutClocks(table: Table, first: readonly Rows[], hints: ReadHints): Table | undefined {
  if (!table.references || table.isRagged) return undefined;
  const channels = table.channels.map((channel) => ({ ...channel, column: channel.column + 1 }));
  const chunks = first.map(({ samples }) => samples);
  const { places, time, warnings } = findClocks(
    channels,
    chunks.length === 1 ? chunks[0] : joinSignals(chunks, channels.length),
    hints,
    !table.time,
  );
  if (places.length === 0) return undefined;
  return {
    ...table,
    channels: table.channels.filter((_, c) => !places.includes(c)),
    time: time === undefined ? table.time : { column: table.channels[time].column, unit: '' },
    warnings: [...table.warnings, ...warnings],
  };
}

function stampsOf(batches: readonly Rows[]): Float64Array {
  const bytes = Buffer.concat(batches.map(({ stamps }) => new Uint8Array(stamps.buffer, 0, stamps.byteLength)));
  return new Float64Array(new Uint8Array(bytes).buffer);
}

async function deliver(
  batches: Iterable<Rows>,
  { source, table, hints }: TextFile,
  sink: SampleSink,
  clock?: { pace: Pace; sampleRateHz: number },
): Promise<Findings> {
  const labels = new LabelRuns(source.name);
  const watch = clock && new StampWatch(clock.pace);
  const counter = table.counter && new CounterWatch(table.counter.modulus);
  const trim = table.isRagged ? trailingGapTrimmer(table.channels.length) : (chunk: Signal) => chunk;
  let filled = 0;

  for (const rows of batches) {
    const count = lengthOf(rows.samples);
    counter?.add(rows.stamps);
    const gaps = watch?.add(rows.stamps) ?? [];
    let start = 0;
    for (const { row: end, missing } of [...(hints.fillTimeGaps ? gaps : []), { row: count, missing: 0 }]) {
      rows.labels.forEach(({ row, label }, at) => {
        labels.add(label, Math.max(0, Math.min(end, rows.labels.at(at + 1)?.row ?? count) - Math.max(start, row)));
      });
      await sink(trim(sliceSignal(rows.samples, start, end)));
      filled = await writeGap(
        sink,
        table.channels.map(() => missing),
        filled,
        source.name,
      );
      labels.add('', missing);
      start = end;
    }
  }
  const timeWarnings = clock && watch?.warnings(clock.sampleRateHz, hints.fillTimeGaps ?? false);
  return { labels: labels.runs, warnings: [...(timeWarnings ?? []), ...(counter?.warnings ?? [])] };
}

/** Holds back each channel's empty cells until a value follows them, so that a short column ends where it ends. */
function trailingGapTrimmer(channels: number): (chunk: Signal) => Signal {
  const held = Array<number>(channels).fill(0);
  return (chunk) =>
    chunk.map((samples, c) => {
      const end = samples.findLastIndex((value) => !Number.isNaN(value)) + 1;
      const kept = new Float32Array(end > 0 ? held[c] + end : 0).fill(NaN);
      if (end > 0) kept.set(samples.subarray(0, end), held[c]);
      held[c] = (end > 0 ? 0 : held[c]) + samples.length - end;
      return kept;
    });
}

class CounterWatch {
  private previous = NaN;
  private skips = 0;

  constructor(private readonly modulus: number) {}

  get warnings(): string[] {
    return this.skips > 0 ? [`Skips in the sample counter, where packets were lost: ${this.skips}.`] : [];
  }

  add(counts: Float64Array): void {
    for (const count of counts) {
      if ((count - this.previous + this.modulus) % this.modulus > 1) this.skips++;
      this.previous = count;
    }
  }
}
