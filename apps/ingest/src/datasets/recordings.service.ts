import { posix } from 'node:path';
import { Injectable } from '@nestjs/common';
import type {
  Acquisition,
  FileChunk,
  ImportFinding,
  ImportReport,
  ListRecordingsRequest,
  ListRecordingsResponse,
  Recording,
  Segment,
} from '@sinew/contracts';
import {
  type Call,
  type Caller,
  Database,
  download,
  found,
  keys,
  noteUse,
  ObjectStore,
  readPage,
  requireOwn,
  type Rows,
  Shares,
  unlessEmpty,
} from '@sinew/platform';
import { DatasetsService } from './datasets.service.js';
import { ScreeningService } from './screening.service.js';

const ORDER = { sortable: { position: 'whole' }, byDefault: 'position' } as const;
const omit = { screening: true } as const;

type Row = Omit<Rows.Recording, keyof typeof omit>;

@Injectable()
export class RecordingsService {
  constructor(
    private readonly database: Database,
    private readonly store: ObjectStore,
    private readonly datasets: DatasetsService,
    private readonly screening: ScreeningService,
    private readonly shares: Shares,
  ) {}

  async list(request: ListRecordingsRequest, caller: Caller): Promise<ListRecordingsResponse> {
    const { id: datasetId } = await this.datasets.get(request.datasetId, caller);
    const filter = { datasetId, subject: unlessEmpty(request.subject), session: unlessEmpty(request.session) };
    const { rows, nextPageToken } = await readPage(request, ORDER, (page) =>
      this.database.recording.findMany({ ...page, where: { ...page.where, ...filter }, omit }),
    );
    return { recordings: rows.map(recordingMessage), nextPageToken };
  }

  /** Every recording of a data set, in order. */
  async all(dataset: string, caller: Caller): Promise<Recording[]> {
    const { id: datasetId } = await this.datasets.get(dataset, caller);
    return (await this.database.recording.findMany({ where: { datasetId }, orderBy: { position: 'asc' }, omit })).map(
      recordingMessage,
    );
  }

  async report(reference: string, call: Call): Promise<ImportReport> {
    const dataset = await this.datasets.get(reference, call);
    const datasetId = dataset.id;
    const suspects = Map.groupBy(await this.screening.suspectsOf(dataset, call.signal), ({ path }) => path);
    const select = { id: true, path: true, warnings: true, findings: true };
    const rows = await this.database.recording.findMany({ where: { datasetId }, select, orderBy: { position: 'asc' } });
    const recordings = rows.map(({ id: recordingId, path, warnings, findings }) => ({
      recordingId,
      path,
      findings: [
        ...(suspects.get(path) ?? []).map(({ kind, channel, message }) => ({ kind, channel, message })),
        ...warnings.map((message) => ({ kind: 'reading', channel: '', message })),
        ...(findings as unknown as ImportFinding[]),
      ],
    }));
    return { recordings: recordings.filter(({ findings }) => findings.length > 0) };
  }

  async getMany(ids: readonly string[], caller: Caller): Promise<Recording[]> {
    return (await this.rowsOf(ids, caller)).map(recordingMessage);
  }

  async *downloadOriginal(id: string, caller: Caller): AsyncGenerator<FileChunk> {
    const [{ siteId, datasetId, sha256, path }] = await this.rowsOf([id], caller);
    requireOwn(await this.datasets.get(datasetId, caller), 'download its originals. Export the recording instead');
    yield* download(
      await this.store.stream(keys.original(keys.dataset(siteId, datasetId), sha256)),
      posix.basename(path),
    );
  }

  private async rowsOf(ids: readonly string[], { siteId }: Caller): Promise<Row[]> {
    const OR = [{ siteId }, { datasetId: { in: (await this.shares.grantedTo(siteId, 'dataset')).ids } }];
    const rows = await this.database.recording.findMany({ where: { OR, id: { in: [...ids] } }, omit });
    const byId = new Map(rows.map((row) => [row.id, row]));
    for (const row of rows) noteUse({ id: row.datasetId, siteId: row.siteId });
    return ids.map((id) => found(byId.get(id), 'recording', id));
  }
}

function recordingMessage(stored: Row): Recording {
  const { siteId, position, companions, companionPaths, signalHash, sizeBytes, ...row } = stored;
  return {
    ...row,
    acquisition: row.acquisition as unknown as Acquisition,
    labels: row.labels as unknown as Segment[],
    findings: row.findings as unknown as ImportFinding[],
    sampleCount: Number(row.sampleCount),
    restLabel: row.restLabel ?? undefined,
    storageKey: keys.recording(keys.dataset(siteId, row.datasetId), position),
  };
}
