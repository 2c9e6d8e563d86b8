import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { buffer } from 'node:stream/consumers';
import yazl from 'yazl';
import { loadSource } from '../reading/load-file.js';
import type { ReadHints } from '../reading/reader.js';
import { type ByteSource, memorySource } from '../reading/source.js';

export type Files = Record<string, string | Uint8Array>;

/** The first of the files, with the others beside it. */
export function sourceOf(files: Files, name = Object.keys(files)[0]): ByteSource {
  const sibling = (other: string) => (Object.hasOwn(files, other) ? sourceOf(files, other) : undefined);
  return { ...memorySource(Buffer.from(files[name]), name), sibling };
}

/** Reads a file, and gives its samples as plain lists. */
export async function read(content: string | Uint8Array | Files, hints: ReadHints = {}) {
  const isOne = typeof content === 'string' || ArrayBuffer.isView(content);
  const file = await loadSource(sourceOf(isOne ? { 'a.csv': content } : content), hints);
  return {
    ...file,
    samples: file.samples.map((channel) => Array.from(channel, (value) => Number(value.toPrecision(7)) + 0)),
    /** Each channel as `name unit rate`. */
    described: file.channels.map(({ name, unit, sampleRateHz }) =>
      [name, unit, sampleRateHz].filter(Boolean).join(' '),
    ),
  };
}

const folders: string[] = [];
afterAll(() => folders.forEach((folder) => rmSync(folder, { recursive: true })));

/** A new folder holding `files`. It is removed when the spec ends. */
export function folderWith(files: Files = {}): string {
  const folder = mkdtempSync(join(tmpdir(), 'formats-'));
  folders.push(folder);
  for (const [path, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), content);
  }
  return folder;
}

export function zipOf(files: Files, compress = false): Promise<Buffer> {
  const zip = new yazl.ZipFile();
  const options = { compress, mtime: new Date(2000, 0, 1), forceDosTimestamp: true };
  for (const [path, content] of Object.entries(files)) zip.addBuffer(Buffer.from(content), path, options);
  zip.end();
  return buffer(zip.outputStream);
}
