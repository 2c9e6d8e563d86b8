import { createReadStream, statSync } from 'node:fs';
import { type DatasetFile, type Manifest, type PlannedFile, type ReadRecording, readRecording } from '@sinew/formats';
import { keys, ObjectTally, SignalWriter, type Task } from '@sinew/platform/storage';
import { rateGroupsOf } from '../signals/rate-group.js';
import { summarising } from '../signals/summary.js';

export interface HashedFile extends PlannedFile {
  readonly position: number;
  readonly sha256: string;
  readonly companions: readonly (DatasetFile & { readonly sha256: string })[];
}

export type DecodedFile = ReadRecording &
  Pick<HashedFile, 'position' | 'sha256'> & {
    readonly companions: string[];
    readonly companionPaths: string[];
    readonly signalHash: string;
    readonly sizeBytes: number;
  };

/** Stores each file untouched, and beside it the signal that it holds. */
export const decodeFiles: Task<{ datasetKey: string; manifest: Manifest; files: HashedFile[] }, DecodedFile[]> = {
  module: import.meta.url,
  name: 'decodeFiles',
  async run({ datasetKey, manifest, files }, store) {
    const decoded: DecodedFile[] = [];
    for (const file of files) {
      const { position, sha256 } = file;
      const storageKey = keys.recording(datasetKey, position);
      const signalKey = keys.signal({ storageKey });
      const signal = new ObjectTally(signalKey);
      const recording = await readRecording(file, manifest, (acquisition) =>
        summarising(
          store,
          rateGroupsOf(storageKey, acquisition),
          new SignalWriter(signal.writingTo(store), signalKey, acquisition.channels),
        ),
      );
      const originals = [file, ...file.companions];
      for (const original of originals) {
        await store.put(
          keys.original(datasetKey, original.sha256),
          createReadStream(original.localPath, { highWaterMark: 1 << 20 }),
        );
      }
      decoded.push({
        ...recording,
        position,
        sha256,
        companions: file.companions.map((companion) => companion.sha256),
        companionPaths: file.companions.map((companion) => companion.path),
        signalHash: signal.hash,
        sizeBytes: originals.reduce((sum, { localPath }) => sum + statSync(localPath).size, signal.sizeBytes),
      });
    }
    return decoded;
  },
};
