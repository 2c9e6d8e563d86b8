import { type Column, createMatrix, decodeContainer, encodeContainer, type Matrix, sliceRows } from '@sinew/core';
import type { Treater, Verdict } from '@sinew/quality';
import { fastestRateOf, lengthOf, type Recording, type Segment, toMilliseconds } from '@sinew/signal';
import { FrontEnd } from './front-end.js';
import { type FrontEndSpec, stepThatLooksAhead } from '../model/spec.js';

/** The windows of one recording, segment after segment. It holds no labels. */
export interface FeatureTable {
  readonly columns: readonly Column[];
  readonly values: Matrix;
  /** Segment `s` has the rows from `firstRows[s]` up to `firstRows[s + 1]`. */
  readonly firstRows: Int32Array;
  readonly startsMs: Float64Array;
  readonly endsMs: Float64Array;
  /** For each row, under a treatment. Such a table is made inside a fold, and never stored. */
  readonly verdicts?: readonly (readonly Verdict[])[];
}

export const FEATURE_TABLE_FORMAT = { kind: 'feature table', version: 1 } as const;

/** A recording passes through the filters in chunks of this many samples, so that only the table grows with its length. */
const CHUNK_SAMPLES = 16_384;

/** `segments` are in order of their starts. */
export function tabulate(
  spec: FrontEndSpec,
  { acquisition, samples }: Pick<Recording, 'acquisition' | 'samples'>,
  segments: readonly Pick<Segment, 'start' | 'end'>[],
  treater?: Treater,
): FeatureTable {
  const frontEnd = new FrontEnd(spec, acquisition, treater);
  const { columns, sampleRateHz, window } = frontEnd;
  const [length, fastestHz] = [lengthOf(samples), fastestRateOf(acquisition)];
  const chunk = stepThatLooksAhead(spec) ? length : CHUNK_SAMPLES;
  let fed = 0;
  const feedUntil = (sample: number): void => {
    for (; frontEnd.end < sample && fed < length; fed += chunk) {
      const at = (c: number, position: number): number =>
        Math.round(position * (acquisition.channels[c].sampleRateHz / fastestHz));
      frontEnd.push(
        samples.map((channel, c) =>
          channel.subarray(at(c, fed), fed + chunk < length ? at(c, fed + chunk) : undefined),
        ),
      );
    }
  };

  const stretches = segments.map(({ start, end }) =>
    [start, end].map((sample) => Math.round(sample * (sampleRateHz / fastestHz))),
  );
  const most = stretches.reduce((rows, [start, end]) => rows + frontEnd.windowsOf(start, end).count, 0);
  const [values, firstRows] = [createMatrix(most, columns.length), new Int32Array(segments.length + 1)];
  const [startsMs, endsMs] = [new Float64Array(most), new Float64Array(most)];
  const verdicts: (readonly Verdict[])[] = [];
  let row = 0;
  stretches.forEach(([start, end], s) => {
    for (let next = start, isMore = true; isMore;) {
      frontEnd.release(Math.min(next, stretches.at(s + 1)?.[0] ?? next));
      feedUntil(window ? Math.min(end, next + window.length) : end);
      const grid = frontEnd.windowsOf(next, Math.min(end, frontEnd.end));
      const rows = frontEnd.extract(grid, values.data.subarray(row * columns.length));
      if (rows.starts.length < grid.count) values.data.set(rows.values.data, row * columns.length);
      for (const verdict of rows.verdicts ?? []) verdicts.push(verdict);
      for (const first of rows.starts) {
        startsMs[row] = toMilliseconds(first, sampleRateHz);
        endsMs[row++] = toMilliseconds(first + rows.length, sampleRateHz);
      }
      next += grid.count * grid.step;
      isMore = grid.count > 0;
    }
    firstRows[s + 1] = row;
  });
  return {
    columns,
    values: sliceRows(values, 0, row),
    firstRows,
    startsMs: startsMs.subarray(0, row),
    endsMs: endsMs.subarray(0, row),
    ...(treater && { verdicts }),
  };
}

export function encodeFeatureTable(table: FeatureTable): Uint8Array {
  return encodeContainer(FEATURE_TABLE_FORMAT, table);
}

export function decodeFeatureTable(bytes: Uint8Array, place: string): FeatureTable {
  return decodeContainer(FEATURE_TABLE_FORMAT, bytes, place).content as FeatureTable;
}
