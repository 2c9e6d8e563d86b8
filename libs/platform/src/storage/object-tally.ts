import { hashOf, sha256 } from '@sinew/core';
import type { ObjectStore } from './object-store.js';

/** One hash and one size for the objects under a key, such as a signal's, in whatever order they come. */
export class ObjectTally {
  sizeBytes = 0;

  private readonly hashes = new Map<string, string>();

  constructor(private readonly prefix: string) {}

  get hash(): string {
    return hashOf([...this.hashes].map(([name, hash]) => `${name} ${hash}`).sort());
  }

  add(key: string, bytes: Uint8Array): void {
    this.hashes.set(key.slice(this.prefix.length), sha256(bytes));
    this.sizeBytes += bytes.length;
  }

  /** Counts what is put through it. */
  writingTo(store: Pick<ObjectStore, 'put'>): { put(key: string, bytes: Uint8Array): Promise<void> } {
    return {
      put: (key, bytes) => {
        this.add(key, bytes);
        return store.put(key, bytes);
      },
    };
  }
}
