// The six measures of a window's quality in Tosin (2023). All are in dB.
import { dot } from '@sinew/core';
import { toSamples } from '../samples.js';
import { periodogram } from './spectra.js';

/** Motion lies below this. */
export const MOTION_HZ = 20;
const SWEEP_FROM_HZ = 35;
const SWEEP_BINS = 13;
const MAX_SMR_DB = 60;
const ECG_REACH_MS = 10;
/** The mains is looked for in this many steps of 0.1 Hz. */
const TONES = 11;

interface Tone {
  readonly cosine: Float64Array;
  readonly sine: Float64Array;
  /** Their products with themselves and each other. */
  readonly cc: number;
  readonly cs: number;
  readonly ss: number;
}

export type SpectralQuality = Readonly<Record<'smr' | 'dp' | 'snRatio' | 'def', number>>;

/** The mean of each sample and the `reach` on either side of it, or of as many as there are. */
export function movingAverage(samples: Float32Array, reach: number): Float32Array {
  const sums = new Float64Array(samples.length + 1);
  for (let i = 0; i < samples.length; i++) sums[i + 1] = sums[i] + samples[i];
  const averages = new Float32Array(samples.length);
  for (let i = 0; i < samples.length; i++) {
    const from = Math.max(0, i - reach);
    const to = Math.min(samples.length, i + reach + 1);
    averages[i] = (sums[to] - sums[from]) / (to - from);
  }
  return averages;
}

/** The mean square. */
export function powerOf(samples: Float32Array): number {
  let sum = 0;
  for (let i = 0; i < samples.length; i++) sum += samples[i] * samples[i];
  return sum / Math.max(1, samples.length);
}

/** A ratio of two parts of a window's `power`, which stays finite where one of them vanishes. */
function ratioDb(above: number, below: number, power: number): number {
  return 10 * Math.log10((above + 1e-12 * power) / (below + 1e-12 * power));
}

/** Measures windows of one length. A measure of a window with no power is NaN. */
export class QualityMeter {
  private tones?: Tone[];

  constructor(
    readonly length: number,
    readonly sampleRateHz: number,
    /** Only `spr` and `withoutMains` read it. */
    readonly mainsHz: number,
  ) {}

  spectral(window: Float32Array): SpectralQuality {
    const { sampleRateHz, length } = this;
    const binHz = sampleRateHz / length;
    const { density } = periodogram(window, sampleRateHz, { taper: 'hann' });
    const powers = density.map((value) => (value * sampleRateHz) / length);
    const { most, least, peakHz } = sweep(powers, binHz);
    const sums = { total: 0, first: 0, second: 0, motion: 0, top: 0 };
    for (let k = 0; k < powers.length; k++) {
      const hz = k * binHz;
      sums.total += powers[k];
      sums.first += powers[k] * hz;
      sums.second += powers[k] * hz * hz;
      if (hz <= MOTION_HZ + 1e-9) sums.motion += Math.max(0, powers[k] - (most * hz) / peakHz);
      if (k > 0.8 * (powers.length - 1)) sums.top += powers[k];
    }
    const power = powerOf(window);
    return {
      smr: Math.min(MAX_SMR_DB, ratioDb(sums.total, sums.motion, power)),
      dp: ratioDb(most, least, power),
      snRatio: ratioDb(sums.total, 5 * sums.top, power),
      def: 10 * Math.log10(Math.sqrt(sums.second * sums.total) / sums.first),
    };
  }

  /** The signal over the power line. */
  spr(window: Float32Array): number {
    const { a, b, explained } = this.fitMains(window);
    const power = powerOf(window);
    return ratioDb(Math.max(0, power - explained / this.length), (a ** 2 + b ** 2) / 2, power);
  }

  /** The signal over the heartbeat. */
  ser(window: Float32Array): number {
    const ecg = this.ecgOf(window);
    return ratioDb(powerOf(window.map((value, n) => value - ecg[n])), powerOf(ecg), powerOf(window));
  }

  withoutMains(window: Float32Array): Float32Array {
    const { a, b, tone } = this.fitMains(window);
    return window.map((value, n) => value - a * tone.cosine[n] - b * tone.sine[n]);
  }

  withoutEcg(window: Float32Array): Float32Array {
    return this.ecgOf(window).map((ecg, n) => window[n] - ecg);
  }

  private ecgOf(window: Float32Array): Float32Array {
    return movingAverage(window, toSamples(ECG_REACH_MS, this.sampleRateHz));
  }

  /** Least squares at each frequency within 0.5 Hz of the mains, and the best of those. */
  private fitMains(window: Float32Array): { a: number; b: number; explained: number; tone: Tone } {
    this.tones ??= Array.from({ length: TONES }, (_, step) => this.toneAt(this.mainsHz + (step - (TONES >> 1)) / 10));
    const samples = Float64Array.from(window);
    const fits = this.tones.map((tone) => {
      const { cc, cs, ss } = tone;
      const yc = dot(samples, tone.cosine);
      const ys = dot(samples, tone.sine);
      const determinant = cc * ss - cs * cs;
      const a = (yc * ss - ys * cs) / determinant;
      const b = (ys * cc - yc * cs) / determinant;
      return { a, b, explained: a * yc + b * ys, tone };
    });
    return fits.reduce((best, fit) => (fit.explained > best.explained ? fit : best));
  }

  private toneAt(hz: number): Tone {
    const angle = (2 * Math.PI * hz) / this.sampleRateHz;
    const cosine = new Float64Array(this.length).map((_, n) => Math.cos(angle * n));
    const sine = new Float64Array(this.length).map((_, n) => Math.sin(angle * n));
    return { cosine, sine, cc: dot(cosine, cosine), cs: dot(cosine, sine), ss: dot(sine, sine) };
  }
}

/** The extremes of the running mean of the spectrum above the motion's band. A short window has fewer bins to average. */
function sweep(powers: Float64Array, binHz: number): { most: number; least: number; peakHz: number } {
  const from = Math.ceil(SWEEP_FROM_HZ / binHz);
  const bins = Math.max(1, Math.min(SWEEP_BINS, powers.length - from));
  const extremes = { most: 0, least: Infinity, peakHz: 1 };
  for (let first = from; first + bins <= powers.length; first++) {
    let mean = 0;
    for (let k = first; k < first + bins; k++) mean += powers[k] / bins;
    if (mean > extremes.most) {
      extremes.most = mean;
      extremes.peakHz = (first + (bins - 1) / 2) * binHz;
    }
    extremes.least = Math.min(extremes.least, mean);
  }
  return extremes;
}
