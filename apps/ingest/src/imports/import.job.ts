import { mkdir, mkdtempDisposable, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Injectable } from '@nestjs/common';
import { hashOf, SinewError } from '@sinew/core';
import { readAtSharedRate } from '@sinew/formats';
import {
  ACTIVE,
  Database,
  type JobHandler,
  Jobs,
  keys,
  lock,
  ObjectStore,
  Quotas,
  type Rows,
  unlessEmpty,
  Workers,
} from '@sinew/platform';
import { manifestTextOf } from '../datasets/manifest-text.js';
import { mayBeTriedAgain } from '../uploads/standing-import.js';
import { UploadsService } from '../uploads/uploads.service.js';
import { readBase, requireUnchanged } from './base-version.js';
import { type DatasetRows, datasetRowsOf } from './dataset-rows.js';
import { decodeFiles, inGroups } from './decode-files.task.js';
import { gatherFiles, removeFolder } from './gather-files.task.js';
import { insertRecordings } from './insert-recordings.js';

/** A job that an earlier release queued has neither a manifest nor a base. */
type ImportData = Pick<Rows.Import, 'id' | 'siteId' | 'uploadId' | 'fileName'> &
  Partial<Pick<Rows.Import, 'manifest' | 'baseId'>>;

interface Outcome {
  readonly contentHash: string;
  /** Missing where the site had these very files already. */
  readonly rows?: DatasetRows;
  readonly base?: Rows.Dataset;
  readonly warnings: readonly string[];
}

/** From here on, syncing the store once is faster than syncing each object. */
const MANY_FILES = 50;

/** Named by the import, so that a later attempt removes what a killed one left. */
const scratchOf = (id: string): string => join(tmpdir(), `sinew-import-${id}`);

/** Writes a data set's objects first and its rows last, in one transaction, so that nobody sees part of one. */
@Injectable()
export class ImportJob implements JobHandler<ImportData> {
  readonly queue = 'import';
  readonly concurrency = 2;

  constructor(
    jobs: Jobs,
    private readonly database: Database,
    private readonly store: ObjectStore,
    private readonly workers: Workers,
    private readonly uploads: UploadsService,
    private readonly quotas: Quotas,
  ) {
    jobs.register(this);
  }

  async run(data: ImportData, signal: AbortSignal): Promise<void> {
    const { id, siteId, uploadId, fileName, baseId } = data;
    await mkdir(scratchOf(id), { recursive: true, mode: 0o700 });
    await using scratch = await mkdtempDisposable(join(scratchOf(id), 'attempt-'));
    await this.report(id, { state: 'running', step: 'unpacking', done: 0, total: 0 });
    const base = baseId ? await readBase(this.database, siteId, baseId) : undefined;
    const sources = {
      upload: uploadId ? { partKeys: await this.uploads.partKeys(siteId, uploadId), fileName } : undefined,
      base: base?.files,
      manifestText: unlessEmpty(data.manifest ?? ''),
      folder: scratch.path,
    };
    const { manifest, manifestText, recordings, warnings } = await this.workers.run(gatherFiles, sources, signal);
    const files = recordings.flatMap((file) => [file, ...file.companions]).map(({ path, sha256 }) => [path, sha256]);
    // The readers may have learnt something since an earlier release stored these files.
    const isRenewal = base?.row.manifestText === '' && hashOf([manifest, files]) === base.row.contentHash;
    const contentHash = hashOf(isRenewal ? [manifest, files, 'read again'] : [manifest, files]);

    let rows: DatasetRows | undefined;
    if ((await this.database.dataset.count({ where: { siteId, contentHash } })) === 0) {
      const datasetKey = keys.dataset(siteId, id);
      const syncsLater = recordings.length >= MANY_FILES;
      const decoded = await readAtSharedRate(recordings, manifest, async (chosen) => {
        await this.report(id, { step: 'reading files', done: 0, total: chosen.length });
        return this.workers.map(inGroups(chosen), async (groups) => {
          const batch = await this.workers.run(decodeFiles, { datasetKey, manifest, groups, syncsLater }, signal);
          await this.report(id, { done: { increment: batch.length } });
          return batch;
        });
      });
      if (syncsLater) {
        // The scratch files go first, or they would be written to the disk with the rest.
        await this.workers.run(removeFolder, scratch.path, signal);
        await this.store.sync(datasetKey);
      }
      rows = datasetRowsOf(
        { id, siteId, contentHash, manifestText: manifestTextOf({ manifest, manifestText }), baseId },
        manifest,
        decoded,
      );
    }
    await this.publish(data, { contentHash, rows, base: base?.row, warnings });
    await this.tidy(data);
  }

  async isWanted({ id }: ImportData): Promise<boolean> {
    return (await this.database.import.count({ where: { id, state: ACTIVE } })) > 0;
  }

  async abandon(data: ImportData, { kind, message }: SinewError): Promise<void> {
    // Where the object store is what failed, tidying has to wait for it, and the user must not.
    const fail = (): Promise<void> =>
      this.report(data.id, { state: 'failed', error: message.replaceAll('\0', ''), errorKind: kind });
    if (mayBeTriedAgain({ state: 'failed', errorKind: kind })) await fail();
    await this.tidy(data);
    await fail();
  }

  private async publish({ id, siteId }: ImportData, { contentHash, rows, base, warnings }: Outcome): Promise<void> {
    await this.database.$transaction(async (transaction) => {
      await lock(transaction, `datasets/${siteId}`);
      if (base) await requireUnchanged(transaction, base);
      const same = await transaction.dataset.findFirst({ where: { siteId, contentHash } });
      const repeated = same && base ? [`Version ${same.version} has these files and this manifest already.`] : [];
      const data = {
        state: 'succeeded' as const,
        step: 'done',
        datasetId: same?.id ?? id,
        warnings: [...warnings, ...repeated],
      };
      const { count } = await transaction.import.updateMany({ where: { id, state: ACTIVE }, data });
      if (count === 0) throw new SinewError('cancelled', 'The import was cancelled.');
      if (same) return;
      if (!rows) throw new SinewError('unavailable', 'The data set with these files was deleted during the import.');
      // Only now that the import has succeeded does its upload stop counting.
      const sizeBytes = rows.recordings.reduce((sum, recording) => sum + Number(recording.sizeBytes), 0);
      await this.quotas.requireRoom(siteId, sizeBytes, 'The data set', transaction);
      const where = { siteId, name: rows.dataset.name };
      const { _max: latest } = await transaction.dataset.aggregate({ where, _max: { version: true } });
      await transaction.dataset.create({ data: { ...rows.dataset, version: (latest.version ?? 0) + 1 } });
      await insertRecordings(transaction, rows.recordings);
    });
  }

  /** Removes whatever was written that did not become a data set, and the upload unless it may be imported again. */
  private async tidy({ id, siteId, uploadId }: ImportData): Promise<void> {
    if ((await this.database.dataset.count({ where: { id } })) === 0) await this.store.remove(keys.dataset(siteId, id));
    const row = await this.database.import.findUnique({ where: { id } });
    if (uploadId && !(row && mayBeTriedAgain(row))) await this.uploads.remove(siteId, uploadId);
    await rm(scratchOf(id), { recursive: true, force: true, maxRetries: 3 });
  }

  private async report(id: string, data: Rows.Prisma.ImportUpdateManyMutationInput): Promise<void> {
    await this.database.import.updateMany({ where: { id, state: ACTIVE }, data });
  }
}
