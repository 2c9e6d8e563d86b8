import { framePower } from '@sinew/kernels';
import {
  type Acquisition,
  chainFilters,
  fastestRateOf,
  filters,
  GapBridge,
  lengthOf,
  type Signal,
  type Stretch,
  toSamples,
} from '@sinew/signal';
import type { Unlabelled } from '../segmenter.js';

/** The channels that movements are looked for in. They share a rate. */
export interface Muscles extends Unlabelled {
  readonly rateHz: number;
  readonly length: number;
}

/** The positions of the fastest EMG channels, or of the fastest of any kind where there is no EMG. */
export function muscleChannelsOf({ channels }: Pick<Acquisition, 'channels'>): number[] {
  const emg = channels.filter(({ kind }) => kind === 'emg');
  const chosen = emg.length > 0 ? emg : channels;
  const rateHz = fastestRateOf({ channels: chosen });
  return channels.flatMap((channel, c) => (chosen.includes(channel) && channel.sampleRateHz === rateHz ? [c] : []));
}

export function musclesOf({ acquisition, samples }: Unlabelled): Muscles {
  const chosen = muscleChannelsOf(acquisition);
  const [channels, signal] = [chosen.map((c) => acquisition.channels[c]), chosen.map((c) => samples[c])];
  return {
    acquisition: { ...acquisition, channels },
    samples: signal,
    rateHz: channels[0].sampleRateHz,
    length: lengthOf(signal),
  };
}

/** Seconds as a whole number of samples, and at least one. */
export function samplesIn(seconds: number, rateHz: number): number {
  return Math.max(1, toSamples(1000 * seconds, rateHz));
}

/** Frames of 10 ms. A raw frame needs a few samples, as its own mean is taken off. */
export function frameSizeOf(rateHz: number, signal: Acquisition['signal']): number {
  return Math.max(signal === 'raw' ? 4 : 1, toSamples(10, rateHz));
}

/** Each channel's power, frame by frame. Taking off a raw frame's mean removes offset and drift, and nothing rings. */
export function framesOf({ acquisition, samples, rateHz }: Muscles): { power: Signal; size: number } {
  const size = frameSizeOf(rateHz, acquisition.signal);
  return { power: samples.map((channel) => framePower(channel, size, acquisition.signal === 'raw')), size };
}

/** One channel with its gaps bridged, and through a fourth-order high-pass where it is raw and fast enough. */
export function highpassed({ acquisition, samples, rateHz }: Muscles, c: number, cutoffHz: number): Float32Array {
  const { signal } = new GapBridge().process([samples[c]]);
  if (acquisition.signal === 'envelope' || rateHz <= 2 * cutoffHz) return signal[0];
  const highpass = filters.schema.parse({ type: 'highpass', cutoffHz });
  return chainFilters([highpass], { ...acquisition, channels: [acquisition.channels[c]] }).process(signal)[0];
}

export function scaled(stretches: readonly Stretch[], factor: number): Stretch[] {
  return stretches.map(({ start, end }) => ({ start: Math.round(start * factor), end: Math.round(end * factor) }));
}
