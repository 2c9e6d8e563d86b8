// For a caller that has the paths of a data set, but not yet its bytes.
import { InputError } from '@sinew/core';
import { BIDS_DESCRIPTION } from '../bids/bids-plan.js';
import { LIMITS } from '../reading/limits.js';
import { isClutter } from './dataset-files.js';
import type { DatasetPlan } from './dataset-plan.js';
import { isManifestName, MANIFEST_NAME } from './manifest.js';
import { planDataset, rootOf } from './plan.js';
import { manifestText } from './proposal-text.js';
import { proposePattern } from './propose.js';
import { type FullProposal, proposeFromFiles, type SampleOpener } from './propose-keys.js';

const tidied = (path: string): string => path.normalize('NFC').replaceAll('\\', '/').replace(/^\.\//, '');

/** Where a path leads to the manifest, the data set's root is its folder. Else the paths are from the root already. */
function fromRoot(written: readonly string[]): string[] {
  if (written.length > LIMITS.zipEntries || written.some(({ length }) => length > LIMITS.pathLength)) {
    throw new InputError('paths', `at most ${LIMITS.zipEntries} are taken, of ${LIMITS.pathLength} characters each.`);
  }
  const paths = written.map(tidied).filter((path) => !isClutter(path));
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

/** Likewise from the paths and from those of the files that `open` gives. It takes paths as they were written. */
export function proposeFromSamples(
  written: readonly string[],
  name: string,
  open: SampleOpener,
): Promise<FullProposal> {
  const paths = fromRoot(written);
  if (paths.includes(BIDS_DESCRIPTION))
    return Promise.resolve({ manifest: '', doubts: [], needs: [], wantedPaths: [], matchedCount: 0 });
  const kept = written.filter((path) => !isClutter(tidied(path)));
  const asWritten = new Map(paths.map((path, at) => [path, kept[at]]));
  return proposeFromFiles(paths, name, (path) => open(asWritten.get(path) ?? path)).then((proposal) => ({
    ...proposal,
    wantedPaths: proposal.wantedPaths.map((path) => asWritten.get(path) ?? path),
  }));
}
