import { Injectable } from '@nestjs/common';
import type { Prediction, PredictRequest, PredictResponse } from '@sinew/contracts';
import { InputError } from '@sinew/core';
import { type Call, Workers } from '@sinew/platform';
import { lengthOf, type Signal } from '@sinew/signal';
import { type LoadedModel, LoadedModels } from './loaded-models.js';
import { predictRecording } from './predict-recording.task.js';
import { predictionMessage } from './prediction-message.js';
import { readFeatures } from './read-features.task.js';
import { requireFit } from './require-fit.js';

/** A longer signal goes to a worker, so that live streams do not wait on it. */
const MAX_VALUES_IN_PLACE = 20_000;

@Injectable()
export class InferenceService {
  constructor(
    private readonly models: LoadedModels,
    private readonly workers: Workers,
  ) {}

  async predict(request: PredictRequest, call: Call): Promise<PredictResponse> {
    const { entry, model } = await this.models.get(request.model, call);
    requireFit(model, request.channels.length, request.sampleRateHz, 'channels');
    const signal = request.channels.map(({ samples }) => Float32Array.from(samples));
    signal.forEach((channel, c) => {
      const place = `channels[${c}]`;
      if (channel.length !== signal[0].length)
        throw new InputError(place, `${channel.length} samples, where the first has ${signal[0].length}.`);
      if (!channel.every(Number.isFinite)) throw new InputError(place, 'a sample is not a finite number.');
    });
    const { features: names } = request;
    const features =
      names.length > 0
        ? await this.workers.run(readFeatures, { modelKey: entry.storageKey, signal, names }, call.signal)
        : [];
    const predictions = await this.run({ entry, model }, signal, call);
    return {
      modelId: entry.id,
      labels: entry.labels,
      targets: entry.targets.map(({ name }) => name),
      predictions,
      features,
    };
  }

  async run({ entry, model }: LoadedModel, signal: Signal, call: Call): Promise<Prediction[]> {
    return signal.length * lengthOf(signal) > MAX_VALUES_IN_PLACE
      ? this.workers.run(predictRecording, { modelKey: entry.storageKey, signal }, call.signal)
      : model.predict(signal).map(predictionMessage);
  }
}
