import type { Readable } from 'node:stream';
import { buffer } from 'node:stream/consumers';
import { SinewError } from '@sinew/core';

export type StoreSettings =
  | { readonly type: 'folder'; readonly path: string; readonly durable: boolean }
  | ({ readonly type: 's3' } & Readonly<Record<'endpoint' | 'bucket' | 'region' | 'accessKey' | 'secretKey', string>>);

export type ObjectContent = Uint8Array | AsyncIterable<Uint8Array>;

export class MissingObjectError extends Error {
  constructor(key: string, options?: ErrorOptions) {
    super(`The object store has no ${key}`, options);
  }
}

export function storeIsFull(cause: unknown): SinewError {
  return new SinewError('unavailable', 'The object store is full. Make room in it, and try again.', { cause });
}

/** Bytes under keys such as `sites/ID/uploads/ID`. An object appears whole or not at all. */
export abstract class ObjectStore {
  /** Makes the folder or bucket where it is missing. */
  abstract prepare(): Promise<void>;
  abstract put(key: string, content: ObjectContent): Promise<void>;
  /** Rejects with MissingObjectError. */
  abstract stream(key: string): Promise<Readable>;
  /** In bytes, or nothing where there is no such object. */
  abstract sizeOf(key: string): Promise<number | undefined>;
  /** The keys under `prefix/`. */
  abstract list(prefix: string): Promise<string[]>;
  /** Removes the object at `key` and all under `key/`, where there are any. */
  abstract remove(key: string): Promise<void>;

  async has(key: string): Promise<boolean> {
    return (await this.sizeOf(key)) !== undefined;
  }

  async get(key: string): Promise<Buffer> {
    return buffer(await this.stream(key));
  }

  /**
   * For a worker that writes many small objects, which nothing refers to yet. Such an object may be incomplete after a
   * crash, until `sync` has been called for a prefix of its key.
   */
  putUnsynced(key: string, bytes: Uint8Array): Promise<void> {
    return this.put(key, bytes);
  }

  /** Makes the objects under `prefix/` outlast a power cut. */
  sync(_prefix: string): Promise<void> {
    return Promise.resolve();
  }
}

/** Keys are made of ids and hashes, never of users' text. This holds every caller to that. */
export function checkedKey(key: string): string {
  if (!/^\w[\w.-]*(\/\w[\w.-]*)*$/.test(key)) throw new Error(`"${key}" is not an object key`);
  return key;
}
