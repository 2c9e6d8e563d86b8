import { isUtf8 } from 'node:buffer';
import { createWriteStream, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { PassThrough, Readable } from 'node:stream';
import { buffer } from 'node:stream/consumers';
import { pipeline } from 'node:stream/promises';
import { crc32, inflateRawSync } from 'node:zlib';
import { InputError, messageOf, SinewError } from '@sinew/core';
import yauzl from 'yauzl';
import yazl from 'yazl';
import { LIMITS, sizeText } from '../reading/limits.js';
import { type ByteSource, memorySource, openSource, readExactly } from '../reading/source.js';
import { type DatasetFile, isClutter } from './dataset-files.js';

const [STORED, DEFLATED] = [0, 8];
const BLOCK_BYTES = 1 << 20;
const LOCAL_HEADER_BYTES = 30;
const LOCAL_HEADER_SIGNATURE = 0x04034b50;
const FIXED = { compress: false, mtime: new Date(1980, 0, 1), mode: 0o100644, forceDosTimestamp: true };

export interface ZipEntry {
  readonly path: string;
  readonly size: number;
  /** Fails where the bytes are not of the stated size and checksum. */
  content(): AsyncGenerator<Buffer>;
}

/** yauzl's own readers go through the thread pool for every record of the directory, and read 16 kB at a time. */
class SourceReader extends yauzl.RandomAccessReader {
  constructor(private readonly source: ByteSource) {
    super();
  }

  override _readStreamForRange(start: number, end: number): Readable {
    const { source } = this;
    function* blocks(): Generator<Buffer> {
      for (let at = start; at < end; at += BLOCK_BYTES) yield source.read(at, Math.min(BLOCK_BYTES, end - at));
    }
    return Readable.from(blocks(), { objectMode: false });
  }

  override read(
    target: Buffer,
    offset: number,
    length: number,
    position: number,
    done: (error: Error | null, bytesRead?: number) => void,
  ): void {
    process.nextTick(done, null, this.source.read(position, length).copy(target, offset));
  }
}

/** yauzl opens a chain of streams for each entry, which costs many times what reading a small one does. */
function readSmallEntry(source: ByteSource, entry: yauzl.Entry): Buffer {
  const header = readExactly(source, entry.relativeOffsetOfLocalHeader, LOCAL_HEADER_BYTES, 'an entry');
  if (header.readUInt32LE(0) !== LOCAL_HEADER_SIGNATURE) throw new Error('its header is missing.');
  const start = entry.relativeOffsetOfLocalHeader + header.length + header.readUInt16LE(26) + header.readUInt16LE(28);
  const packed = readExactly(source, start, entry.compressedSize, 'an entry');
  const bytes =
    entry.compressionMethod === STORED
      ? packed
      : inflateRawSync(packed, { maxOutputLength: entry.uncompressedSize + 1 });
  if (bytes.length !== entry.uncompressedSize) throw new Error('it is not of its stated size.');
  return bytes;
}

/** The files of a zip. The whole listing is held to the limits before the first is given. */
export async function* zipEntries(zip: string | Buffer, zipName: string): AsyncGenerator<ZipEntry> {
  const options = { decodeStrings: false, autoClose: false };
  const explain =
    (place: string) =>
    (cause: unknown): never => {
      if (cause instanceof SinewError || (Error.isError(cause) && 'syscall' in cause)) throw cause;
      throw new InputError(place, `not a zip, or a damaged one: ${messageOf(cause)}`, { cause });
    };
  using opened = typeof zip === 'string' ? openSource(zip, zipName) : undefined;
  const source = opened ?? memorySource(zip as Buffer, zipName);
  const file = await yauzl
    .fromRandomAccessReaderPromise(new SourceReader(source), source.size, options)
    .catch(explain(zipName));
  const piecesOf = async (entry: yauzl.Entry): Promise<Iterable<Buffer> | AsyncIterable<Buffer>> =>
    Math.max(entry.compressedSize, entry.uncompressedSize) <= BLOCK_BYTES
      ? [readSmallEntry(source, entry)]
      : await file.openReadStreamPromise(entry);
  try {
    if (file.entryCount > LIMITS.zipEntries) {
      throw new InputError(
        zipName,
        `${file.entryCount} entries is over the limit of ${LIMITS.zipEntries}. Split the data set.`,
      );
    }
    const entries = await Array.fromAsync(file.eachEntry()).catch(explain(zipName));
    for (const [path, entry] of checkedListing(entries, file.fileSize, zipName)) {
      const place = `${zipName}, ${path}`;
      async function* content(): AsyncGenerator<Buffer> {
        try {
          let checksum = 0;
          for await (const bytes of await piecesOf(entry)) {
            checksum = crc32(bytes, checksum);
            yield bytes;
          }
          if (checksum !== entry.crc32) throw new Error('its checksum does not match.');
        } catch (cause) {
          explain(place)(cause);
        }
      }
      yield { path, size: entry.uncompressedSize, content };
    }
  } finally {
    file.close();
  }
}

function checkedListing(entries: readonly yauzl.Entry[], zipBytes: number, zipName: string): Map<string, yauzl.Entry> {
  const listing = new Map<string, yauzl.Entry>();
  let unpacked = 0;
  for (const entry of entries) {
    // macOS writes UTF-8 without the flag that says so, and decomposes accents. Windows may write backslashes.
    const flags = entry.generalPurposeBitFlag | (isUtf8(entry.fileNameRaw) ? 0x800 : 0);
    const written = yauzl.getFileNameLowLevel(flags, entry.fileNameRaw, entry.extraFields, false);
    const path = written.normalize('NFC').replace(/^(?:\.\/)+/, '');
    if (/^\/.|^[a-z]:|(?:^|\/)\.\.(?:\/|$)|\0/i.test(path)) {
      throw new InputError(
        zipName,
        `the path ${JSON.stringify(path.slice(0, 200))} leads outside the zip. Zip the folder again.`,
      );
    }
    if (path === '' || path.endsWith('/') || isClutter(path)) continue;
    const place = `${zipName}, ${path.slice(0, 200)}`;
    if (path.length > LIMITS.pathLength)
      throw new InputError(place, `the path is over the limit of ${LIMITS.pathLength} characters.`);
    if (listing.has(path)) throw new InputError(place, 'is in the zip twice. Zip the folder again.');
    if (entry.isEncrypted()) throw new InputError(place, 'is encrypted. Zip the folder without a password.');
    if (![STORED, DEFLATED].includes(entry.compressionMethod)) {
      throw new InputError(
        place,
        `is packed by method ${entry.compressionMethod}, not deflate. Unpack it, and upload the folder.`,
      );
    }
    listing.set(path, entry);
    unpacked += entry.uncompressedSize;
  }
  if (unpacked > Math.min(LIMITS.unpackedBytes, Math.max(LIMITS.smallBytes, LIMITS.expansion * zipBytes))) {
    const limit = `${LIMITS.expansion} times its size, and ${sizeText(LIMITS.unpackedBytes)}`;
    throw new InputError(
      zipName,
      `unpacks to ${sizeText(unpacked)}, where the limit is ${limit}. Unpack it, and upload the folder.`,
    );
  }
  return listing;
}

/** Unpacks into `folder` under numbered names, so that no path inside the zip is ever a path on this machine. */
export async function unpackZip(zipPath: string, folder: string, zipName: string): Promise<DatasetFile[]> {
  const files: DatasetFile[] = [];
  for await (const entry of zipEntries(zipPath, zipName)) {
    const localPath = join(folder, String(files.length));
    if (entry.size <= BLOCK_BYTES) writeFileSync(localPath, Buffer.concat(await Array.fromAsync(entry.content())));
    else await pipeline(entry.content(), createWriteStream(localPath));
    files.push({ path: entry.path, localPath });
  }
  return files;
}

/** Files in memory as a zip. */
export function zipBuffers(files: ReadonlyMap<string, Buffer>): Promise<Buffer> {
  const zip = new yazl.ZipFile();
  for (const [path, bytes] of files) zip.addBuffer(bytes, path, FIXED);
  zip.end();
  return buffer(zip.outputStream);
}

/** A file that is made as it is written. */
export interface MadeFile {
  readonly path: string;
  content(): AsyncIterable<Uint8Array> | Iterable<Uint8Array>;
}

/** Made files as a zip. Each is made only when its turn comes. */
export function zipMadeFiles(files: readonly MadeFile[]): Readable {
  const [zip, output] = [new yazl.ZipFile(), new PassThrough()];
  const fail = (error: Error): unknown => output.destroy(error);
  for (const file of files) {
    zip.addReadStreamLazy(file.path, FIXED, (give) =>
      give(null, Readable.from(file.content(), { objectMode: false }).on('error', fail)),
    );
  }
  zip.on('error', fail).end();
  return zip.outputStream.pipe(output);
}
