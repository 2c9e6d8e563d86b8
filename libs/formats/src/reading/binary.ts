import { deinterleave, type Signal } from '@sinew/signal';
import { CHUNK_VALUES } from './limits.js';
import type { FileChannel } from './reader.js';
import { type ByteSource, readExactly } from './source.js';

export type NumberArray =
  Int8Array | Uint8Array | Int16Array | Uint16Array | Int32Array | Uint32Array | Float32Array | Float64Array;

function int24Of(buffer: ArrayBuffer): Int32Array {
  const bytes = new Uint8Array(buffer);
  const values = new Int32Array(bytes.length / 3);
  for (let i = 0, at = 0; i < values.length; i++, at += 3) {
    values[i] = ((bytes[at] << 8) | (bytes[at + 1] << 16) | (bytes[at + 2] << 24)) >> 8;
  }
  return values;
}

const TYPES = {
  int8: [1, (buffer) => new Int8Array(buffer)],
  uint8: [1, (buffer) => new Uint8Array(buffer)],
  int16: [2, (buffer) => new Int16Array(buffer)],
  uint16: [2, (buffer) => new Uint16Array(buffer)],
  int24: [3, int24Of],
  int32: [4, (buffer) => new Int32Array(buffer)],
  uint32: [4, (buffer) => new Uint32Array(buffer)],
  int64: [8, (buffer) => Float64Array.from(new BigInt64Array(buffer), Number)],
  uint64: [8, (buffer) => Float64Array.from(new BigUint64Array(buffer), Number)],
  float32: [4, (buffer) => new Float32Array(buffer)],
  float64: [8, (buffer) => new Float64Array(buffer)],
} as const satisfies Record<string, readonly [number, (buffer: ArrayBuffer) => NumberArray]>;

export type NumberType = keyof typeof TYPES;

export interface NumberFormat {
  readonly type: NumberType;
  readonly isBigEndian?: boolean;
}

export const isNumberType = (name: string): name is NumberType => Object.hasOwn(TYPES, name);

export const sizeOf = (type: NumberType): number => TYPES[type][0];

/** A copy of the whole numbers of bytes in `bytes`, as values. */
export function numbersOf(bytes: Uint8Array, { type, isBigEndian }: NumberFormat): NumberArray {
  const [size, view] = TYPES[type];
  const copy = new Uint8Array(bytes.subarray(0, bytes.length - (bytes.length % size)));
  for (let at = 0; isBigEndian && at < copy.length; at += size) {
    for (let [low, high] = [at, at + size - 1]; low < high; low++, high--)
      [copy[low], copy[high]] = [copy[high], copy[low]];
  }
  return view(copy.buffer);
}

export interface StoredMatrix extends NumberFormat {
  readonly offset: number;
  readonly samples: number;
  readonly channels: number;
  /** Whether each channel's samples lie together. Else each sample's channels do. */
  readonly isPlanar?: boolean;
}

/** The chunks of a matrix of bare numbers in a file. */
export function* matrixChunks(source: ByteSource, matrix: StoredMatrix): Generator<Signal> {
  const { offset, samples, channels, isPlanar } = matrix;
  const size = sizeOf(matrix.type);
  const read = (first: number, count: number): NumberArray =>
    numbersOf(readExactly(source, offset + first * size, count * size, 'its samples'), matrix);
  const step = Math.ceil(CHUNK_VALUES / channels);
  for (let start = 0; start < samples; start += step) {
    const count = Math.min(step, samples - start);
    yield isPlanar
      ? Array.from({ length: channels }, (_, c) => new Float32Array(read(c * samples + start, count)))
      : deinterleave(read(start * channels, count * channels), channels);
  }
}

/** Channels of a file that names none. */
export function numberedChannels(count: number, sampleRateHz?: number, prefix = 'ch'): FileChannel[] {
  return Array.from({ length: count }, (_, c) => ({ name: `${prefix}${c + 1}`, unit: '', sampleRateHz }));
}
