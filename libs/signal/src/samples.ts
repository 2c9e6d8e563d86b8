import { InputError } from '@sinew/core/browser';
import type { Acquisition, Signal } from './recording.js';

/** The length of the longest channel. */
export function lengthOf(signal: Signal): number {
  return signal.reduce((longest, channel) => Math.max(longest, channel.length), 0);
}

/** A view of the samples from `start` up to, and without, `end`. */
export function sliceSignal(signal: Signal, start: number, end?: number): Signal {
  return signal.map((channel) => channel.subarray(start, end));
}

/** A copy of the chunks, end to end. */
export function joinSignals(chunks: readonly Signal[], channels: number): Signal {
  return Array.from({ length: channels }, (_, channel) => {
    const joined = new Float32Array(chunks.reduce((length, chunk) => length + chunk[channel].length, 0));
    let offset = 0;
    for (const chunk of chunks) {
      joined.set(chunk[channel], offset);
      offset += chunk[channel].length;
    }
    return joined;
  });
}

/** The samples as devices send them: every channel's first, then every channel's second, and so on. */
export function interleave(signal: Signal): Float32Array {
  const values = new Float32Array(signal.length * lengthOf(signal));
  signal.forEach((channel, c) => {
    for (let i = 0; i < channel.length; i++) values[i * signal.length + c] = channel[i];
  });
  return values;
}

export function deinterleave(values: ArrayLike<number>, channels: number): Signal {
  const length = Math.floor(values.length / channels);
  const planes = new Float32Array(length * channels);
  const signal: Float32Array[] = [];
  for (let c = 0; c < channels; c++) {
    for (let i = 0; i < length; i++) planes[c * length + i] = values[i * channels + c];
    signal.push(new Float32Array(planes.buffer, 4 * c * length, length));
  }
  return signal;
}

/** The rate that segments are counted at. */
export function fastestRateOf({ channels }: Pick<Acquisition, 'channels'>): number {
  return Math.max(...channels.map(({ sampleRateHz }) => sampleRateHz));
}

/** The rate that all channels share. `place` names the step that needs them to. */
export function commonRateOf({ channels }: Pick<Acquisition, 'channels'>, place: string): number {
  const rates = [...new Set(channels.map(({ sampleRateHz }) => sampleRateHz))];
  if (rates.length !== 1) {
    throw new InputError(place, `needs channels of one rate, but these run at ${rates.join(' and ')} Hz.`);
  }
  return rates[0];
}

/** Milliseconds as the nearest whole number of samples. */
export function toSamples(milliseconds: number, sampleRateHz: number): number {
  return Math.round((milliseconds * sampleRateHz) / 1000);
}

export function toMilliseconds(samples: number, sampleRateHz: number): number {
  return (samples * 1000) / sampleRateHz;
}
