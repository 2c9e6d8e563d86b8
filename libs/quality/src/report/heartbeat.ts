// A heartbeat shows as sharp, regular pulses in the band of the QRS complex. A rhythmic movement is regular too, but its
// bursts fill the band above as well.
import { mean, quantileOfSorted } from '@sinew/core/statistics';
import { SectionFilter } from '@sinew/kernels';
import { designBandpass, designButterworth } from '@sinew/signal';
import { centred, movingAverage, powerOf } from '../samples.js';

export const HEARTBEAT_SECONDS = 4;
const [QRS_HZ, MUSCLE_FROM_HZ] = [[8, 30], 65] as const;
const [STEP_SECONDS, SMOOTHING_STEPS] = [0.02, 2];
/** From 150 down to 40 beats a minute. */
const INTERVAL_SECONDS = [0.4, 1.5] as const;
const [MIN_REGULARITY, MIN_SHARPNESS, MAX_LIKE_MUSCLE] = [0.5, 5, 0.5];

export interface Heartbeat {
  readonly start: number;
  readonly end: number;
  /** Of the pulses in their band. */
  readonly power: number;
}

/** The stretches of a few seconds in which a heartbeat shows. */
export function heartbeatsOf(samples: Float32Array, sampleRateHz: number): Heartbeat[] {
  const count = Math.floor(samples.length / (HEARTBEAT_SECONDS * sampleRateHz));
  const step = Math.round(STEP_SECONDS * sampleRateHz);
  const bands = [
    designBandpass(2, ...QRS_HZ, sampleRateHz),
    designButterworth('high', 4, MUSCLE_FROM_HZ, sampleRateHz),
  ];
  return Array.from({ length: count }).flatMap((_, at) => {
    const [start, end] = [at, at + 1].map((edge) => Math.round((edge * samples.length) / count));
    const [pulses, muscle] = bands.map((band) =>
      powersOf(new SectionFilter(band).process([samples.subarray(start, end)])[0], step),
    );
    const sorted = pulses.toSorted();
    const isHeart =
      quantileOfSorted(sorted, 0.95) > MIN_SHARPNESS * quantileOfSorted(sorted, 0.5) &&
      regularityOf(pulses, sampleRateHz / step) > MIN_REGULARITY &&
      (correlationOf(pulses, muscle) < MAX_LIKE_MUSCLE || mean(muscle) < 0.05 * mean(pulses));
    return isHeart ? { start, end, power: mean(pulses) - quantileOfSorted(sorted, 0.5) } : [];
  });
}

function powersOf(band: Float32Array, step: number): Float32Array {
  const powers = new Float32Array(Math.floor(band.length / step)).map((_, at) =>
    powerOf(band.subarray(at * step, (at + 1) * step)),
  );
  return movingAverage(powers, SMOOTHING_STEPS);
}

/** How well the best interval carries the pulses onto themselves, once and twice over. */
function regularityOf(powers: Float32Array, stepsASecond: number): number {
  const at = (lag: number): number => correlationOf(powers.subarray(lag), powers.subarray(0, -lag));
  let best = 0;
  for (let lag = Math.ceil(INTERVAL_SECONDS[0] * stepsASecond); lag <= INTERVAL_SECONDS[1] * stepsASecond; lag++) {
    const twice = Math.max(at(2 * lag - 1), at(2 * lag), at(2 * lag + 1));
    best = Math.max(best, Math.min(at(lag), twice) - Math.max(0, at(lag >> 1)));
  }
  return best;
}

function correlationOf(first: Float32Array, second: Float32Array): number {
  const [a, b] = [centred(first), centred(second)];
  return mean(a.map((value, i) => value * b[i])) / Math.sqrt(powerOf(a) * powerOf(b)) || 0;
}
