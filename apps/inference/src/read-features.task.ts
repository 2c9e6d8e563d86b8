import type { FeatureValues } from '@sinew/contracts';
import { Model, rankedFeaturesOf } from '@sinew/pipeline';
import type { Task } from '@sinew/platform/storage';
import type { Signal } from '@sinew/signal';

export const readFeatures: Task<{ modelKey: string; signal: Signal; names: string[] }, FeatureValues[]> = {
  module: import.meta.url,
  name: 'readFeatures',
  async run({ modelKey, signal, names }, store) {
    return rankedFeaturesOf(await Model.fromBytes(await store.get(modelKey), modelKey), signal, names);
  },
};
