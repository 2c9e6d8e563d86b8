import { closeSync, existsSync, fstatSync, openSync, readSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { codeOf, InputError } from '@sinew/core';

/** A file's bytes, read at any offset, so that a reader never needs all of them at once. */
export interface ByteSource {
  /** What errors call it. */
  readonly name: string;
  readonly size: number;
  /** Gives fewer bytes than asked for at the end of the file. */
  read(offset: number, length: number): Buffer;
  /** Where it is a file on this machine. */
  readonly localPath?: string;
  /** Opens a file of this name in the same folder, if there is one. It is closed with this one. */
  sibling?(fileName: string): ByteSource | undefined;
}

export function memorySource(bytes: Uint8Array, name: string): ByteSource {
  const buffer = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.byteLength);
  return { name, size: buffer.length, read: (offset, length) => buffer.subarray(offset, offset + length) };
}

/** `locate` tells where a file beside this one is. By default it looks in the same folder on this machine. */
export function openSource(
  path: string,
  name: string = path,
  locate = (fileName: string): string | undefined => join(dirname(path), fileName),
): ByteSource & Disposable {
  const siblings = new DisposableStack();
  const descriptor = explainingFileErrors(name, () => openSync(path, 'r'));
  const stats = fstatSync(descriptor);
  if (stats.isDirectory()) {
    closeSync(descriptor);
    throw new InputError(name, 'is a folder, where a file is needed.');
  }
  return {
    name,
    size: stats.size,
    read(offset, length) {
      const buffer = Buffer.allocUnsafeSlow(Math.max(0, Math.min(length, stats.size - offset)));
      return buffer.length > 0 ? buffer.subarray(0, readSync(descriptor, buffer, 0, buffer.length, offset)) : buffer;
    },
    localPath: path,
    sibling(fileName) {
      // A name from a header must not lead out of the folder.
      const found = /^\.|[/\\:\p{Cc}]/u.test(fileName) || fileName.length > 200 ? undefined : locate(fileName);
      if (found === undefined || !existsSync(found)) return undefined;
      return siblings.use(
        openSource(
          found,
          name.replace(/[^/\\]*$/, () => fileName),
          locate,
        ),
      );
    },
    [Symbol.dispose]() {
      siblings.dispose();
      closeSync(descriptor);
    },
  };
}

/** A whole file that the user named. */
export function readBytes(path: string, name: string = path): Buffer {
  using source = openSource(path, name);
  return source.read(0, source.size);
}

/** Exactly `length` bytes, so that nothing is sized by a header before the file is known to be that long. */
export function readExactly(source: ByteSource, offset: number, length: number, what: string): Buffer {
  if (!(offset >= 0 && length >= 0 && offset + length <= source.size)) {
    throw new InputError(source.name, `the file ends inside ${what}. It looks cut off or damaged: copy it again.`);
  }
  return source.read(offset, length);
}

export function explainingFileErrors<T>(name: string, work: () => T): T {
  try {
    return work();
  } catch (cause) {
    const code = codeOf(cause);
    if (code === 'ENOENT' || code === 'ENOTDIR') throw new InputError(name, 'no such file or folder.', { cause });
    if (code === 'EACCES') throw new InputError(name, 'no permission to read it.', { cause });
    throw cause;
  }
}
