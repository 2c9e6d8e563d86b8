import { posix } from 'node:path';
import { compareNatural, InputError, listOf } from '@sinew/core';
import { BIDS_DESCRIPTION, planBids } from '../bids/bids-plan.js';
import { type DatasetFile, readSmallFile } from './dataset-files.js';
import type { DatasetPlan, PlannedFile } from './dataset-plan.js';
import { decodeManifest, isManifestName, type Manifest, MANIFEST_NAME, parseManifest } from './manifest.js';
import { eventsPathOf, matchPath } from './path-pattern.js';

/** Works out which files are recordings, without opening any. `read` gives the bytes of the manifest. */
export function planDataset(
  all: readonly DatasetFile[],
  datasetName: string,
  read: (file: DatasetFile) => Uint8Array = readSmallFile,
): DatasetPlan {
  const root = rootOf(all.map(({ path }) => path));
  const files = inside(root, all).sort(inNaturalOrder);
  const described =
    files.find(({ path }) => path === MANIFEST_NAME) ??
    files.find(({ path }) => isManifestName(path)) ??
    files.find(({ path }) => path === BIDS_DESCRIPTION);
  if (!described) {
    const deeper = files.find(({ path }) => isManifestName(posix.basename(path)));
    const cure = deeper ? `There is one at ${deeper.path}: give that folder.` : 'sinew init proposes one.';
    throw new InputError(
      datasetName,
      `there is no ${MANIFEST_NAME} at its root to say how the files are laid out. ${cure}`,
    );
  }
  const others = files.filter((file) => file !== described);
  const manifestText =
    described.path === BIDS_DESCRIPTION ? undefined : decodeManifest(read(described), described.path);
  const planned =
    manifestText === undefined
      ? planBids(others, read(described), datasetName)
      : planByManifest(others, parseManifest(Buffer.from(manifestText), described.path));
  return { ...planned, manifestText, root, unmatched: unusedOf(others, planned.recordings) };
}

/** The plan by a manifest that replaces the data set's own, if it has one. */
export function planDatasetAs(all: readonly DatasetFile[], manifest: Manifest): DatasetPlan {
  const paths = all.map(({ path }) => path);
  const root = rootWhere(paths, (path) => matchPath(manifest.files, path) !== undefined) ?? rootOf(paths);
  const files = inside(root, all)
    .filter(({ path }) => !isDescription(path))
    .sort(inNaturalOrder);
  const planned = planByManifest(files, manifest);
  return { ...planned, root, unmatched: unusedOf(files, planned.recordings) };
}

const inNaturalOrder = (a: DatasetFile, b: DatasetFile): number => compareNatural(a.path, b.path);
const isDescription = (path: string): boolean => isManifestName(path) || path === BIDS_DESCRIPTION;

export function inside<File extends DatasetFile>(root: string, files: readonly File[]): File[] {
  return files.map((file) => ({ ...file, path: file.path.slice(root.length) }));
}

function unusedOf(files: readonly DatasetFile[], recordings: readonly PlannedFile[]): string[] {
  const used = new Set(recordings.flatMap((file) => [file, ...file.companions]).map(({ path }) => path));
  return files.map(({ path }) => path).filter((path) => !used.has(path));
}

