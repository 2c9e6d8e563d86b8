import type * as v1 from '@sinew/contracts';
import { DatasetServiceDefinition } from '@sinew/contracts';
import { type Call, Implements } from '@sinew/platform';
import { ExportsService } from '../exports/exports.service.js';
import { DatasetsService } from './datasets.service.js';
import { RecordingsService } from './recordings.service.js';
import { ScreeningService } from './screening.service.js';

@Implements(DatasetServiceDefinition)
export class DatasetsController {
  constructor(
    private readonly datasets: DatasetsService,
    private readonly recordings: RecordingsService,
    private readonly screening: ScreeningService,
    private readonly exports: ExportsService,
  ) {}

  listDatasets(request: v1.ListDatasetsRequest, call: Call): Promise<v1.ListDatasetsResponse> {
    return this.datasets.list(request, call);
  }

  getDataset({ dataset }: v1.GetDatasetRequest, call: Call): Promise<v1.Dataset> {
    return this.datasets.get(dataset, call);
  }

  deleteDataset({ id }: v1.DeleteDatasetRequest, call: Call): Promise<v1.Dataset> {
    return this.datasets.delete(id, call);
  }

  listRecordings(request: v1.ListRecordingsRequest, call: Call): Promise<v1.ListRecordingsResponse> {
    return this.recordings.list(request, call);
  }

  async getRecording({ id }: v1.GetRecordingRequest, call: Call): Promise<v1.Recording> {
    return (await this.recordings.getMany([id], call))[0];
  }

  async batchGetRecordings({ ids }: v1.BatchGetRecordingsRequest, call: Call): Promise<v1.BatchGetRecordingsResponse> {
    return { recordings: await this.recordings.getMany(ids, call) };
  }

  downloadOriginal({ id }: v1.DownloadOriginalRequest, call: Call): AsyncIterable<v1.FileChunk> {
    return this.recordings.downloadOriginal(id, call);
  }

  getImportReport({ datasetId }: v1.GetImportReportRequest, call: Call): Promise<v1.ImportReport> {
    return this.recordings.report(datasetId, call);
  }

  async listSuspectChannels(
    { dataset }: v1.ListSuspectChannelsRequest,
    call: Call,
  ): Promise<v1.ListSuspectChannelsResponse> {
    return { suspects: await this.screening.suspectsOf(await this.datasets.get(dataset, call), call.signal) };
  }

  exportRecording(request: v1.ExportRecordingRequest, call: Call): AsyncIterable<v1.FileChunk> {
    return this.exports.recording(request, call);
  }

  exportDataset({ dataset }: v1.ExportDatasetRequest, call: Call): AsyncIterable<v1.FileChunk> {
    return this.exports.dataset(dataset, call);
  }
}
