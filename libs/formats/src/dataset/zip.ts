import { isUtf8 } from 'node:buffer';
import { createReadStream, createWriteStream } from 'node:fs';
import { join } from 'node:path';
import { PassThrough, Readable } from 'node:stream';
import { buffer } from 'node:stream/consumers';
import { pipeline } from 'node:stream/promises';
import { crc32 } from 'node:zlib';
import { InputError, messageOf, SinewError } from '@sinew/core';
import yauzl from 'yauzl';
import yazl from 'yazl';
import { LIMITS, sizeText } from '../reading/limits.js';
import { type DatasetFile, isClutter } from './dataset-files.js';

const [STORED, DEFLATED] = [0, 8];
const BLOCK_BYTES = 1 << 20;
const FIXED = { compress: false, mtime: new Date(1980, 0, 1), mode: 0o100644, forceDosTimestamp: true };

export interface ZipEntry {
  readonly path: string;
  readonly size: number;
  /** Fails where the bytes are not of the stated size and checksum. */
  content(): AsyncGenerator<Buffer>;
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
  const file = await (
    typeof zip === 'string' ? yauzl.openPromise(zip, options) : yauzl.fromBufferPromise(zip, options)
  ).catch(explain(zipName));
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
          const isStoredOnDisk =
            typeof zip === 'string' && entry.compressionMethod === STORED && entry.compressedSize > 0;
          // yauzl reads 16 kB at a time.
          const start =
            isStoredOnDisk && (await file.readLocalFileHeaderPromise(entry, { minimal: true })).fileDataStart;
          const stream: AsyncIterable<Buffer> =
            start === false
              ? await file.openReadStreamPromise(entry)
              : createReadStream(zip, { start, end: start + entry.compressedSize - 1, highWaterMark: BLOCK_BYTES });
          for await (const bytes of stream) {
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
    await pipeline(entry.content(), createWriteStream(localPath));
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
