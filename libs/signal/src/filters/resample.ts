import { InputError } from '@sinew/core';
import { z } from 'zod';
import { joinSignals } from '../samples.js';
import type { Filter } from './filter.js';

const [ZERO_CROSSINGS, KAISER_BETA, MAX_FACTOR] = [10, 5, 20_000];

function besselI0(x: number): number {
  let [sum, term] = [1, 1];
  for (let k = 1; term > 1e-17 * sum; k++) sum += term *= (x / (2 * k)) ** 2;
  return sum;
}

/** The simplest fraction within a part in ten million, or the nearest of bounded size, by continued fractions. */
function fractionOf(ratio: number): [up: number, down: number] {
  let [up, down, lastUp, lastDown, rest] = [1, 0, 0, 1, ratio];
  while (!(Math.abs(up / down - ratio) < 1e-7 * ratio)) {
    const whole = Math.floor(rest);
    const next = [whole * up + lastUp, whole * down + lastDown];
    if (Math.max(...next) > MAX_FACTOR) break;
    [lastUp, lastDown, up, down, rest] = [up, down, next[0], next[1], 1 / (rest - whole)];
  }
  if (up === 0 || down === 0) throw new InputError('resample, sampleRateHz', "is too far from a channel's own rate.");
  return [up, down];
}

/** One channel through the polyphase filter of SciPy's `resample_poly`. An output waits for the ten slower samples after it. */
class Polyphase {
  private readonly up: number;
  private readonly down: number;
  private readonly taps: Float64Array;
  private pending: Float32Array = new Float32Array();
  /** The input sample that `pending` begins at, and the next output. */
  private origin = 0;
  private next = 0;
  /** The first sample. Taken off beforehand, it leaves no ripple where the phases' gains differ, and a flat channel flat. */
  private level?: number;

  constructor(fromHz: number, toHz: number) {
    [this.up, this.down] = fractionOf(toHz / fromHz);
    const period = Math.max(this.up, this.down);
    const reach = period > 1 ? ZERO_CROSSINGS * period : 0;
    const taps = new Float64Array(2 * reach + 1).map((_, k) => {
      const x = (Math.PI * (k - reach)) / period;
      return (x === 0 ? 1 : Math.sin(x) / x) * besselI0(KAISER_BETA * Math.sqrt(1 - ((k - reach) / (reach || 1)) ** 2));
    });
    const gain = taps.reduce((sum, tap) => sum + tap) / this.up;
    this.taps = taps.map((tap) => tap / gain);
  }

  /** How many outputs there can be once `chunk` is in. */
  take(chunk: Float32Array): number {
    this.level ??= chunk.at(0);
    [this.pending] = joinSignals([[this.pending], [chunk]], 1);
    const last = (this.origin + this.pending.length) * this.up - 1 - (this.taps.length >> 1);
    return Math.max(0, Math.floor(last / this.down) + 1 - this.next);
  }

  give(count: number): Float32Array {
    const { up, down, taps, pending, origin, level = 0 } = this;
    const output = new Float32Array(count);
    for (let i = 0; i < count; i++) {
      const newest = (this.next + i) * down + (taps.length >> 1);
      let sum = 0;
      for (let k = newest % up, at = Math.floor(newest / up) - origin; k < taps.length; k += up, at--)
        sum += taps[k] * (pending[at > 0 ? at : 0] - level);
      output[i] = level + sum;
    }
    this.next += count;
    this.origin = Math.min(
      origin + pending.length,
      Math.max(origin, Math.floor((this.next * down - (taps.length >> 1)) / up)),
    );
    this.pending = pending.slice(this.origin - origin);
    return output;
  }
}

export function resampled(samples: Float32Array, fromHz: number, toHz: number): Float32Array {
  const polyphase = new Polyphase(fromHz, toHz);
  return polyphase.give(polyphase.take(samples));
}

const options = z.object({ sampleRateHz: z.number().positive().max(100_000) });

export const resample: Filter<typeof options> = {
  name: 'resample',
  summary: 'Brings every channel to one rate, through an anti-aliasing filter.',
  version: 1,
  options,
  create({ sampleRateHz }, input) {
    const phases = input.channels.map((channel) => new Polyphase(channel.sampleRateHz, sampleRateHz));
    return {
      output: { ...input, channels: input.channels.map((channel) => ({ ...channel, sampleRateHz })) },
      process(chunk) {
        const ready = Math.min(...phases.map((polyphase, c) => polyphase.take(chunk[c])));
        return phases.map((polyphase) => polyphase.give(ready));
      },
    };
  },
};
