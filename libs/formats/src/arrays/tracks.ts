// A channel's samples where they lie in an array, and recordings made of such channels.
import { InputError } from '@sinew/core';
import { checkChannelCount, CHUNK_VALUES, LIMITS } from '../reading/limits.js';
import type { FileChannel, LabelRun, OpenRecording } from '../reading/reader.js';

export interface Track {
  readonly values: ArrayLike<number>;
  readonly length: number;
  readonly offset?: number;
  readonly stride?: number;
  /** Turns a stored code into its physical value. */
  readonly convert?: (code: number) => number;
}

export interface Trial {
  readonly tracks: readonly Track[];
  /** Counted from the trial's start, in samples of its fastest channel. */
  readonly labels?: readonly LabelRun[];
}

export const trackOf = (values: ArrayLike<number>): Track => ({ values, length: values.length });

/** Fills `target` with the track's values from `start` on. Those past its end are gaps. */
export function readTrack<Target extends Float32Array | Float64Array>(track: Track, target: Target, start = 0): Target {
  const { values, length, offset = 0, stride = 1, convert } = track;
  const count = Math.max(0, Math.min(target.length, length - start));
  for (let i = 0; i < count; i++) target[i] = values[offset + (start + i) * stride];
  for (let i = 0; convert && i < count; i++) target[i] = convert(target[i]);
  target.fill(NaN, count);
  return target;
}

/** Lays trials end to end. Each that has a label is one more repetition of it. */
export function joinTrials(
  format: string,
  place: string,
  channels: readonly FileChannel[],
  trials: readonly Trial[],
  warnings: readonly string[] = [],
): OpenRecording {
  checkChannelCount(channels.length, place);
  if (trials.length > LIMITS.labelRuns) throw new InputError(place, `holds over ${LIMITS.labelRuns} trials.`);
  const rates = channels.map(({ sampleRateHz = 1 }) => sampleRateHz);
  const fastest = Math.max(...rates);
  let position = 0;
  const spans = trials.map(({ tracks }) => {
    const start = position;
    position += Math.max(...tracks.map(({ length }, c) => (rates[c] === fastest ? length : 0)));
    return { start, end: position };
  });
  const labels = trials.flatMap(({ labels: own = [] }, t) =>
    own.map((run) => ({ ...run, start: spans[t].start + run.start, end: spans[t].start + run.end })),
  );
  const step = Math.ceil(CHUNK_VALUES / channels.length);
  return {
    format,
    channels,
    async decode(sink) {
      for (const [t, { tracks }] of trials.entries()) {
        // Every channel must reach the next trial at the same time, whatever its rate.
        const at = (sample: number, c: number): number => Math.round((sample * rates[c]) / fastest);
        const lengths = tracks.map(({ length }, c) =>
          t === trials.length - 1 ? length : at(spans[t].end, c) - at(spans[t].start, c),
        );
        for (let start = 0; start < Math.max(...lengths); start += step) {
          const sizeOf = (c: number): number => Math.max(0, Math.min(step, lengths[c] - start));
          await sink(tracks.map((track, c) => readTrack(track, new Float32Array(sizeOf(c)), start)));
        }
      }
      return { labels, warnings, ...(trials.length > 1 && { trials: spans }) };
    },
  };
}
