import type { Transaction } from '../database/database.js';
import { keys } from '../storage/keys.js';

/** What a row says that the object store holds. */
export type Claim = { readonly key: string; readonly owner: string } & (
  | { readonly type: 'file'; readonly sha256: string }
  | { readonly type: 'container' }
  /** All the objects under the key. The hash is empty where none was taken. */
  | { readonly type: 'signal'; readonly hash: string }
  | { readonly type: 'upload'; readonly parts: readonly string[]; readonly sizeBytes: number }
);

export interface Inventory {
  readonly claims: Claim[];
  /** The keys under which there may be objects that can be made again. */
  readonly caches: Set<string>;
  /** The keys under which there may be anything, as work there is under way. */
  readonly unchecked: Set<string>;
  readonly siteIds: Set<string>;
}

/** Reads from the rows what the object store must hold, and what else it may. */
export async function takeInventory(snapshot: Transaction): Promise<Inventory> {
  const sites = new Map((await snapshot.site.findMany()).map(({ id, name }) => [id, name]));
  const inventory: Inventory = { claims: [], caches: new Set(), unchecked: new Set(), siteIds: new Set(sites.keys()) };
  const named = (siteId: string, what: string): string => `${sites.get(siteId) ?? siteId}: ${what}`;
  for (const add of [addRecordings, addUploads, addRuns, addLiveTests]) await add(inventory, snapshot, named);
  return inventory;
}

type Part = (
  inventory: Inventory,
  snapshot: Transaction,
  named: (siteId: string, what: string) => string,
) => Promise<void>;

const addRecordings: Part = async ({ claims, caches, unchecked }, snapshot, named) => {
  for (const { id, siteId, name } of await snapshot.dataset.findMany({
    select: { id: true, siteId: true, name: true },
  })) {
    const datasetKey = keys.dataset(siteId, id);
    const select = { position: true, path: true, sha256: true, companions: true, signalHash: true };
    const originals = new Map<string, string>();
    for (const row of await snapshot.recording.findMany({ where: { datasetId: id }, select })) {
      const [storageKey, owner] = [keys.recording(datasetKey, row.position), named(siteId, `${name}, ${row.path}`)];
      claims.push({ type: 'signal', key: keys.signal({ storageKey }), hash: row.signalHash, owner });
      caches.add(storageKey);
      for (const sha256 of [row.sha256, ...row.companions]) originals.set(sha256, owner);
      // A row without its signal's hash does not list its companions either.
      if (!row.signalHash) unchecked.add(`${datasetKey}/originals`);
    }
    for (const [sha256, owner] of originals)
      claims.push({ type: 'file', key: keys.original(datasetKey, sha256), sha256, owner });
  }
};

const addUploads: Part = async ({ claims, unchecked }, snapshot, named) => {
  const imports = await snapshot.import.findMany({
    select: { id: true, siteId: true, uploadId: true, state: true, errorKind: true },
  });
  const isActive = (state: string): boolean => state === 'queued' || state === 'running';
  for (const { id, siteId, state } of imports) if (isActive(state)) unchecked.add(keys.dataset(siteId, id));
  // The parts of these are removed before their rows. One whose import the platform failed may be imported again.
  const ended = imports.filter(
    ({ state, errorKind }) => !isActive(state) && !['unavailable', 'internal'].includes(errorKind),
  );
  const spent = new Set(ended.map(({ uploadId }) => uploadId));
  for (const { id, siteId, parts, receivedBytes } of await snapshot.upload.findMany()) {
    const key = keys.upload(siteId, id);
    unchecked.add(key);
    if (spent.has(id)) continue;
    claims.push({ type: 'upload', key, parts, sizeBytes: Number(receivedBytes), owner: named(siteId, `upload ${id}`) });
  }
};

const addRuns: Part = async ({ claims, unchecked }, snapshot, named) => {
  const select = { id: true, siteId: true, state: true, total: true };
  for (const { id, siteId, state, total } of await snapshot.run.findMany({ select })) {
    const [runKey, owner] = [keys.run(siteId, id), named(siteId, `run ${id}`)];
    if (state === 'queued' || state === 'running') unchecked.add(runKey);
    if (state !== 'succeeded') continue;
    const reports = [
      keys.runReport(runKey),
      ...Array.from({ length: total }, (_, fold) => keys.foldReport(runKey, fold)),
    ];
    for (const key of reports) claims.push({ type: 'container', key, owner });
  }
  const models = await snapshot.modelVersion.findMany({ where: { deletedAt: null }, omit: { acquisition: true } });
  for (const { siteId, name, version, storageKey, sha256 } of models) {
    claims.push({ type: 'file', key: storageKey, sha256, owner: named(siteId, `model ${name}@${version}`) });
  }
};

const addLiveTests: Part = async ({ claims }, snapshot, named) => {
  for (const { id, siteId } of await snapshot.liveTest.findMany({ select: { id: true, siteId: true } }))
    claims.push({ type: 'container', key: keys.liveTest(siteId, id), owner: named(siteId, `live test ${id}`) });
};

/** The key and the keys above it, nearest first. */
function ancestorsOf(key: string): string[] {
  const parts = key.split('/');
  return parts.map((_, index) => parts.slice(0, parts.length - index).join('/'));
}

/** Sorts the store's keys by what the inventory makes of them. */
export function sortKeys(
  { claims, caches, unchecked }: Inventory,
  stored: readonly string[],
): { claimed: Map<string, string[]>; cached: string[]; leftovers: string[] } {
  const claimed = new Map<string, string[]>(claims.map(({ key }) => [key, []]));
  const [cached, leftovers]: string[][] = [[], []];
  for (const key of stored) {
    const ancestors = ancestorsOf(key);
    const claim = ancestors.find((ancestor) => claimed.has(ancestor));
    if (claim) claimed.get(claim)?.push(key);
    else if (ancestors.some((ancestor) => caches.has(ancestor))) cached.push(key);
    else if (!ancestors.some((ancestor) => unchecked.has(ancestor))) leftovers.push(key);
  }
  return { claimed, cached, leftovers };
}
