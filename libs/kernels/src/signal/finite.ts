import { Kernel } from '../kernel.js';

const kernel = new Kernel<{ areFinite: (values: number, count: number) => number }>('finite');

const BLOCK_SAMPLES = 4096;

/** Whether no channel holds a NaN or an infinity. */
export function areFinite(channels: readonly Float32Array[]): boolean {
  return kernel.run((exports, scratch) => {
    const block = scratch.reserve(4 * BLOCK_SAMPLES);
    for (const channel of channels) {
      for (let start = 0; start < channel.length; start += BLOCK_SAMPLES) {
        const part = channel.length <= BLOCK_SAMPLES ? channel : channel.subarray(start, start + BLOCK_SAMPLES);
        scratch.write(block, part);
        if (!exports.areFinite(block, part.length)) return false;
      }
    }
    return true;
  });
}
