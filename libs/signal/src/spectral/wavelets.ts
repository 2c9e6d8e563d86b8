// The discrete wavelet transform with symmetric extension, as PyWavelets and MATLAB have it by default.
import { type WaveletBand, waveletTransform, type WindowBatch } from '@sinew/kernels';
import { z } from 'zod';
import { WAVELETS } from './wavelet-filters.js';

export type WaveletName = keyof typeof WAVELETS;

export const waveletSchema = z.enum(Object.keys(WAVELETS) as WaveletName[]);

function filtersOf(name: WaveletName): [low: Float64Array, high: Float64Array] {
  const low = Float64Array.from(WAVELETS[name]);
  return [low, low.toReversed().map((tap, k) => (k % 2 ? tap : -tap))];
}

/** The details from the finest to the coarsest, and last the approximation. */
export function decompose(samples: ArrayLike<number>, name: WaveletName, levels: number): Float64Array[] {
  const [low, high] = filtersOf(name);
  const bands: Float64Array[] = [];
  let rest = new Float64Array(samples);
  for (let level = 0; level < levels; level++) {
    const size = rest.length;
    const [smooth, detail] = [0, 1].map(() => new Float64Array((size + low.length - 1) >> 1));
    for (let i = 0; i < smooth.length; i++) {
      let lowSum = 0;
      let highSum = 0;
      for (let k = 0; k < low.length; k++) {
        let at = 2 * i + 1 - k;
        while (at < 0 || at >= size) at = at < 0 ? -1 - at : 2 * size - 1 - at;
        lowSum += low[k] * rest[at];
        highSum += high[k] * rest[at];
      }
      smooth[i] = lowSum;
      detail[i] = highSum;
    }
    bands.push(detail);
    rest = smooth;
  }
  return [...bands, rest];
}

/** `decompose` of every window of a batch at once, in float32. */
export function decomposeWindows(batch: WindowBatch, name: WaveletName, levels: number): WaveletBand[] {
  const [low, high] = filtersOf(name);
  const taps = batch.pool.take(2 * low.length);
  low.forEach((tap, k) => taps.set([tap, high[k]], 2 * k));
  return waveletTransform(batch, taps, levels);
}

/** The inverse of `decompose`, for a signal of `length` samples. */
export function recompose(bands: readonly Float64Array[], name: WaveletName, length: number): Float64Array {
  const [low, high] = filtersOf(name);
  let smooth = bands[bands.length - 1];
  for (let level = bands.length - 2; level >= 0; level--) {
    const finer = new Float64Array(level > 0 ? bands[level - 1].length : length);
    for (let i = 0; i < bands[level].length; i++) {
      for (let k = Math.max(0, 2 * i + 2 - finer.length); k < low.length && k <= 2 * i + 1; k++) {
        finer[2 * i + 1 - k] += low[k] * smooth[i] + high[k] * bands[level][i];
      }
    }
    smooth = finer;
  }
  return smooth;
}
