// The six quality features and four remedies of Tosin (2023), for one window of one channel.
import { dot, InputError } from '@sinew/core';
import type { Section } from '@sinew/kernels';
import {
  type Acquisition,
  commonRateOf,
  designButterworth,
  forwardAndBack,
  periodogram,
  toSamples,
} from '@sinew/signal';
import type { CLASSES } from '../contamination/schedule.js';
import { decibels, movingAverage, powerOf } from '../samples.js';

/** The places of the features in a state. All are in dB. */
export const [SMR, DP, SNRATIO, DEF, SPR, SER] = [0, 1, 2, 3, 4, 5];

/** An action is both the diagnosis and its remedy. */
export type Action = (typeof CLASSES)[number];

const WINDOW_MS = 300;
const [MOTION_HZ, SWEEP_FROM_HZ, SWEEP_BINS, MAX_SMR_DB] = [20, 35, 13, 60];
const [ECG_REACH_MS, LOWEST_RATE_HZ] = [10, 500];

/** The study's 500 Hz at 2 kHz. At a lower rate it keeps its share, so that the band above it can still show noise. */
const upperLimitOf = (sampleRateHz: number): number => Math.min(500, sampleRateHz / 4);

export class WindowAnalysis {
  readonly length: number;
  readonly sampleRateHz: number;
  readonly mainsHz: number;
  private readonly tones: { cosine: Float64Array; sine: Float64Array; cc: number; cs: number; ss: number }[];
  readonly highpass: Section[];
  readonly lowpass: Section[];

  constructor(acquisition: Acquisition) {
    const sampleRateHz = (this.sampleRateHz = commonRateOf(acquisition, 'tosin'));
    if (acquisition.signal !== 'raw' || sampleRateHz < LOWEST_RATE_HZ) {
      const given = acquisition.signal === 'raw' ? `${sampleRateHz} Hz` : 'an envelope';
      throw new InputError(
        'tosin',
        `its features need raw EMG at ${LOWEST_RATE_HZ} Hz or more, not ${given}. Use the guard.`,
      );
    }
    if (!acquisition.mainsHz)
      throw new InputError('tosin', 'no mains frequency is known. Give mainsHz in dataset.yaml.');
    this.mainsHz = acquisition.mainsHz;
    this.length = toSamples(WINDOW_MS, sampleRateHz);
    this.highpass = designButterworth('high', 4, MOTION_HZ, sampleRateHz);
    this.lowpass = designButterworth('low', 4, upperLimitOf(sampleRateHz), sampleRateHz);
    this.tones = Array.from({ length: 11 }, (_, step) => {
      const angle = (2 * Math.PI * (this.mainsHz + (step - 5) / 10)) / sampleRateHz;
      const [cosine, sine] = [Math.cos, Math.sin].map((wave) =>
        new Float64Array(this.length).map((_, n) => wave(angle * n)),
      );
      return { cosine, sine, cc: dot(cosine, cosine), cs: dot(cosine, sine), ss: dot(sine, sine) };
    });
  }

  /** Nothing for a window with no power, or one that is not finite. */
  stateOf(window: Float32Array): Float32Array | undefined {
    const power = powerOf(window);
    if (!(power > 0 && power < Infinity)) return undefined;
    const ratio = (above: number, below: number): number => decibels((above + 1e-12 * power) / (below + 1e-12 * power));
    const { total, motion, most, least, top, deformation } = this.spectralSums(
      periodogram(window, this.sampleRateHz, { taper: 'hann' }).density.map(
        (density) => (density * this.sampleRateHz) / this.length,
      ),
    );
    const [mains, ecg] = [this.fitMains(window), this.ecgOf(window)];
    return Float32Array.of(
      Math.min(MAX_SMR_DB, ratio(total, motion)),
      ratio(most, least),
      ratio(total, 5 * top),
      decibels(deformation),
      ratio(Math.max(0, power - mains.explained / this.length), (mains.a ** 2 + mains.b ** 2) / 2),
      ratio(powerOf(window.map((value, n) => value - ecg[n])), powerOf(ecg)),
    );
  }

  apply(action: Action, window: Float32Array): Float32Array {
    if (action === 'clean') return window;
    if (action === 'motion' || action === 'white')
      return forwardAndBack(action === 'motion' ? this.highpass : this.lowpass, [window], window.length >> 1)[0];
    if (action === 'ecg') return this.ecgOf(window).map((ecg, n) => window[n] - ecg);
    const { a, b, cosine, sine } = this.fitMains(window);
    return window.map((value, n) => value - a * cosine[n] - b * sine[n]);
  }

  private ecgOf(window: Float32Array): Float32Array {
    return movingAverage(window, toSamples(ECG_REACH_MS, this.sampleRateHz));
  }

  /** Least squares at each frequency within 0.5 Hz of the mains, and the best of those. */
  private fitMains(window: Float32Array): {
    a: number;
    b: number;
    explained: number;
    cosine: Float64Array;
    sine: Float64Array;
  } {
    const samples = Float64Array.from(window);
    const fits = this.tones.map(({ cosine, sine, cc, cs, ss }) => {
      const [yc, ys, determinant] = [dot(samples, cosine), dot(samples, sine), cc * ss - cs * cs];
      const [a, b] = [(yc * ss - ys * cs) / determinant, (ys * cc - yc * cs) / determinant];
      return { a, b, explained: a * yc + b * ys, cosine, sine };
    });
    return fits.reduce((best, fit) => (fit.explained > best.explained ? fit : best));
  }

  private spectralSums(
    powers: Float64Array,
  ): Record<'total' | 'motion' | 'most' | 'least' | 'top' | 'deformation', number> {
    const binHz = this.sampleRateHz / this.length;
    let [most, least, peakHz] = [0, Infinity, 1];
    for (let first = Math.ceil(SWEEP_FROM_HZ / binHz); first + SWEEP_BINS <= powers.length; first++) {
      let mean = 0;
      for (let k = first; k < first + SWEEP_BINS; k++) mean += powers[k] / SWEEP_BINS;
      if (mean > most) [most, peakHz] = [mean, (first + (SWEEP_BINS - 1) / 2) * binHz];
      least = Math.min(least, mean);
    }
    let [total, first, second, motion, top] = [0, 0, 0, 0, 0];
    for (let k = 0; k < powers.length; k++) {
      const hz = k * binHz;
      total += powers[k];
      first += powers[k] * hz;
      second += powers[k] * hz * hz;
      if (hz <= MOTION_HZ + 1e-9) motion += Math.max(0, powers[k] - (most * hz) / peakHz);
      if (k > 0.8 * (powers.length - 1)) top += powers[k];
    }
    return { total, motion, most, least, top, deformation: Math.sqrt(second * total) / first };
  }
}
