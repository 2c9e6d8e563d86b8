import { SinewError } from '@sinew/core';
import { type Database, found, keys, lock, type Rows, type Transaction } from '@sinew/platform';
import { manifestTextOf } from '../datasets/manifest-text.js';
import type { BaseFiles } from './gather-files.task.js';

export interface BaseVersion {
  readonly row: Rows.Dataset;
  readonly files: BaseFiles;
}

/** The version that a new one starts from. */
export async function readBase(database: Database, siteId: string, id: string): Promise<BaseVersion> {
  const row = found(await database.dataset.findFirst({ where: { id, siteId } }), 'data set', id);
  const recordings = await database.recording.findMany({
    where: { datasetId: id },
    select: { path: true, sha256: true, companions: true, companionPaths: true },
    orderBy: { position: 'asc' },
  });
  return {
    row,
    files: {
      datasetKey: keys.dataset(siteId, id),
      name: row.name,
      manifestText: manifestTextOf(row),
      recordings,
    },
  };
}

/** A subject who is erased while a new version is being made must not live on in it. */
export async function requireUnchanged(
  transaction: Transaction,
  { id, siteId, contentHash }: Rows.Dataset,
): Promise<void> {
  await lock(transaction, `erasures/${siteId}`);
  if ((await transaction.dataset.count({ where: { id, contentHash } })) > 0) return;
  throw new SinewError('conflict', 'The data set was deleted, or a subject was erased from it, meanwhile. Try again.');
}
