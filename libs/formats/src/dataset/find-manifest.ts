import { existsSync, readdirSync } from 'node:fs';
import { basename, dirname, join, relative, resolve, sep } from 'node:path';
import { readBytes } from '../reading/source.js';
import { type Manifest, MANIFEST_NAME, parseManifest } from './manifest.js';
import { type Captures, eventsPathOf, matchPath } from './path-pattern.js';
import type { PlannedFile } from './dataset-plan.js';

const pathFrom = (folder: string, file: string): string => relative(folder, file).replaceAll(sep, '/').normalize('NFC');

/** The nearest dataset.yaml above a file, where its pattern matches that file. */
export function findManifestFor(file: string): { manifest: Manifest; path: string } | undefined {
  for (let folder = dirname(resolve(file)); ; folder = dirname(folder)) {
    const path = join(folder, MANIFEST_NAME);
    if (existsSync(path)) {
      const manifest = parseManifest(readBytes(path), path);
      return matchPath(manifest.files, pathFrom(folder, file)) && { manifest, path };
    }
    if (folder === dirname(folder)) return undefined;
  }
}

/** One file by itself, with the label and events that the dataset.yaml above it gives it, if there is one. */
export function planLoneFile(file: string): PlannedFile {
  const companions = readdirSync(dirname(file)).map((path) => ({ path, localPath: join(dirname(file), path) }));
  const lone = { path: basename(file), localPath: file, companions };
  const found = findManifestFor(file);
  if (!found) return { ...lone, captures: {} };
  const [{ files, events }, root] = [found.manifest, dirname(found.path)];
  const captures: Captures = matchPath(files, pathFrom(root, file)) ?? {};
  const path = events && eventsPathOf(events, pathFrom(root, file), captures);
  return { ...lone, captures, ...(path && { events: { path, localPath: join(root, path) } }) };
}
