// The state and the four remedies of Tosin (2023), for one window of one channel.
import { InputError } from '@sinew/core';
import type { Section } from '@sinew/kernels';
import {
  type Acquisition,
  commonRateOf,
  designButterworth,
  forwardAndBack,
  MOTION_HZ,
  powerOf,
  QualityMeter,
  toSamples,
} from '@sinew/signal';
import type { CLASSES } from '../contamination/schedule.js';

/** The places of the features in a state. All are in dB. */
export const [SMR, DP, SNRATIO, DEF, SPR, SER] = [0, 1, 2, 3, 4, 5];

/** An action is both the diagnosis and its remedy. */
export type Action = (typeof CLASSES)[number];

export const WINDOW_MS = 300;
const LOWEST_RATE_HZ = 500;

/** The study's 500 Hz at 2 kHz. At a lower rate it keeps its share, so that the band above it can still show noise. */
const upperLimitOf = (sampleRateHz: number): number => Math.min(500, sampleRateHz / 4);

export class WindowAnalysis {
  readonly length: number;
  readonly sampleRateHz: number;
  readonly mainsHz: number;
  private readonly meter: QualityMeter;
  readonly highpass: Section[];
  readonly lowpass: Section[];

  constructor(acquisition: Acquisition, windowMs: number = WINDOW_MS) {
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
    this.length = toSamples(windowMs, sampleRateHz);
    this.highpass = designButterworth('high', 4, MOTION_HZ, sampleRateHz);
    this.lowpass = designButterworth('low', 4, upperLimitOf(sampleRateHz), sampleRateHz);
    this.meter = new QualityMeter(this.length, sampleRateHz, this.mainsHz);
  }

  /** Nothing for a window with no power, or one that is not finite. */
  stateOf(window: Float32Array): Float32Array | undefined {
    const power = powerOf(window);
    if (!(power > 0 && power < Infinity)) return undefined;
    const { smr, dp, snRatio, def } = this.meter.spectral(window);
    return Float32Array.of(smr, dp, snRatio, def, this.meter.spr(window), this.meter.ser(window));
  }

  apply(action: Action, window: Float32Array): Float32Array {
    if (action === 'clean') return window;
    if (action === 'ecg') return this.meter.withoutEcg(window);
    if (action === 'mains') return this.meter.withoutMains(window);
    return forwardAndBack(action === 'motion' ? this.highpass : this.lowpass, [window], window.length >> 1)[0];
  }
}
