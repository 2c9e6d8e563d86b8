import pMap from 'p-map';
import type { ObjectStore } from '../storage/index.js';
import type { Caches } from './caches.js';

/** Objects whose key is a hash of what they are made from, so that each needs making only once. */
export class DerivedObjects {
  private readonly underWay = new Map<string, Promise<unknown>>();

  constructor(
    private readonly store: ObjectStore,
    private readonly caches: Caches,
  ) {}

  /** Has `make` write those of the objects that the store lacks, and tells for each whether it was there already. */
  async ensure<Item extends { readonly key: string }>(
    items: readonly Item[],
    make: (missing: Item[]) => Promise<unknown>,
  ): Promise<boolean[]> {
    const rivals = (): Promise<unknown>[] => items.flatMap(({ key }) => this.underWay.get(key) ?? []);
    while (rivals().length > 0) await Promise.allSettled(rivals());

    const work = (async () => {
      const uncounted = await this.caches.touch(items.map(({ key }) => key));
      const present = await pMap(items, ({ key }) => this.store.has(key), { concurrency: 16 });
      try {
        await make(items.filter((_, index) => !present[index]));
      } finally {
        // Work that failed or was cancelled may have written some of them.
        await this.caches.count(uncounted);
      }
      return present;
    })().finally(() => items.forEach(({ key }) => this.underWay.delete(key)));
    for (const { key } of items) this.underWay.set(key, work);
    return work;
  }
}
