import { rmSync, statSync } from 'node:fs';
import { rm, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { SinewError } from '@sinew/core';
import {
  type DatasetFile,
  type Manifest,
  planVersion,
  sha256OfFile,
  unpackZip,
  type VersionSources,
} from '@sinew/formats';
import { keys, MissingObjectError, type ObjectStore, type Task } from '@sinew/platform/storage';
import type { Hashed, HashedFile } from './decode-files.task.js';

interface Upload {
  readonly partKeys: readonly string[];
  readonly fileName: string;
}

interface StoredRow {
  readonly path: string;
  readonly sha256: string;
  readonly companions: readonly string[];
  readonly companionPaths: readonly string[];
}

/** The stored files of the version that a new one starts from. */
export interface BaseFiles {
  readonly datasetKey: string;
  readonly name: string;
  readonly manifestText: string;
  readonly recordings: readonly StoredRow[];
}

interface Sources {
  readonly upload?: Upload;
  readonly base?: BaseFiles;
  /** Replaces the files' own. */
  readonly manifestText?: string;
  readonly folder: string;
}

interface Gathered {
  readonly manifest: Manifest;
  readonly manifestText?: string;
  readonly recordings: readonly HashedFile[];
  readonly warnings: readonly string[];
}

/** Brings the files of an import into a scratch folder, and hashes those that will be read. */
export const gatherFiles: Task<Sources, Gathered> = {
  module: import.meta.url,
  name: 'gatherFiles',
  async run({ upload, base, manifestText, folder }, store) {
    const plan = await planVersion({
      upload: upload && { name: upload.fileName, files: await unpack(upload, folder, store) },
      base: base && (await fetchOriginals(base, folder, store)),
      manifestText,
    });
    const hashed = async <File extends DatasetFile>(file: File): Promise<File & Hashed> => ({
      ...file,
      sha256: await sha256OfFile(file),
      sizeBytes: statSync(file.localPath).size,
    });
    const recordings: HashedFile[] = [];
    for (const [position, file] of plan.recordings.entries()) {
      recordings.push({
        ...(await hashed(file)),
        position,
        companions: await Promise.all(file.companions.map(hashed)),
      });
    }
    return { ...plan, recordings };
  },
};

/** In a worker it may block, which for thousands of files is several times as fast. */
export const removeFolder: Task<string, void> = {
  module: import.meta.url,
  name: 'removeFolder',
  run(folder) {
    rmSync(folder, { recursive: true, force: true });
    return Promise.resolve();
  },
};

async function unpack({ partKeys, fileName }: Upload, folder: string, store: ObjectStore): Promise<DatasetFile[]> {
  const zipPath = join(folder, 'upload.zip');
  async function* bytes(): AsyncGenerator<Uint8Array> {
    for (const key of partKeys) yield* await store.stream(key);
  }
  await writeFile(zipPath, bytes());
  const files = await unpackZip(zipPath, folder, fileName);
  await rm(zipPath);
  return files;
}

async function fetchOriginals(base: BaseFiles, folder: string, store: ObjectStore): Promise<VersionSources['base']> {
  const owners = base.recordings.flatMap(({ path, sha256, companions }) =>
    [sha256, ...companions].map((hash) => [hash, path] as const),
  );
  for (const [sha256, path] of new Map(owners)) {
    const original = await store.stream(keys.original(base.datasetKey, sha256)).catch((cause: unknown) => {
      if (!(cause instanceof MissingObjectError)) throw cause;
      const problem = `${path} is no longer stored. If ${base.name} has not just been changed or deleted, run sinew doctor.`;
      throw new SinewError('conflict', problem, { cause });
    });
    await writeFile(join(folder, sha256), original);
  }
  const recordings = base.recordings.map((row) => ({
    ...row,
    localPath: join(folder, row.sha256),
    companions: row.companions.map((sha256) => join(folder, sha256)),
  }));
  return { ...base, recordings };
}
