// Plans an import from an upload, from the stored files of an earlier version, or from both.
import { InputError, listOf } from '@sinew/core';
import { type DatasetFile, readSmallFile } from './dataset-files.js';
import type { DatasetPlan } from './dataset-plan.js';
import { sha256OfFile } from './hash-file.js';
import { decodeManifest, isManifestName, type Manifest, parseManifest } from './manifest.js';
import { matchPath } from './path-pattern.js';
import { inside, planDataset, planDatasetAs, rootOf, rootWhere, unmatchedWarning } from './plan.js';
import { storedFilesOf, type StoredRecording } from './stored-files.js';

interface Upload {
  readonly name: string;
  readonly files: readonly DatasetFile[];
}

interface Base {
  readonly name: string;
  readonly manifestText: string;
  readonly recordings: readonly StoredRecording[];
}

export interface VersionSources {
  readonly upload?: Upload;
  readonly base?: Base;
  /** Replaces that of the upload, which replaces that of the base. */
  readonly manifestText?: string;
}

type VersionPlan = DatasetPlan & { readonly warnings: readonly string[] };

const parse = (text: string): Manifest => parseManifest(Buffer.from(text));

export async function planVersion({ upload, base, manifestText }: VersionSources): Promise<VersionPlan> {
  const { name = '', files = [] } = upload ?? {};
  const plan = base
    ? await planRevision(base, { name, files }, manifestText ?? ownManifestOf(files) ?? base.manifestText)
    : {
        ...(manifestText === undefined
          ? planDataset(files, name)
          : { ...planDatasetAs(files, parse(manifestText)), manifestText }),
        warnings: [],
      };
  return plan.unmatched.length > 0 ? { ...plan, warnings: [...plan.warnings, unmatchedWarning(plan.unmatched)] } : plan;
}

function ownManifestOf(files: readonly DatasetFile[]): string | undefined {
  const own = inside(rootOf(files.map(({ path }) => path)), files).find(({ path }) => isManifestName(path));
  return own && decodeManifest(readSmallFile(own), own.path);
}

async function planRevision(base: Base, upload: Upload, manifestText: string): Promise<VersionPlan> {
  const written = parse(manifestText);
  const stored = new Map(storedFilesOf(base.recordings, parse(base.manifestText)).map((file) => [file.path, file]));
  const added = placed(upload, written, stored);
  const replaced: string[] = [];
  for (const file of added) {
    const earlier = stored.get(file.path);
    if (earlier && (await sha256OfFile(earlier)) !== (await sha256OfFile(file))) replaced.push(file.path);
    stored.set(file.path, file);
  }
  // Erasure finds a subject's recordings in all versions by their one name.
  const plan = planDatasetAs([...stored.values()], { ...written, name: base.name });
  const warnings = [
    replaced.length > 0 && `These replace stored files at the same path: ${listOf(replaced, 5)}.`,
    written.name !== base.name &&
      `A version keeps its data set's name, ${base.name}, and not the manifest's, ${written.name}.`,
  ];
  return { ...plan, manifestText, warnings: warnings.filter((warning) => warning !== false) };
}

/** Gives new files their paths in the data set. They may be wrapped in a folder, or be the inside of one subject's. */
function placed({ name, files }: Upload, manifest: Manifest, stored: ReadonlyMap<string, DatasetFile>): DatasetFile[] {
  if (name === '') return [];
  const belongs = (path: string): boolean => stored.has(path) || matchPath(manifest.files, path) !== undefined;
  for (const folder of ['', `${name.replace(/\.zip$/i, '')}/`]) {
    const named = files.map((file) => ({ ...file, path: folder + file.path }));
    const root = rootWhere(
      named.map(({ path }) => path),
      belongs,
    );
    if (root !== undefined) return inside(root, named);
  }
  const found = listOf(
    files.map(({ path }) => path),
    3,
  );
  throw new InputError(
    name,
    `none of its files (${found}) matches the data set's pattern, "${manifest.files}". Lay them out as the stored ones are.`,
  );
}
