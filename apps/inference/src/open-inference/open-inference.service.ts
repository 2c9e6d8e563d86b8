import { Injectable } from '@nestjs/common';
import type {
  ModelInferRequest,
  ModelInferResponse,
  ModelMetadataRequest,
  ModelMetadataResponse,
} from '@sinew/contracts';
import { InputError, suggest } from '@sinew/core';
import { type Call, Peers } from '@sinew/platform';
import { InferenceService } from '../inference.service.js';
import { type LoadedModel, LoadedModels } from '../loaded-models.js';
import { INPUT, outputsOf, rawOf, signalOf } from './tensors.js';

@Injectable()
export class OpenInferenceService {
  constructor(
    private readonly models: LoadedModels,
    private readonly inference: InferenceService,
    private readonly peers: Peers,
  ) {}

  isReady(): Promise<boolean> {
    return this.peers.reach('training').then(
      () => true,
      () => false,
    );
  }

  load({ name, version }: ModelMetadataRequest, call: Call): Promise<LoadedModel> {
    return this.models.get(version ? `${name}@${version}` : name, call);
  }

  async describe(request: ModelMetadataRequest, call: Call): Promise<ModelMetadataResponse> {
    const { entry, model } = await this.load(request, call);
    const shape = [model.data.acquisition.channels.length, -1];
    return {
      name: entry.name,
      versions: [String(entry.version)],
      platform: 'sinew',
      inputs: [{ name: INPUT, datatype: 'FP32', shape, contents: undefined }],
      outputs: outputsOf([], entry, -1),
    };
  }

  async infer(request: ModelInferRequest, call: Call): Promise<ModelInferResponse> {
    const loaded = await this.load({ name: request.modelName, version: request.modelVersion }, call);
    const { entry, model } = loaded;
    const raw = request.rawInputContents.at(0);
    const signal = signalOf(request.inputs, raw, model.data.acquisition.channels.length);
    const predictions = await this.inference.run(loaded, signal, call);
    const all = outputsOf(predictions, entry, predictions.length);
    const asked = [...new Set(request.outputs.map(({ name }) => name))].map((name) => {
      const output = all.find((tensor) => tensor.name === name);
      if (output) return output;
      throw new InputError(
        'outputs',
        `"${name}" is not known. ${suggest(
          name,
          all.map((tensor) => tensor.name),
        )}`,
      );
    });
    const outputs = asked.length > 0 ? asked : all;
    return {
      modelName: entry.name,
      modelVersion: String(entry.version),
      id: request.id,
      outputs: raw ? outputs.map((tensor) => ({ ...tensor, contents: undefined })) : outputs,
      rawOutputContents: raw ? outputs.map(rawOf) : [],
    };
  }
}
