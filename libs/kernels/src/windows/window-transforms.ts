import type { WindowBatch } from './batch.js';
import { seriesOf } from './lanes.js';
import { remembering } from '../remembering.js';

/** The roots of unity of a size, and in as much room again those of half of it. */
const rootsOf = remembering((size: number) => {
  const roots = new Float32Array(4 * size);
  for (let k = 0; k < size; k++) {
    roots[2 * k] = Math.cos((2 * Math.PI * k) / size);
    roots[2 * k + 1] = -Math.sin((2 * Math.PI * k) / size);
  }
  for (let k = 0; 2 * k < size; k++) roots.copyWithin(2 * (size + k), 4 * k, 4 * k + 2);
  return roots;
});

/**
 * For each channel, each window's bins up to half of `size`: Σ|X|² over its tapered segments, which overlap by half. The bins
 * with no mirror image are halved. The time grows with the largest prime factor of `size`.
 */
export function powerSpectra(batch: WindowBatch, taper: Float32Array, size: number, centred: boolean): Float32Array[] {
  const table = batch.pool.take(4 * size + taper.length);
  table.set(rootsOf(size));
  table.set(taper, 4 * size);
  const more = [size, taper.length, Number(centred)];
  return seriesOf(batch, 'powerSpectra', (size >> 1) + 1, { table, workBytes: 64 * size + 16, more });
}

/** One band of a wavelet transform: for each channel, `length` coefficients of each window, end to end. */
export interface WaveletBand {
  readonly length: number;
  readonly channels: Float32Array[];
}

/** The details from the finest to the coarsest, and last the approximation. `taps` has each low-pass tap and its high-pass one. */
export function waveletTransform(batch: WindowBatch, taps: Float32Array, levels: number): WaveletBand[] {
  const [{ length, count }, reach] = [batch.grid, taps.length / 2];
  const lengths: number[] = [];
  while (lengths.length < levels) lengths.push(((lengths.at(-1) ?? length) + reach - 1) >> 1);
  lengths.push(lengths[levels - 1]);
  const total = lengths.reduce((sum, own) => sum + own);
  const needs = { table: taps, workBytes: 32 * (length + 3 * reach), more: [reach, levels] };
  const series = seriesOf(batch, 'waveletTransform', total, needs);
  let end = 0;
  return lengths.map((own) => {
    end += count * own;
    return { length: own, channels: series.map((channel) => channel.subarray(end - count * own, end)) };
  });
}
