import { powerSpectra, type WindowBatch } from '@sinew/kernels';
import { Fourier } from './fourier.js';

/** One-sided, in the signal's unit squared per hertz. */
export interface Spectrum {
  readonly binHz: number;
  readonly density: Float64Array;
}

export interface SpectrumOptions {
  /** `hann` is periodic, and `hamming` symmetric. Default: none. */
  readonly taper?: 'none' | 'hann' | 'hamming';
  /** Whether each segment's mean is taken off. Default: no. */
  readonly centred?: boolean;
  /** The transform's length, which pads with zeros. Default: the segment's. */
  readonly size?: number;
}

const TAPERS = {
  none: (): number => 1,
  hann: (n: number, length: number): number => 0.5 - 0.5 * Math.cos((2 * Math.PI * n) / length),
  hamming: (n: number, length: number): number => 0.54 - 0.46 * Math.cos((2 * Math.PI * n) / Math.max(1, length - 1)),
};

let lastTaper = { name: '', weights: new Float64Array(), energy: 0 };

function taperOf(name: keyof typeof TAPERS, length: number): typeof lastTaper {
  if (lastTaper.name !== name || lastTaper.weights.length !== length) {
    const weights = new Float64Array(length).map((_, n) => TAPERS[name](n, length));
    lastTaper = { name, weights, energy: weights.reduce((sum, weight) => sum + weight * weight, 0) };
  }
  return lastTaper;
}

/** The mean of the periodograms of segments of `length`, which overlap by half (Welch, 1967). */
export function welch(
  samples: Float32Array,
  sampleRateHz: number,
  length: number,
  options: SpectrumOptions = {},
): Spectrum {
  const { taper = 'none', centred = false, size = length } = options;
  const [{ weights, energy }, fourier] = [taperOf(taper, length), Fourier.of(size)];
  const [density, segment] = [new Float64Array((size >> 1) + 1), new Float64Array(length)];
  let segments = 0;
  for (let start = 0; start + length <= samples.length; start += length - (length >> 1), segments++) {
    let sum = 0;
    if (centred) for (let n = 0; n < length; n++) sum += samples[start + n];
    for (let n = 0; n < length; n++) segment[n] = (samples[start + n] - sum / length) * weights[n];
    fourier.addPowers(segment, density);
  }
  const scale = 1 / (sampleRateHz * energy * Math.max(1, segments));
  for (let k = 0; k < density.length; k++) density[k] *= k === 0 || 2 * k === size ? scale : 2 * scale;
  return { binHz: sampleRateHz / size, density };
}

/** Beyond this, the chirp transform of one window at a time is the faster. */
const MAX_RADIX = 512;

function hasSmallFactors(size: number): boolean {
  for (let factor = 2; factor <= MAX_RADIX && size > MAX_RADIX; factor++) while (size % factor === 0) size /= factor;
  return size <= MAX_RADIX;
}

/** `welch` of every window of a batch at once, in float32: for each channel, its windows' densities end to end. */
export function welchOfWindows(
  batch: WindowBatch,
  sampleRateHz: number,
  length: number,
  options: SpectrumOptions = {},
): Float32Array[] {
  const { taper = 'none', centred = false, size = length } = options;
  const { count } = batch.grid;
  if (!hasSmallFactors(size)) {
    const bins = (size >> 1) + 1;
    return batch.channels.map((_, c) => {
      const densities = batch.pool.take(count * bins);
      for (let w = 0; w < count; w++)
        densities.set(welch(batch.samplesOf(c, w), sampleRateHz, length, options).density, w * bins);
      return densities;
    });
  }
  const { weights, energy } = taperOf(taper, length);
  const segments = Math.floor((batch.grid.length - length) / (length - (length >> 1))) + 1;
  const [scaled, scale] = [batch.pool.take(length), Math.sqrt(2 / (sampleRateHz * energy * Math.max(1, segments)))];
  for (let n = 0; n < length; n++) scaled[n] = weights[n] * scale;
  return powerSpectra(batch, scaled, size, centred);
}

export function periodogram(samples: Float32Array, sampleRateHz: number, options: SpectrumOptions = {}): Spectrum {
  return welch(samples, sampleRateHz, samples.length, options);
}
