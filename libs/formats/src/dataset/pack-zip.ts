// Packs files into an uncompressed zip (PKWARE's APPNOTE 6.3), whose size is known before a file is read. yazl can do
// that too, but mispredicts the size once the directory passes 64 kB, and takes time by the square of the file count.
import { closeSync, openSync, readSync, statSync } from 'node:fs';
import { Readable } from 'node:stream';
import { crc32 } from 'node:zlib';
import { InputError } from '@sinew/core';
import { explainingFileErrors } from '../reading/source.js';
import type { DatasetFile } from './dataset-files.js';

const BLOCK_BYTES = 1 << 20;
/** A field that holds its greatest value says that the true one is in a ZIP64 record. */
const MAX_16 = 0xffff;
const MAX_32 = 0xffffffff;
const MADE_BY_UNIX = 0x33f;
/** The name is UTF-8, and the checksum and sizes follow the data. */
const FLAGS = 0x808;
const JANUARY_1980 = 0x21;
const PLAIN_FILE = 0o100644 * 2 ** 16;

interface Entry extends DatasetFile {
  readonly name: Buffer;
  readonly size: number;
  readonly offset: number;
}

type Field = readonly [bytes: 2 | 4 | 8, value: number];

function record(...fields: Field[]): Buffer {
  const bytes = Buffer.allocUnsafe(fields.reduce((sum, [width]) => sum + width, 0));
  let at = 0;
  for (const [width, value] of fields)
    at = width === 8 ? bytes.writeBigUInt64LE(BigInt(value), at) : bytes.writeUIntLE(value, at, width);
  return bytes;
}

const isZip64 = ({ size, offset }: Entry): boolean => size >= MAX_32 || offset >= MAX_32;

/** The flags, the method (stored), the time and the date. */
// prettier-ignore
const COMMON: Field[] = [[2, FLAGS], [2, 0], [2, 0], [2, JANUARY_1980]];

// prettier-ignore
function localHeader({ name }: Entry): Buffer {
  const fixed = record([4, 0x04034b50], [2, 20], ...COMMON, [4, 0], [4, 0], [4, 0], [2, name.length], [2, 0]);
  return Buffer.concat([fixed, name]);
}

function dataDescriptor(entry: Entry, checksum: number): Buffer {
  const size: Field = [isZip64(entry) ? 8 : 4, entry.size];
  return record([4, 0x08074b50], [4, checksum], size, size);
}

// prettier-ignore
function directoryRecord(entry: Entry, checksum: number): Buffer {
  const { name, size, offset } = entry;
  const extra = isZip64(entry) ? record([2, 1], [2, 24], [8, size], [8, size], [8, offset]) : record();
  const short = (value: number): Field => [4, isZip64(entry) ? MAX_32 : value];
  const fixed = record(
    [4, 0x02014b50], [2, MADE_BY_UNIX], [2, isZip64(entry) ? 45 : 20], ...COMMON,
    [4, checksum], short(size), short(size), [2, name.length], [2, extra.length],
    [2, 0], [2, 0], [2, 0], [4, PLAIN_FILE], short(offset),
  );
  return Buffer.concat([fixed, name, extra]);
}

// prettier-ignore
function directoryOf(entries: readonly Entry[], checksums: readonly number[], start: number): Buffer {
  const records = Buffer.concat(entries.map((entry, index) => directoryRecord(entry, checksums[index] ?? 0)));
  const count = entries.length;
  const size = records.length;
  const zip64End = count >= MAX_16 || size >= MAX_32 || start >= MAX_32
    ? record(
        [4, 0x06064b50], [8, 44], [2, MADE_BY_UNIX], [2, 45], [4, 0], [4, 0], [8, count], [8, count], [8, size], [8, start],
        [4, 0x07064b50], [4, 0], [8, start + size], [4, 1],
      )
    : record();
  const shortCount: Field = [2, Math.min(count, MAX_16)];
  const end = record(
    [4, 0x06054b50], [2, 0], [2, 0], shortCount, shortCount, [4, Math.min(size, MAX_32)], [4, Math.min(start, MAX_32)], [2, 0],
  );
  return Buffer.concat([records, zip64End, end]);
}

function layOut(files: readonly DatasetFile[]): { entries: Entry[]; directoryStart: number } {
  let offset = 0;
  const entries = files.map(({ path, localPath }) => {
    const { size } = explainingFileErrors(localPath, () => statSync(localPath));
    const entry = { path, localPath, name: Buffer.from(path.replaceAll('\\', '/')), size, offset };
    offset += localHeader(entry).length + size + dataDescriptor(entry, 0).length;
    return entry;
  });
  return { entries, directoryStart: offset };
}

function* contentOf({ localPath, size }: Entry): Generator<Buffer> {
  const changed = (): InputError => new InputError(localPath, 'changed while it was being sent. Try again.');
  const descriptor = explainingFileErrors(localPath, () => openSync(localPath, 'r'));
  try {
    for (let left = size; left > 0;) {
      const block = Buffer.allocUnsafe(Math.min(left, BLOCK_BYTES));
      const count = readSync(descriptor, block);
      if (count === 0) throw changed();
      left -= count;
      yield block.subarray(0, count);
    }
    if (readSync(descriptor, Buffer.alloc(1)) > 0) throw changed();
  } finally {
    closeSync(descriptor);
  }
}

function* piecesOf(files: readonly DatasetFile[]): Generator<Buffer> {
  const { entries, directoryStart } = layOut(files);
  const checksums: number[] = [];
  for (const entry of entries) {
    yield localHeader(entry);
    let checksum = 0;
    for (const block of contentOf(entry)) {
      checksum = crc32(block, checksum);
      yield block;
    }
    checksums.push(checksum);
    yield dataDescriptor(entry, checksum);
  }
  const directory = directoryOf(entries, checksums, directoryStart);
  for (let at = 0; at < directory.length; at += BLOCK_BYTES) yield directory.subarray(at, at + BLOCK_BYTES);
}

/** Small files travel together, as every piece of a stream has a cost of its own. */
function* inBlocks(pieces: Iterable<Buffer>): Generator<Buffer> {
  let held: Buffer[] = [];
  let size = 0;
  for (const piece of pieces) {
    if (size > 0 && size + piece.length > BLOCK_BYTES) {
      yield held.length > 1 ? Buffer.concat(held) : held[0];
      held = [];
      size = 0;
    }
    held.push(piece);
    size += piece.length;
  }
  yield Buffer.concat(held);
}

/** The files as a zip. The same files always give the same bytes. */
export function packZip(files: readonly DatasetFile[]): Readable {
  return Readable.from(inBlocks(piecesOf(files)), { objectMode: false });
}

/** The size of what `packZip` gives, without reading a file. */
export function packedSize(files: readonly DatasetFile[]): Promise<number> {
  const { entries, directoryStart } = layOut(files);
  return Promise.resolve(directoryStart + directoryOf(entries, [], directoryStart).length);
}
