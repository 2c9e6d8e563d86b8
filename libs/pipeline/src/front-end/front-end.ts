import { type Column, type Matrix, sliceRows, stackRows } from '@sinew/core';
import { FeatureExtractor } from '@sinew/features';
import type { Treater, Verdict } from '@sinew/quality';
import {
  type Acquisition,
  ArrayPool,
  chainFilters,
  commonRateOf,
  FEWEST_SAMPLES,
  GapBridge,
  type Signal,
  type SignalOperator,
  type Stretch,
  type WindowGrid,
  type WindowShape,
  windowShapeOf,
  windowsWithin,
} from '@sinew/signal';
import { SignalBuffer } from './signal-buffer.js';
import type { FrontEndSpec } from '../model/spec.js';
import { Treating } from './treatment.js';

/** Windows as rows. */
export interface FeatureRows {
  /** The first sample of each window, at the front end's rate. */
  readonly starts: readonly number[];
  readonly length: number;
  readonly values: Matrix;
  /** Under a treatment: for each window, its verdict on each channel. */
  readonly verdicts?: readonly (readonly Verdict[])[];
}

/** The steps from samples to features for one recording or stream. Training and live prediction both run this. */
export class FrontEnd {
  readonly columns: readonly Column[];
  /** The rate after the filters, at which windows are counted. */
  readonly sampleRateHz: number;
  /** Missing where each segment is one window. */
  readonly window?: WindowShape;

  private readonly bridge = new GapBridge();
  private readonly treating?: Treating;
  private readonly filters: SignalOperator;
  private readonly extractor: FeatureExtractor;
  private readonly buffer = new SignalBuffer();
  private readonly pool = new ArrayPool();
  private readonly received: number[];
  private gaps: Stretch[] = [];

  constructor(
    spec: FrontEndSpec,
    private readonly input: Acquisition,
    treater?: Treater,
  ) {
    this.filters = chainFilters(spec.filters, input);
    this.sampleRateHz = commonRateOf(this.filters.output, 'window');
    this.window = spec.window === 'segment' ? undefined : windowShapeOf(spec.window, this.sampleRateHz);
    this.extractor = new FeatureExtractor(spec.features, this.filters.output, this.window?.length);
    this.treating = treater && new Treating(treater, this.sampleRateHz / input.channels[0].sampleRateHz);
    this.columns = this.extractor.columns;
    this.received = input.channels.map(() => 0);
  }

  /** How many samples have come out of the filters. */
  get end(): number {
    return this.buffer.end;
  }

  push(chunk: Signal): void {
    const { signal, gaps } = this.bridge.process(chunk);
    for (let c = 0; c < gaps.length; c++) {
      for (const { start, end } of gaps[c]) {
        const scale = this.sampleRateHz / this.input.channels[c].sampleRateHz;
        this.gaps.push({
          start: Math.floor((this.received[c] + start) * scale),
          end: Math.ceil((this.received[c] + end) * scale),
        });
      }
      this.received[c] += chunk[c].length;
    }
    const filtered = this.filters.process(this.treating?.process(signal) ?? signal, this.pool);
    this.buffer.append(this.extractor.expand(filtered, this.pool));
    this.pool.clear();
  }

  /** The whole windows of a stretch. */
  windowsOf(start: number, end: number): WindowGrid {
    const length = end - start;
    return this.window
      ? windowsWithin(start, end, this.window)
      : { start, length, step: Math.max(1, length), count: Number(length >= FEWEST_SAMPLES) };
  }

  /** Says that no window will start before this sample. */
  release(sample: number): void {
    this.buffer.release(sample);
    this.treating?.release(sample);
    if (this.gaps.length > 0) this.gaps = this.gaps.filter(({ end }) => end > sample);
  }

  /** The rows of those of the windows that touch no gap. `room`, where it is given, saves making an array for them. */
  extract(grid: WindowGrid, room?: Float32Array): FeatureRows {
    const rows = this.wholeRows(grid, room);
    return this.treating
      ? { ...rows, verdicts: this.treating.verdictsAt(rows.starts.map((start) => start + grid.length)) }
      : rows;
  }

  private wholeRows({ start: first, length, step, count }: WindowGrid, room?: Float32Array): FeatureRows {
    const buffered = { start: first - this.buffer.origin, length, step, count };
    const values = this.extractor.extract(this.buffer.channels, buffered, room);
    const starts: number[] = [];
    for (let row = 0; row < count; row++) starts.push(first + row * step);
    if (this.gaps.length === 0) return { starts, length, values };

    const isSpoiled = new Uint8Array(count);
    const windowsBefore = (sample: number): number => Math.max(0, Math.ceil((sample - first) / step));
    for (const { start, end } of this.gaps) isSpoiled.fill(1, windowsBefore(start - length + 1), windowsBefore(end));
    const kept = [...starts.keys()].filter((row) => !isSpoiled[row]);
    const rows = kept.map((row) => sliceRows(values, row, row + 1));
    return { starts: kept.map((row) => starts[row]), length, values: stackRows(rows, values.columns) };
  }
}
