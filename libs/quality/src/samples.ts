import { mean } from '@sinew/core/statistics';
import { powerOf } from '@sinew/signal';

export { movingAverage, powerOf } from '@sinew/signal';

export function centred(samples: Float32Array): Float32Array {
  const centre = mean(samples);
  return samples.map((value) => value - centre);
}

/** Adds `waveform` to `samples`, scaled to the given power. */
export function addAtPower(samples: Float32Array, waveform: Float32Array, power: number): void {
  const own = powerOf(waveform);
  const scale = own > 0 ? Math.sqrt(power / own) : 0;
  for (let i = 0; i < samples.length; i++) samples[i] += scale * waveform[i];
}

/** Clips `samples` about their mean, at `limit` either side. */
export function clip(samples: Float32Array, limit: number): void {
  const centre = mean(samples);
  for (let i = 0; i < samples.length; i++) samples[i] = Math.max(centre - limit, Math.min(centre + limit, samples[i]));
}

export const decibels = (ratio: number): number => 10 * Math.log10(ratio);
export const fromDecibels = (level: number): number => 10 ** (level / 10);