/** Of the folders that hold every file, the one from which some path `belongs` to the data set. */
export function rootWhere(paths: readonly string[], belongs: (path: string) => boolean): string | undefined {
  const innermost = rootOf(paths);
  const roots = ['', ...Array.from(innermost.matchAll(/\//g), ({ index }) => innermost.slice(0, index + 1))];
  if (paths.some((path) => isDescription(path.slice(innermost.length)))) roots.unshift(innermost);
  return roots.find((root) => paths.some((path) => belongs(path.slice(root.length))));
}

/** The folders that hold every file. */
export function rootOf(paths: readonly string[]): string {
  let root = paths.at(0)?.replace(/[^/]*$/, '') ?? '';
  for (const path of paths) while (!path.startsWith(root)) root = root.replace(/[^/]*\/$/, '');
  return root;
}

/** The pattern that a BIDS data set's manifest has keeps its sidecars in use, so that such a manifest can be mended. */
function planByManifest(
  files: readonly DatasetFile[],
  manifest: Manifest,
): Pick<DatasetPlan, 'manifest' | 'recordings'> {
  if (!isBidsPattern(manifest.files)) return planByPattern(files, manifest);
  return { manifest, recordings: planBids(files, Buffer.from('{}'), manifest.name).recordings };
}

export const isBidsPattern = (files: string): boolean => files.endsWith('/emg/{*}_emg.{*}');

function planByPattern(
  files: readonly DatasetFile[],
  manifest: Manifest,
): Pick<DatasetPlan, 'manifest' | 'recordings'> {
  const byPath = new Map(files.map((file) => [file.path, file]));
  const byFolder = Map.groupBy(
    files.filter(({ path }) => /\.(?:hea|dat|mat|d\d\w*)$/i.test(path)),
    ({ path }) => posix.dirname(path),
  );
  const matched = files.flatMap((file) => {
    const captures = matchPath(manifest.files, file.path);
    return captures
      ? [{ file, captures, eventsPath: manifest.events && eventsPathOf(manifest.events, file.path, captures) }]
      : [];
  });
  if (matched.length === 0) {
    const found =
      files.length > 0
        ? `Its files include: ${listOf(
            files.map(({ path }) => path),
            3,
          )}.`
        : 'It has no other files.';
    throw new InputError(`${MANIFEST_NAME}, files`, `"${manifest.files}" matches nothing in the data set. ${found}`);
  }

  const eventsPaths = new Set(matched.map(({ eventsPath }) => eventsPath));
  const recordings = new Map<string, PlannedFile>();
  for (const { file, captures, eventsPath } of matched.filter(({ file }) => !eventsPaths.has(file.path))) {
    const events = eventsPath === undefined ? undefined : byPath.get(eventsPath);
    if (eventsPath !== undefined && !events) {
      throw new InputError(
        file.path,
        `its events should be in ${eventsPath}, by ${MANIFEST_NAME}, but there is no such file.`,
      );
    }
    const [main, ...companions] = wfdbFilesOf(file, byPath, byFolder) ?? brainVisionFilesOf(file, byPath) ?? [file];
    if (!recordings.has(main.path))
      recordings.set(main.path, {
        ...main,
        captures,
        events,
        companions: events ? [...companions, events] : companions,
      });
  }
  if (recordings.size === 0) throw new InputError(`${MANIFEST_NAME}, events`, 'names the recordings themselves.');
  return { manifest, recordings: [...recordings.values()] };
}

/** A BrainVision recording's files, led by its samples as a WFDB record's are. */
function brainVisionFilesOf(file: DatasetFile, byPath: Map<string, DatasetFile>): DatasetFile[] | undefined {
  const stem = /^(.*)\.(?:vhdr|vmrk|eeg|dat)$/i.exec(file.path)?.[1];
  if (stem === undefined || !byPath.has(`${stem}.vhdr`)) return undefined;
  return ['eeg', 'dat', 'vhdr', 'vmrk'].flatMap((extension) => byPath.get(`${stem}.${extension}`) ?? []);
}

/** A WFDB record's files, led by the one that holds its samples, as that is the one whose hash tells it from another. */
function wfdbFilesOf(
  file: DatasetFile,
  byPath: Map<string, DatasetFile>,
  byFolder: Map<string, DatasetFile[]>,
): DatasetFile[] | undefined {
  const stem = /^(.*)\.(?:hea|dat|mat)$/i.exec(file.path)?.[1];
  const header = stem === undefined ? undefined : byPath.get(`${stem}.hea`);
  if (!header) return undefined;
  const main = byPath.get(`${stem}.dat`) ?? byPath.get(`${stem}.mat`) ?? header;
  const hasOwnHeader = ({ path }: DatasetFile): boolean => byPath.has(path.replace(/\.[^.]*$/, '.hea'));
  const more = (byFolder.get(posix.dirname(file.path)) ?? []).filter(
    (other) => other.path.startsWith(`${stem}.`) || (other.path.startsWith(stem ?? '') && !hasOwnHeader(other)),
  );
  return [...new Set([main, header, ...more])];
}

export function unmatchedWarning(unmatched: readonly string[]): string {
  return `Left out, as the files pattern does not match them: ${listOf(unmatched, 5)}.`;
}
