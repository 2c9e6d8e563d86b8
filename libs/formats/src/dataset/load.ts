import { mkdtempDisposable } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { joinSignals, type Recording, type Signal } from '@sinew/signal';
import { readAtSharedRate } from './agreement.js';
import { type DatasetFile, isFolder, listFolder } from './dataset-files.js';
import type { PlannedFile } from './dataset-plan.js';
import { numberRepetitions } from './labels.js';
import type { Manifest } from './manifest.js';
import { planDataset, planDatasetAs } from './plan.js';
import { type ReadRecording, readRecording } from './read-recording.js';
import { unpackZip } from './zip.js';

/** The files of a folder or zip, which stay on this machine until it is disposed of. */
export async function openDataset(path: string): Promise<{ readonly files: DatasetFile[] } & AsyncDisposable> {
  if (isFolder(path)) return { files: listFolder(path), [Symbol.asyncDispose]: () => Promise.resolve() };
  await using closers = new AsyncDisposableStack();
  const scratch = closers.use(await mkdtempDisposable(join(tmpdir(), 'sinew-')));
  const files = await unpackZip(path, scratch.path, path);
  const kept = closers.move();
  return { files, [Symbol.asyncDispose]: () => kept.disposeAsync() };
}

export async function loadRecording(
  file: PlannedFile,
  manifest: Manifest,
): Promise<ReadRecording & { samples: Signal }> {
  const chunks: Signal[] = [];
  const recording = await readRecording(file, manifest, () => ({ write: (chunk) => void chunks.push(chunk) }));
  return { ...recording, samples: joinSignals(chunks, recording.acquisition.channels.length) };
}

/** Reads a whole folder or zip into memory, by its dataset.yaml or as EMG-BIDS. A manifest that is given replaces its own. */
export async function loadDataset(
  path: string,
  given?: Manifest,
): Promise<{ manifest: Manifest; recordings: Recording[] }> {
  await using dataset = await openDataset(path);
  const { manifest, recordings } = given ? planDatasetAs(dataset.files, given) : planDataset(dataset.files, path);
  const read = await readAtSharedRate(recordings, manifest, (files) =>
    Array.fromAsync(files, (file) => loadRecording(file, manifest)),
  );
  return { manifest, recordings: numberRepetitions(read) };
}
