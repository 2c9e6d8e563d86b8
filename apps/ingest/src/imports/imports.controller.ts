import type * as v1 from '@sinew/contracts';
import { ImportServiceDefinition } from '@sinew/contracts';
import { type Call, Implements, watch } from '@sinew/platform';
import { UploadsService } from '../uploads/uploads.service.js';
import { ImportsService } from './imports.service.js';

@Implements(ImportServiceDefinition)
export class ImportsController {
  constructor(
    private readonly uploads: UploadsService,
    private readonly imports: ImportsService,
  ) {}

  createUpload(requests: AsyncIterable<v1.CreateUploadRequest>, call: Call): Promise<v1.Upload> {
    return this.uploads.create(requests, call);
  }

  beginUpload(request: v1.BeginUploadRequest, call: Call): Promise<v1.Upload> {
    return this.uploads.begin(request, call);
  }

  getUpload({ id }: v1.GetUploadRequest, call: Call): Promise<v1.Upload> {
    return this.uploads.get(id, call);
  }

  appendUpload(requests: AsyncIterable<v1.AppendUploadRequest>, call: Call): Promise<v1.Upload> {
    return this.uploads.append(requests, call);
  }

  deleteUpload({ id }: v1.DeleteUploadRequest, call: Call): Promise<v1.Upload> {
    return this.uploads.delete(id, call);
  }

  proposeManifest(request: v1.ProposeManifestRequest, call: Call): Promise<v1.ProposeManifestResponse> {
    return this.imports.propose(request, call);
  }

  planImport(request: v1.PlanImportRequest, call: Call): Promise<v1.PlanImportResponse> {
    return this.imports.plan(request, call);
  }

  startImport(request: v1.StartImportRequest, call: Call): Promise<v1.Import> {
    return this.imports.start(request, call);
  }

  reviseDataset(request: v1.ReviseDatasetRequest, call: Call): Promise<v1.Import> {
    return this.imports.revise(request, call);
  }

  getImport({ id }: v1.GetImportRequest, call: Call): Promise<v1.Import> {
    return this.imports.get(id, call);
  }

  watchImport({ id }: v1.WatchImportRequest, call: Call): AsyncIterable<v1.Import> {
    return watch(() => this.imports.get(id, call), call.signal);
  }

  cancelImport({ id }: v1.CancelImportRequest, call: Call): Promise<v1.Import> {
    return this.imports.cancel(id, call);
  }
}
