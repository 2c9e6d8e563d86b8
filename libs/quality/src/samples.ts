import { mean } from '@sinew/core/statistics';

/** The mean of each sample and the `reach` on either side of it, or of as many as there are. */
export function movingAverage(samples: Float32Array, reach: number): Float32Array {
  const sums = new Float64Array(samples.length + 1);
  for (let i = 0; i < samples.length; i++) sums[i + 1] = sums[i] + samples[i];
  const averages = new Float32Array(samples.length);
  for (let i = 0; i < samples.length; i++) {
    const [from, to] = [Math.max(0, i - reach), Math.min(samples.length, i + reach + 1)];
    averages[i] = (sums[to] - sums[from]) / (to - from);
  }
  return averages;
}

export function centred(samples: Float32Array): Float32Array {
  const centre = mean(samples);
  return samples.map((value) => value - centre);
}

export function powerOf(samples: Float32Array): number {
  let sum = 0;
  for (let i = 0; i < samples.length; i++) sum += samples[i] * samples[i];
  return sum / Math.max(1, samples.length);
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
