import type * as v1 from '@sinew/contracts';
import { GRPCInferenceServiceDefinition } from '@sinew/contracts';
import { type Call, Implements } from '@sinew/platform';
import { OpenInferenceService } from './open-inference.service.js';

@Implements(GRPCInferenceServiceDefinition)
export class OpenInferenceController {
  constructor(private readonly protocol: OpenInferenceService) {}

  serverLive(): Promise<v1.ServerLiveResponse> {
    return Promise.resolve({ live: true });
  }

  async serverReady(): Promise<v1.ServerReadyResponse> {
    return { ready: await this.protocol.isReady() };
  }

  async modelReady(request: v1.ModelReadyRequest, call: Call): Promise<v1.ModelReadyResponse> {
    await this.protocol.load(request, call);
    return { ready: true };
  }

  /** The version is the API's, as in the OpenAPI document. */
  serverMetadata(): Promise<v1.ServerMetadataResponse> {
    return Promise.resolve({ name: 'sinew', version: '1', extensions: ['binary_tensor_data'] });
  }

  modelMetadata(request: v1.ModelMetadataRequest, call: Call): Promise<v1.ModelMetadataResponse> {
    return this.protocol.describe(request, call);
  }

  modelInfer(request: v1.ModelInferRequest, call: Call): Promise<v1.ModelInferResponse> {
    return this.protocol.infer(request, call);
  }
}
