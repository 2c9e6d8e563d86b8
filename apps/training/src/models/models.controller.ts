import type * as v1 from '@sinew/contracts';
import { ModelServiceDefinition } from '@sinew/contracts';
import { type Call, Implements } from '@sinew/platform';
import { ModelFilesService } from './model-files.service.js';
import { ModelsService } from './models.service.js';
import { PromotionService } from './promotion.service.js';
import { RefitService } from './refit.service.js';
import { RemovalService } from './removal.service.js';

@Implements(ModelServiceDefinition)
export class ModelsController {
  constructor(
    private readonly models: ModelsService,
    private readonly files: ModelFilesService,
    private readonly promotion: PromotionService,
    private readonly refits: RefitService,
    private readonly removal: RemovalService,
  ) {}

  listModels(request: v1.ListModelsRequest, call: Call): Promise<v1.ListModelsResponse> {
    return this.models.list(request, call);
  }

  getModel({ model }: v1.GetModelRequest, call: Call): Promise<v1.Model> {
    return this.models.get(model, call);
  }

  downloadModel({ model }: v1.DownloadModelRequest, call: Call): AsyncIterable<v1.FileChunk> {
    return this.files.download(model, call);
  }

  exportModel(request: v1.ExportModelRequest, call: Call): AsyncIterable<v1.FileChunk> {
    return this.files.export(request, call);
  }

  uploadModel(requests: AsyncIterable<v1.UploadModelRequest>, call: Call): Promise<v1.Model> {
    return this.files.upload(requests, call);
  }

  deleteModel({ model }: v1.DeleteModelRequest, call: Call): Promise<v1.Model> {
    return this.removal.model(model, call);
  }

  checkModel(request: v1.CheckModelRequest, call: Call): Promise<v1.Model> {
    return this.promotion.check(request, call);
  }

  refitModel({ model }: v1.RefitModelRequest, call: Call): Promise<v1.Experiment> {
    return this.refits.refit(model, call);
  }

  setAlias(request: v1.SetAliasRequest, call: Call): Promise<v1.Model> {
    return this.promotion.setAlias(request, call);
  }

  deleteAlias(request: v1.DeleteAliasRequest, call: Call): Promise<v1.Model> {
    return this.promotion.deleteAlias(request, call);
  }
}
