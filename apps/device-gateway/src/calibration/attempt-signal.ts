import { lengthOf, type Signal, sliceSignal } from '@sinew/signal';

/**
 * The `length` samples of an attempt in which the muscles are most active. Many features grow with a segment's length,
 * so a model of whole segments must be given as much as it was trained on, without the rest before the wearer reacted.
 */
export function mostActiveStretch(attempt: Signal, length: number, isEnvelope: boolean): Signal {
  const total = lengthOf(attempt);
  if (length >= total) return attempt;
  const activity = new Float64Array(total);
  for (const channel of attempt) {
    // Raw EMG is measured by its steps, which an offset does not change.
    for (let i = 1; i < total; i++) activity[i] += isEnvelope ? channel[i] : Math.abs(channel[i] - channel[i - 1]);
  }
  let bestStart = 0;
  let bestGain = 0;
  let gain = 0;
  for (let start = 1; start + length <= total; start++) {
    gain += activity[start + length - 1] - activity[start - 1];
    if (gain <= bestGain) continue;
    bestGain = gain;
    bestStart = start;
  }
  return sliceSignal(attempt, bestStart, bestStart + length);
}
