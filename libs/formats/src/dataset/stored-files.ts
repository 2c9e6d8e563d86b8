// Lays a data set's stored originals out as the files that were uploaded.
import { posix } from 'node:path';
import { InputError } from '@sinew/core';
import { decodeText } from '../reading/text.js';
import { type DatasetFile, readSmallFile } from './dataset-files.js';
import type { Manifest } from './manifest.js';
import { eventsPathOf, matchPath } from './path-pattern.js';
import { isBidsPattern } from './plan.js';

export interface StoredRecording extends DatasetFile {
  /** Where the bytes of its companions are on this machine. */
  readonly companions: readonly string[];
  /** Release 0.1.0 kept none, and they are then worked out from how it chose the companions. */
  readonly companionPaths: readonly string[];
}

export function storedFilesOf(recordings: readonly StoredRecording[], manifest: Manifest): DatasetFile[] {
  const files = new Map<string, string>();
  for (const recording of recordings) {
    const { path, localPath, companions, companionPaths } = recording;
    const isKnown = companionPaths.length === companions.length;
    const paths = isKnown
      ? companionPaths
      : isBidsPattern(manifest.files)
        ? sidecarPathsOf(recording)
        : neighbourPathsOf(recording, manifest);
    files.set(path, localPath);
    paths.forEach((companionPath, index) => files.set(companionPath, companions[index]));
  }
  return Array.from(files, ([path, localPath]) => ({ path, localPath }));
}

const textOf = (path: string, localPath: string): string => decodeText(readSmallFile({ path, localPath }));

/** Each sidecar takes the recording's own name. One that a nearer sidecar overrides goes into a folder further up. */
function sidecarPathsOf({ path, companions }: StoredRecording): string[] {
  const suffixes = companions.map((localPath) => {
    const text = textOf(path, localPath).trimStart();
    return text.startsWith('{') ? 'emg.json' : /^onset\s/im.test(text) ? 'events.tsv' : 'channels.tsv';
  });
  const stem = posix.basename(path).replace(/emg\.[eb]df$/, '');
  const folders = path.split('/').slice(0, -1);
  return suffixes.map((suffix, index) => {
    const nearer = suffixes.slice(index + 1).filter((other) => other === suffix).length;
    return [...folders.slice(0, Math.max(0, folders.length - nearer)), stem + suffix].join('/');
  });
}

/** A WFDB header comes first and the events file last. */
function neighbourPathsOf({ path, companions }: StoredRecording, { files, events }: Manifest): string[] {
  const header = path.replace(/\.[^./]*$/, '.hea');
  const matched = matchPath(files, path) ? path : header;
  const last = events === undefined ? [] : [eventsPathOf(events, matched, matchPath(files, matched) ?? {})];
  const others = companions.length - last.length;
  if (others === 0) return last;
  if (others === 1 && header !== path) return [header, ...last];
  const problem = 'was stored without the names of the signal files that it is read with.';
  throw new InputError(path, `${problem} Upload the data set again, with --manifest if it needs mending.`);
}
