import { InputError } from '@sinew/core';
import { CHUNK_VALUES, LIMITS } from '../reading/limits.js';
import type { SampleSink } from '../reading/reader.js';

/** Writes `missing[c]` gap samples to each channel. Takes, and gives, the count of values filled in this file so far. */
export async function writeGap(
  sink: SampleSink,
  missing: readonly number[],
  filled: number,
  place: string,
): Promise<number> {
  const inAll = missing.reduce((sum, samples) => sum + samples, filled);
  if (!(inAll <= LIMITS.filledValues)) {
    throw new InputError(place, 'its time stamps skip too much to mark as a gap. Split the file at its pauses.');
  }
  const longest = Math.max(...missing);
  const gap = new Float32Array(Math.min(longest, CHUNK_VALUES)).fill(NaN);
  for (let done = 0; done < longest; done += gap.length) {
    await sink(missing.map((samples) => gap.subarray(0, Math.max(0, samples - done))));
  }
  return inAll;
}
