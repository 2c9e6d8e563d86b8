import { finiteMean, quantile } from '@sinew/core/statistics';
import type { Signal } from '@sinew/signal';
import { runningMedian, runningQuantile } from '../detection/series.js';

/** Digital silence counts as this far below a channel's mean power: −60 dB. */
const SILENCE = 1e-6;

/**
 * Each working channel's level in dB, in blocks of `width` frames, with spikes removed.
 * Over a gap, and where it is flat while others are not, a channel is taken to be at rest.
 */
export function levelsOf(power: Signal, width: number): Float64Array[] {
  const length = Math.floor(power[0].length / width);
  const blocks = power.map((frames) =>
    new Float64Array(length).map((_, b) => finiteMean(frames, b * width, (b + 1) * width)),
  );
  return blocks.flatMap((channel) => {
    const silence = SILENCE * finiteMean(channel);
    if (!(silence > 0)) return [];
    const isOut = (b: number): boolean => channel[b] === 0 && blocks.some((other) => other[b] > 0);
    const level = channel.map((value, b) => (isOut(b) ? NaN : 10 * Math.log10(Math.max(value, silence))));
    const rest = level.includes(NaN) ? quantile(level, 0.1, 'nearest') : 0;
    return [runningMedian(level.map((value) => (Number.isNaN(value) ? rest : value)))];
  });
}

/** How far the channels stand above their own running floors, as an RMS in dB, so that one muscle alone still counts. */
export function pooledRise(levels: readonly Float64Array[], restFraction: number, window: number): Float64Array {
  const squares = new Float64Array(levels[0].length);
  for (const level of levels) {
    const floor = runningQuantile(level, restFraction, window);
    for (let b = 0; b < level.length; b++) squares[b] += Math.max(0, level[b] - floor[b]) ** 2;
  }
  return squares.map((sum) => Math.sqrt(sum / levels.length));
}
