import { readdirSync, realpathSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { InputError } from '@sinew/core';
import { LIMITS, sizeText } from '../reading/limits.js';
import { explainingFileErrors, openSource } from '../reading/source.js';

export interface DatasetFile {
  /** Inside the data set, with forward slashes. */
  readonly path: string;
  /** Where its bytes are on this machine. */
  readonly localPath: string;
}

const CLUTTER = /^(?:\.|~\$|__MACOSX$|Thumbs\.db$|desktop\.ini$|Icon\r$)/i;

/** Whether a path is, or lies under, a hidden file or one that macOS, Windows or Excel leaves behind. */
export function isClutter(path: string): boolean {
  return path.split('/').some((part) => CLUTTER.test(part));
}

export function isFolder(path: string): boolean {
  return explainingFileErrors(path, () => statSync(path).isDirectory());
}

/** Follows links, but for one that is broken or leads back to a folder above it. */
export function listFolder(folder: string): DatasetFile[] {
  const list = (parent: string, prefix: string, above: readonly string[]): DatasetFile[] => {
    const real = explainingFileErrors(parent, () => realpathSync(parent));
    return (above.includes(real) ? [] : explainingFileErrors(parent, () => readdirSync(parent)))
      .filter((name) => !isClutter(name))
      .sort()
      .flatMap((name) => {
        const [localPath, path] = [join(parent, name), prefix + name.normalize('NFC')];
        const stats = statSync(localPath, { throwIfNoEntry: false });
        if (stats?.isDirectory()) return list(localPath, `${path}/`, [...above, real]);
        return stats?.isFile() ? [{ path, localPath }] : [];
      });
  };
  return list(folder, '', []);
}

/** A manifest, a sidecar or an events file, which is read whole. */
export function readSmallFile({ path, localPath }: DatasetFile): Buffer {
  using source = openSource(localPath, path);
  if (source.size > LIMITS.textBytes) throw new InputError(path, `is over the limit of ${sizeText(LIMITS.textBytes)}.`);
  return source.read(0, source.size);
}
