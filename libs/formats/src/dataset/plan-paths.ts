// For a caller that has the paths of a data set, but not yet its bytes.
import { InputError } from '@sinew/core';
import { BIDS_DESCRIPTION } from '../bids/bids-plan.js';
import { LIMITS } from '../reading/limits.js';
import { isClutter } from './dataset-files.js';
import type { DatasetPlan } from './dataset-plan.js';
import { isManifestName, MANIFEST_NAME } from './manifest.js';
import { planDataset, rootOf } from './plan.js';
import { manifestText, proposePattern } from './propose.js';

/** Where a path leads to the manifest, the data set's root is its folder. Else the paths are from the root already. */
function fromRoot(written: readonly string[]): string[] {
  if (written.length > LIMITS.zipEntries || written.some(({ length }) => length > LIMITS.pathLength)) {
    throw new InputError('paths', `at most ${LIMITS.zipEntries} are taken, of ${LIMITS.pathLength} characters each.`);
  }
  const paths = written
    .map((path) => path.normalize('NFC').replaceAll('\\', '/').replace(/^\.\//, ''))
    .filter((path) => !isClutter(path));
  const root = rootOf(paths);
  const inner = paths.map((path) => path.slice(root.length));
  return inner.some((path) => isManifestName(path) || path === BIDS_DESCRIPTION) ? inner : paths;
}

/** The plan that `manifest`, the text of a dataset.yaml, makes of these paths. With no text they must be EMG-BIDS. */
export function planPaths(written: readonly string[], manifest: string): DatasetPlan {
  const paths = [...fromRoot(written).filter((path) => !isManifestName(path)), ...(manifest ? [MANIFEST_NAME] : [])];
  const files = paths.map((path) => ({ path, localPath: '' }));
  return planDataset(files, 'the data set', () => Buffer.from(manifest || '{}'));
}

/** The text of a dataset.yaml for these paths, or none where they are EMG-BIDS. */
export function proposeManifest(written: readonly string[], name: string): string {
  const paths = fromRoot(written);
  return paths.includes(BIDS_DESCRIPTION) ? '' : manifestText(name, proposePattern(paths, name));
}
