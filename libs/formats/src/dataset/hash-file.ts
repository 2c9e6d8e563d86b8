import { createHash } from 'node:crypto';
import { setImmediate } from 'node:timers/promises';
import { openSource } from '../reading/source.js';
import type { DatasetFile } from './dataset-files.js';

const BLOCK_BYTES = 1 << 20;

/** A small file is read in one blocking step, as a data set may have many thousands. */
export async function sha256OfFile({ localPath }: DatasetFile): Promise<string> {
  using source = openSource(localPath);
  const hash = createHash('sha256');
  for (let offset = 0; offset < source.size; offset += BLOCK_BYTES) {
    if (offset > 0) await setImmediate();
    hash.update(source.read(offset, BLOCK_BYTES));
  }
  return hash.digest('hex');
}
