import { mean } from '@sinew/core/statistics';
import { effortAt } from '@sinew/devices';
import { lengthOf, toMilliseconds, toSamples } from '@sinew/signal';
import type { Take } from './recorder.js';

/** For each axis, the gesture that is +1 and perhaps the one that is −1. */
export type Axes = Readonly<Record<string, readonly string[]>>;

/** A slow rise, a short hold and a slow fall, so that every effort is seen on the way up and on the way down. */
export const EFFORTS = [0, 0.5, 1, 1, 0.5, 0];

const LAG_STEP_MS = 25;
const MAX_LAG_MS = 600;

/** Each axis's value for a take, at some time after its cue began. */
export function axisValuesAt(axes: Axes, { cue }: Take, elapsedMs: number): number[] {
  const effort = effortAt(cue, elapsedMs);
  return Object.values(axes).map(([up, down]) => (cue.label === up ? effort : cue.label === down ? -effort : 0));
}

/** How long the wearer follows behind the moving cues: the delay at which they best match the signal's amplitude. */
export function lagOf(takes: readonly Take[], sampleRateHz: number, isEnvelope: boolean): number {
  const step = Math.max(1, toSamples(LAG_STEP_MS, sampleRateHz));
  const points = takes
    .filter(({ cue }) => cue.efforts.length > 0)
    .flatMap(({ cue, signal }) =>
      Array.from({ length: Math.floor(lengthOf(signal) / step) }, (_, block) => ({
        cue,
        atMs: toMilliseconds((block + 0.5) * step, sampleRateHz),
        amplitude: mean(
          signal.map((channel) => amplitudeOf(channel.subarray(block * step, (block + 1) * step), isEnvelope)),
        ),
      })),
    )
    .filter(({ amplitude }) => Number.isFinite(amplitude));
  const centre = mean(points.map(({ amplitude }) => amplitude));
  let best = { lagMs: 0, match: 0 };
  for (let lagMs = 0; lagMs <= MAX_LAG_MS; lagMs += LAG_STEP_MS) {
    const efforts = points.map(({ cue, atMs }) => effortAt(cue, atMs - lagMs));
    const usual = mean(efforts);
    const spread = Math.sqrt(mean(efforts.map((effort) => (effort - usual) ** 2)));
    const match = mean(points.map(({ amplitude }, at) => (amplitude - centre) * efforts[at])) / spread;
    if (match > best.match) best = { lagMs, match };
  }
  return best.lagMs;
}

function amplitudeOf(samples: Float32Array, isEnvelope: boolean): number {
  const offset = isEnvelope ? 0 : mean(samples);
  return mean(samples.map((value) => Math.abs(value - offset)));
}
