import type { ArrayPool } from '../windows/batch.js';
import { Kernel } from '../kernel.js';

/** A second-order section whose a0 is 1, and whose b0 is not 0. */
export type Section = readonly [b0: number, b1: number, b2: number, a1: number, a2: number];

const kernel = new Kernel<{ filter: (...addressesAndCounts: number[]) => void }>('filters');

const [GROUP, BLOCK_SAMPLES, TILE_BYTES] = [6, 4000, 128 * 48];

/**
 * A cascade of sections over several channels of one length, fed in chunks. It starts as if the first sample had always been there:
 * it filters each channel's departure from that sample, so a flat channel stays exactly flat.
 */
export class SectionFilter {
  private readonly cascade: Float64Array;
  private state?: Float64Array;

  constructor(private readonly sections: readonly Section[]) {
    const gain = sections.reduce((product, [b0]) => product * b0, 1);
    const steadyGain = sections.reduce(
      (product, [b0, b1, b2, a1, a2]) => (product * (b0 + b1 + b2)) / (1 + a1 + a2),
      1,
    );
    const monic = sections.flatMap(([b0, b1, b2, a1, a2]) => [b1 / b0, b2 / b0, a1, a2]);
    this.cascade = Float64Array.of(gain, steadyGain, ...monic);
  }

  /** The output is taken from `pool`, where there is one. */
  process(chunk: readonly Float32Array[], pool?: ArrayPool): Float32Array[] {
    const length = chunk.at(0)?.length ?? 0;
    const output = chunk.map(() => pool?.take(length) ?? new Float32Array(length));
    if (length === 0) return output;
    const state = (this.state ??= this.firstState(chunk));
    const groups = Math.ceil(chunk.length / GROUP);
    const room = Math.min(length + (length % 2), BLOCK_SAMPLES);
    kernel.run(({ filter }, scratch) => {
      const channels = scratch.reserve(4 * GROUP * groups * room);
      const tile = scratch.reserve(TILE_BYTES);
      const cascade = scratch.put(this.cascade);
      const stateAt = scratch.put(state);
      const used = chunk.length * room;
      if (chunk.length % GROUP) scratch.floats(channels + 4 * used, GROUP * groups * room - used).fill(0);
      for (let start = 0; start < length; start += room) {
        const samples = Math.min(room, length - start);
        for (let c = 0; c < chunk.length; c++)
          scratch.write(
            channels + 4 * c * room,
            samples === length ? chunk[c] : chunk[c].subarray(start, start + samples),
          );
        filter(channels, 4 * room, groups, samples, cascade, this.sections.length, stateAt, tile);
        for (let c = 0; c < chunk.length; c++) output[c].set(scratch.floats(channels + 4 * c * room, samples), start);
      }
      state.set(scratch.doubles(stateAt, state.length));
    });
    return output;
  }

  private firstState(chunk: readonly Float32Array[]): Float64Array {
    const ofGroup = GROUP * (1 + 2 * this.sections.length);
    const state = new Float64Array(Math.ceil(chunk.length / GROUP) * ofGroup);
    chunk.forEach(([origin], c) => (state[Math.floor(c / GROUP) * ofGroup + (c % GROUP)] = origin));
    return state;
  }
}
