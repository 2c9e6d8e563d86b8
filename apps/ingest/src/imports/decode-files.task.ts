import { createReadStream, readFileSync } from 'node:fs';
import { type DatasetFile, type Manifest, type PlannedFile, type ReadRecording, readRecording } from '@sinew/formats';
import { keys, type ObjectStore, ObjectTally, SignalWriter, type Task, writeTargets } from '@sinew/platform/storage';
import { rateGroupsOf } from '../signals/rate-group.js';
import { summarising } from '../signals/summary.js';

/** Files are read together up to this size in all, so that they wait for a distant store at the same time. */
const GROUP = { bytes: 1 << 20, files: 8 };

export interface Hashed {
  readonly sha256: string;
  readonly sizeBytes: number;
}

export interface HashedFile extends PlannedFile, Hashed {
  readonly position: number;
  readonly companions: readonly (DatasetFile & Hashed)[];
}

export type DecodedFile = Omit<ReadRecording, 'targets'> &
  Pick<HashedFile, 'position' | 'sha256'> & {
    readonly companions: string[];
    readonly companionPaths: string[];
    readonly signalHash: string;
    readonly sizeBytes: number;
  };

interface Batch {
  readonly datasetKey: string;
  readonly manifest: Manifest;
  readonly groups: readonly (readonly HashedFile[])[];
  /** Whether the caller syncs the store once after the last batch, which for many files is much the faster. */
  readonly syncsLater: boolean;
}

export function inGroups(files: readonly HashedFile[]): HashedFile[][] {
  const groups: HashedFile[][] = [];
  let bytes = Infinity;
  for (const file of files) {
    bytes += file.sizeBytes;
    if (bytes > GROUP.bytes || groups[groups.length - 1].length === GROUP.files) {
      groups.push([]);
      bytes = file.sizeBytes;
    }
    groups[groups.length - 1].push(file);
  }
  return groups;
}

/** Stores each file untouched, and beside it the signal that it holds. */
export const decodeFiles: Task<Batch, DecodedFile[]> = {
  module: import.meta.url,
  name: 'decodeFiles',
  async run(batch, store) {
    const decoded: DecodedFile[] = [];
    for (const group of batch.groups) {
      // None may still be writing when a failure is reported, as the caller then removes what was written.
      for (const outcome of await Promise.allSettled(group.map((file) => decodeFile(file, batch, store)))) {
        if (outcome.status === 'rejected') throw outcome.reason;
        decoded.push(outcome.value);
      }
    }
    return decoded;
  },
};

async function decodeFile(file: HashedFile, batch: Batch, store: ObjectStore): Promise<DecodedFile> {
  const { datasetKey, manifest, syncsLater } = batch;
  const { position, sha256, companions } = file;
  const put = (key: string, bytes: Uint8Array): Promise<void> =>
    syncsLater ? store.putUnsynced(key, bytes) : store.put(key, bytes);
  const storageKey = keys.recording(datasetKey, position);
  const signalKey = keys.signal({ storageKey });
  const signal = new ObjectTally(signalKey);
  const { targets, ...recording } = await readRecording(file, manifest, (acquisition) =>
    summarising(
      store,
      rateGroupsOf(storageKey, acquisition),
      new SignalWriter(signal.writingTo({ put }), signalKey, acquisition.channels),
    ),
  );
  if (targets) await writeTargets(signal.writingTo({ put }), signalKey, targets);
  const originals = [file, ...companions];
  for (const original of originals) {
    const key = keys.original(datasetKey, original.sha256);
    if (original.sizeBytes <= GROUP.bytes) await put(key, readFileSync(original.localPath));
    else await store.put(key, createReadStream(original.localPath, { highWaterMark: 1 << 20 }));
  }
  return {
    ...recording,
    position,
    sha256,
    companions: companions.map((companion) => companion.sha256),
    companionPaths: companions.map((companion) => companion.path),
    signalHash: signal.hash,
    sizeBytes: originals.reduce((sum, { sizeBytes }) => sum + sizeBytes, signal.sizeBytes),
  };
}
