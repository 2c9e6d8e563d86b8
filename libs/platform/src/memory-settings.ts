import { totalmem } from 'node:os';
import { formatSize, InputError, parseSize } from '@sinew/core';

/** A worker holds about half of this before it has read anything. */
const MIN_WORK_BYTES = 250e6;

type Variables = Partial<Record<'SINEW_WORK_MEMORY' | 'SINEW_MODEL_MEMORY', string>>;

/** By default, work gets half of the machine, or two thirds of a limit on the container or process if that is less. */
export function readMemorySettings(env: Variables): { workMemoryBytes: number; modelMemoryBytes: number } {
  const share = Math.min(totalmem() / 2, ((process.constrainedMemory() || Infinity) * 2) / 3);
  const read = (name: keyof Variables, byDefault: number, least: number): number => {
    const given = env[name];
    if (given === undefined) return Math.max(least, Math.floor(byDefault));
    const bytes = parseSize(given, `environment, ${name}`);
    if (bytes < least) throw new InputError(`environment, ${name}`, `must be at least ${formatSize(least)}.`);
    return bytes;
  };
  return {
    workMemoryBytes: read('SINEW_WORK_MEMORY', share, MIN_WORK_BYTES),
    modelMemoryBytes: read('SINEW_MODEL_MEMORY', share / 4, 1),
  };
}
