import { createReadStream, statSync } from 'node:fs';
import { basename, resolve } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { ApiError, type Client, type v1 } from '@sinew/client';
import { hashOf } from '@sinew/core';
import {
  type DatasetFile,
  decodeManifest,
  isFolder,
  listFolder,
  type Manifest,
  packedSize,
  packZip,
  parseManifest,
  planDataset,
  planDatasetAs,
  readBytes,
  unmatchedWarning,
} from '@sinew/formats';
import { interrupt } from '../interrupt.js';
import { tell } from '../output/print.js';
import { ProgressBar } from '../output/progress.js';
import { follow } from './follow.js';
import { resumeEvents } from './resume-events.js';

/** How long to wait before each next try, while nothing gets through. */
const PAUSES_MS = [200, 500, 1000, 2000, 4000];

/** A zip to send. */
export interface DatasetArchive {
  readonly fileName: string;
  /** Changes whenever a file does, so that only the same bytes are ever resumed. */
  readonly fingerprint: string;
  /** The text of a dataset.yaml that replaces its own. */
  readonly manifest?: string;
  size(): Promise<number>;
  open(offset: number): AsyncIterable<Uint8Array>;
}

/** A dataset.yaml that the user named in place of the data's own. */
export interface GivenManifest {
  readonly text: string;
  readonly manifest: Manifest;
}

export function readGivenManifest(path: string | undefined): GivenManifest | undefined {
  if (path === undefined) return undefined;
  const text = decodeManifest(readBytes(path), path);
  return { text, manifest: parseManifest(Buffer.from(text), path) };
}

/** Checks what can be checked before a platform is needed. Of a folder, only the files that will be read are sent. */
export function archiveOf(path: string, given?: GivenManifest): DatasetArchive {
  const archive = archiveWith(path, (files) => {
    const plan = given ? planDatasetAs(files, given.manifest) : planDataset(files, path);
    if (plan.unmatched.length > 0) tell(unmatchedWarning(plan.unmatched));
    const leftOut = new Set(plan.unmatched.map((inner) => plan.root + inner));
    return files.filter((file) => !leftOut.has(file.path));
  });
  return given ? { ...archive, manifest: given.text, fingerprint: hashOf([archive.fingerprint, given.text]) } : archive;
}

function archiveWith(path: string, choose: (files: DatasetFile[]) => DatasetFile[]): DatasetArchive {
  const fileName = basename(resolve(path));
  if (!isFolder(path)) {
    return {
      fileName,
      fingerprint: fingerprintOf([{ path: fileName, localPath: path }]),
      size: () => Promise.resolve(statSync(path).size),
      open: (start) => createReadStream(path, { start, highWaterMark: 1 << 20 }),
    };
  }
  const sent = choose(listFolder(path));
  return {
    fileName,
    fingerprint: fingerprintOf(sent),
    size: () => packedSize(sent),
    open: (offset) => skip(packZip(sent), offset),
  };
}

/** Goes on from where an earlier try stopped, in this run of the command or in one that was killed. */
export async function uploadDataset(client: Client, archive: DatasetArchive): Promise<v1.Dataset> {
  const uploadId = await send(client, archive);
  return datasetOf(client, await client.startImport({ uploadId, manifest: archive.manifest }));
}

/** Makes a new version of a stored data set, under another manifest or with the files at `path`. */
export async function reviseDataset(
  client: Client,
  reference: string,
  { given, path }: { given?: GivenManifest; path?: string },
): Promise<v1.Dataset> {
  const { id: dataset } = await client.getDataset({ dataset: reference });
  // Which of the files belong is known only beside the stored ones, so all are sent.
  const archive = path === undefined ? undefined : archiveWith(path, (files) => files);
  const uploadId =
    archive &&
    (await send(client, { ...archive, fingerprint: hashOf([archive.fingerprint, dataset, given?.text ?? '']) }));
  return datasetOf(client, await client.reviseDataset({ dataset, uploadId, manifest: given?.text }));
}

async function datasetOf(client: Client, { id }: v1.Import): Promise<v1.Dataset> {
  const events = resumeEvents(() => client.watchImport({ id }, { signal: interrupt }));
  const { datasetId, warnings } = await follow(events, () => client.cancelImport({ id }));
  warnings.forEach(tell);
  return client.getDataset({ dataset: datasetId });
}

async function send(client: Client, archive: DatasetArchive): Promise<string> {
  const { fileName, fingerprint } = archive;
  const sizeBytes = await archive.size();
  if (sizeBytes === 0) throw new ApiError('invalid', `${fileName}: the file is empty.`);
  let reached = -1;
  for (let failures = 0; ; failures++) {
    try {
      const { id, receivedBytes: offsetBytes } = await client.beginUpload(
        { fileName, sizeBytes, fingerprint },
        { signal: interrupt },
      );
      if (offsetBytes > reached) [reached, failures] = [offsetBytes, 0];
      if (offsetBytes === sizeBytes) return id;
      if (offsetBytes > 0) tell(`Resuming the upload at ${megabytes(offsetBytes)} of ${megabytes(sizeBytes)} MB.`);
      const data = withProgress(archive.open(offsetBytes), offsetBytes, sizeBytes);
      await client.appendUpload({ id, offsetBytes, data }, { signal: interrupt });
      return id;
    } catch (error) {
      const isPassing =
        error instanceof ApiError && ['unavailable', 'conflict', 'not-found', 'cancelled'].includes(error.kind);
      if (!isPassing || reached < 0 || failures >= PAUSES_MS.length) throw error;
      await setTimeout(PAUSES_MS[failures], undefined, { signal: interrupt });
    }
  }
}

function fingerprintOf(files: readonly DatasetFile[]): string {
  return hashOf(
    files.map(({ path, localPath }) => {
      const { size, ino, mtimeMs, ctimeMs } = statSync(localPath);
      return [path, size, ino, mtimeMs, ctimeMs];
    }),
  );
}

async function* skip(bytes: AsyncIterable<Uint8Array>, count: number): AsyncGenerator<Uint8Array> {
  for await (const piece of bytes) {
    if (piece.length > count) yield piece.subarray(count);
    count = Math.max(0, count - piece.length);
  }
}

const megabytes = (bytes: number): number => Math.ceil(bytes / 1e6);

async function* withProgress(
  bytes: AsyncIterable<Uint8Array>,
  sent: number,
  total: number,
): AsyncGenerator<Uint8Array> {
  using progress = new ProgressBar();
  for await (const piece of bytes) {
    sent += piece.length;
    progress.show({ step: 'uploading, MB', done: megabytes(sent), total: megabytes(total) });
    yield piece;
  }
}
