import { finiteMean } from '@sinew/core/statistics';
import type { Signal } from '@sinew/signal';

/** No frame of a channel counts for more than this log-likelihood ratio, so that a spike cannot draw an edge to it. */
const MAX_EVIDENCE = 3;

/**
 * The likeliest frame, within `reach` of `edge`, for a step in each channel's Gaussian variance.
 * `direction` is 1 at an onset and −1 at an offset. Channels that step the other way have no say.
 */
export function sharpenEdge(power: Signal, edge: number, reach: number, direction: 1 | -1): number {
  const [first, last] = [Math.max(0, edge - reach), Math.min(power[0].length, edge + reach)];
  const evidence = new Float64Array(last - first);
  for (const frames of power) {
    const sides = [
      finiteMean(frames, first - reach, edge - (reach >> 1)),
      finiteMean(frames, edge + (reach >> 1), last + reach),
    ];
    const [quiet, active] = direction === 1 ? sides : sides.reverse();
    if (!(active > quiet)) continue;
    const rest = Math.max(quiet, 1e-6 * active);
    for (let i = first; i < last; i++) {
      const ratio = frames[i] * (1 / rest - 1 / active) - Math.log(active / rest);
      if (!Number.isNaN(ratio))
        evidence[i - first] += direction * Math.max(-MAX_EVIDENCE, Math.min(MAX_EVIDENCE, ratio));
    }
  }
  let [best, most, sum] = [edge, 0, 0];
  for (let i = last - 1; i >= first; i--) {
    sum += evidence[i - first];
    if (sum > most) [best, most] = [i, sum];
  }
  return best;
}
