import { spanOf, type WindowBatch } from './batch.js';
import { Kernel, type Scratch } from '../kernel.js';

type RunRoutine =
  'windowSums' | 'countSteps' | 'countTemplates' | 'burg' | 'pairDistances' | 'shape' | 'logSums' | 'likeness';
type SeriesRoutine = 'sortWindows' | 'powerSpectra' | 'waveletTransform';
type Exports = Record<
  RunRoutine | SeriesRoutine | 'interleave' | 'deinterleave' | 'covariances' | 'logarithms',
  (...addressesAndCounts: number[]) => void
>;

const kernel = new Kernel<Exports>('windows');

/** The batch whose samples lie at the start of the kernel's memory, so that its next routine need not copy them again. */
const loaded = { serial: 0, channels: 0 };

/** The batch's samples in the kernel's memory: each four channels as a series of vectors, `groupBytes` after the last. */
export class Lanes {
  readonly groupBytes: number;
  private readonly address: number;
  private readonly planes: number;

  constructor(
    readonly exports: Exports,
    readonly scratch: Scratch,
    private readonly batch: WindowBatch,
  ) {
    this.groupBytes = 64 * Math.ceil(spanOf(batch.grid) / 4);
    this.address = scratch.reserve((this.groupBytes * batch.width) / 4);
    this.planes = scratch.reserve(this.groupBytes);
    if (loaded.serial !== batch.serial) loaded.channels = 0;
    loaded.serial = batch.serial;
  }

  /** The address of the four channels from `first` on. They are copied in at the last moment, so as to be in cache. */
  load(first: number): number {
    const { batch, planes, groupBytes } = this;
    const { channels, grid } = batch;
    const [end, plane] = [grid.start + spanOf(grid), groupBytes / 4];
    for (; loaded.channels <= first; loaded.channels += 4) {
      const lanes = Math.min(4, channels.length - loaded.channels);
      for (let lane = 0; lane < lanes; lane++)
        this.scratch.write(planes + lane * plane, channels[loaded.channels + lane].subarray(grid.start, end));
      const last = planes + (lanes - 1) * plane;
      const out = this.address + loaded.channels * plane;
      this.exports.interleave(
        planes,
        Math.min(planes + plane, last),
        Math.min(planes + 2 * plane, last),
        last,
        end - grid.start,
        out,
      );
    }
    return this.address + first * plane;
  }
}

export function withLanes<Result>(batch: WindowBatch, work: (lanes: Lanes) => Result): Result {
  return kernel.run((exports, scratch) => work(new Lanes(exports, scratch, batch)));
}

/** What a routine needs besides its windows. */
interface Needs {
  /** Leads its working memory. */
  readonly table?: Float32Array | Int32Array;
  /** Its working memory after the table. */
  readonly workBytes?: number;
  /** Its last arguments. */
  readonly more?: readonly number[];
}

const NO_MORE: readonly number[] = [];

function reserveWork(scratch: Scratch, { table, workBytes = 0 }: Needs): number {
  if (!table) return scratch.reserve(workBytes);
  const work = scratch.put(table);
  scratch.reserve(workBytes);
  return work;
}

/** Runs a routine on each four channels, and gives `runs` runs end to end. The first begins as `input`, where there is one. */
export function runsOf(
  batch: WindowBatch,
  routine: RunRoutine,
  runs: number,
  needs: Needs & { readonly input?: Float32Array },
): Float32Array {
  return withLanes(batch, (lanes) => {
    const { exports, scratch } = lanes;
    const { length, step, count } = batch.grid;
    const { input, more = NO_MORE } = needs;
    const out = scratch.reserve(4 * runs * batch.size);
    const work = reserveWork(scratch, needs);
    if (input) scratch.write(out, input);
    for (let first = 0; first < batch.channels.length; first += 4)
      exports[routine](
        lanes.load(first),
        length,
        step,
        count,
        out + 4 * first,
        4 * batch.width,
        4 * batch.size,
        work,
        ...more,
      );
    const values = batch.pool.take(runs * batch.size);
    values.set(scratch.floats(out, values.length));
    return values;
  });
}

/** Runs a routine that writes `ofWindow` values for each window, and gives each channel's. */
export function seriesOf(batch: WindowBatch, routine: SeriesRoutine, ofWindow: number, needs: Needs): Float32Array[] {
  return withLanes(batch, (lanes) => {
    const { exports, scratch } = lanes;
    const { length, step, count } = batch.grid;
    const plane = 16 * Math.ceil((count * ofWindow) / 4);
    const [out, planes, work] = [scratch.reserve(4 * plane), scratch.reserve(4 * plane), reserveWork(scratch, needs)];
    return batch.channels.map((_, c) => {
      if (c % 4 === 0) {
        exports[routine](lanes.load(c), length, step, count, out, work, ...(needs.more ?? NO_MORE));
        exports.deinterleave(out, count * ofWindow, planes, plane);
      }
      const series = batch.pool.take(count * ofWindow);
      series.set(scratch.floats(planes + (c % 4) * plane, series.length));
      return series;
    });
  });
}
