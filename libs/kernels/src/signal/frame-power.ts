import { Kernel } from '../kernel.js';

const kernel = new Kernel<{
  framePower: (samples: number, frames: number, size: number, centred: number, output: number) => void;
}>('power');

const BLOCK_SAMPLES = 16_384;

/** The mean square of each whole run of `size` samples, about its own mean where `centred`. A run with a gap gives NaN. */
export function framePower(channel: Float32Array, size: number, centred: boolean): Float32Array {
  const power = new Float32Array(Math.floor(channel.length / size));
  const perBlock = Math.ceil(BLOCK_SAMPLES / size);
  for (let first = 0; first < power.length; first += perBlock) {
    const frames = Math.min(perBlock, power.length - first);
    kernel.run((exports, scratch) => {
      const samples = scratch.put(channel.subarray(first * size, (first + frames) * size));
      const output = scratch.reserve(4 * frames);
      exports.framePower(samples, frames, size, Number(centred), output);
      power.set(scratch.floats(output, frames), first);
    });
  }
  return power;
}
