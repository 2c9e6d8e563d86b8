// The chunks of Extensible Data Format 1.0, which LabRecorder writes.
import { InputError } from '@sinew/core';
import { type ByteSource, readExactly } from '../reading/source.js';

export const TAG = { streamHeader: 2, samples: 3, clockOffset: 4, streamFooter: 6 } as const;

export interface Chunk {
  readonly tag: number;
  readonly streamId: number;
  /** What follows the stream's id. */
  content(): Cursor;
}

/** Reads forward through a chunk, and never past its end. */
export class Cursor {
  private at = 0;

  constructor(
    private readonly bytes: Buffer,
    private readonly place: string,
  ) {}

  get left(): number {
    return this.bytes.length - this.at;
  }

  take(length: number): Buffer {
    if (length > this.left) throw this.damaged();
    return this.bytes.subarray(this.at, (this.at += length));
  }

  /** A whole number, led by its size of 1, 4 or 8 bytes. */
  count(): number {
    const [size] = this.take(1);
    if (![1, 4, 8].includes(size)) throw this.damaged();
    return size === 8 ? Number(this.take(8).readBigUInt64LE()) : this.take(size).readUIntLE(0, size);
  }

  /** A sample's time stamp, which is left out where it follows from the rate. */
  stamp(): number | undefined {
    const [size] = this.take(1);
    if (size !== 0 && size !== 8) throw this.damaged();
    return size === 8 ? this.take(8).readDoubleLE() : undefined;
  }

  damaged(): InputError {
    return new InputError(this.place, 'an XDF chunk is cut off or damaged. Copy the file again.');
  }
}

export function* chunksOf(source: ByteSource): Generator<Chunk> {
  for (let at = 4; at < source.size;) {
    const bytes = source.read(at, 15);
    const top = new Cursor(bytes, source.name);
    const length = top.count();
    const start = at + bytes.length - top.left;
    const tag = top.take(2).readUInt16LE();
    if (length < 2 || start + length > source.size) throw top.damaged();
    if (Object.values<number>(TAG).includes(tag)) {
      const content = (): Cursor => new Cursor(readExactly(source, start + 6, length - 6, 'a chunk'), source.name);
      yield { tag, streamId: top.take(4).readUInt32LE(), content };
    }
    at = start + length;
  }
}
