import { Injectable } from '@nestjs/common';
import type {
  Import,
  PlanImportRequest,
  PlanImportResponse,
  ProposeManifestRequest,
  ProposeManifestResponse,
  ReviseDatasetRequest,
  StartImportRequest,
} from '@sinew/contracts';
import { sha256, SinewError } from '@sinew/core';
import { parseManifest } from '@sinew/formats';
import {
  ACTIVE,
  type Call,
  type Caller,
  Database,
  found,
  Jobs,
  lock,
  requireOwn,
  type Rows,
  type Transaction,
  Workers,
} from '@sinew/platform';
import { DatasetsService } from '../datasets/datasets.service.js';
import { standingImport } from '../uploads/standing-import.js';
import { ImportJob } from './import.job.js';
import { planFromPaths, proposeFromPaths } from './paths.task.js';

@Injectable()
export class ImportsService {
  constructor(
    private readonly database: Database,
    private readonly datasets: DatasetsService,
    private readonly jobs: Jobs,
    private readonly importJob: ImportJob,
    private readonly workers: Workers,
  ) {}

  propose(request: ProposeManifestRequest, { signal }: Call): Promise<ProposeManifestResponse> {
    return this.workers.run(proposeFromPaths, request, signal);
  }

  plan(request: PlanImportRequest, { signal }: Call): Promise<PlanImportResponse> {
    return this.workers.run(planFromPaths, request, signal);
  }

  start(request: StartImportRequest, { siteId }: Caller): Promise<Import> {
    return this.queue({ ...request, siteId, baseId: '' });
  }

  async revise({ dataset, manifest, uploadId }: ReviseDatasetRequest, caller: Caller): Promise<Import> {
    const base = await this.datasets.get(dataset, caller);
    requireOwn(base, 'make a new version of it');
    return this.queue({ siteId: caller.siteId, uploadId, manifest, baseId: base.id });
  }

  async get(id: string, { siteId }: Caller): Promise<Import> {
    return importMessage(found(await this.database.import.findFirst({ where: { id, siteId } }), 'import', id));
  }

  async cancel(id: string, caller: Caller): Promise<Import> {
    const where = { id, siteId: caller.siteId, state: ACTIVE };
    await this.database.import.updateMany({ where, data: { state: 'cancelled' } });
    return this.get(id, caller);
  }

  /** Starting the same upload again gives the same import, unless the platform failed that one. */
  private async queue(order: Pick<Rows.Import, 'siteId' | 'uploadId' | 'manifest' | 'baseId'>): Promise<Import> {
    const { siteId, uploadId, manifest, baseId } = order;
    // A mistake in it is told now, while the upload can still be used.
    if (manifest) parseManifest(Buffer.from(manifest));
    // The text goes with the job alone, as its comments may name subjects, and the row outlasts their erasure.
    const manifestHash = manifest && sha256(manifest);
    return this.database.$transaction(async (transaction) => {
      let fileName = '';
      if (uploadId) {
        await lock(transaction, `upload/${uploadId}`);
        const started = await standingImport(transaction, siteId, uploadId);
        if (started?.manifest === manifestHash && started.baseId === baseId) return importMessage(started);
        if (started) throw new SinewError('conflict', 'Another import has used this upload. Send the files again.');
        fileName = (await wholeUpload(transaction, siteId, uploadId)).fileName;
      }
      const row = await transaction.import.create({ data: { ...order, manifest: manifestHash, fileName } });
      await this.jobs.send(this.importJob, [{ id: row.id, ...order, fileName }], transaction);
      return importMessage(row);
    });
  }
}

async function wholeUpload(transaction: Transaction, siteId: string, id: string): Promise<Rows.Upload> {
  const upload = found(await transaction.upload.findFirst({ where: { id, siteId } }), 'upload', id);
  if (upload.receivedBytes >= upload.sizeBytes) return upload;
  throw new SinewError(
    'conflict',
    `Only ${upload.receivedBytes} of the upload's ${upload.sizeBytes} bytes have arrived. Send the rest.`,
  );
}

function importMessage(row: Rows.Import): Import {
  const { id, state, step, done, total, warnings, error, errorKind } = row;
  const [datasetId, createdAt] = [row.datasetId ?? '', row.createdAt.toISOString()];
  return { id, state, progress: { step, done, total }, datasetId, warnings, error, errorKind, createdAt };
}
