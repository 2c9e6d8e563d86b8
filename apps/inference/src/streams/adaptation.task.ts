import { type Matrix } from '@sinew/core';
import { type Finding, Model, type ModelData, moveModel, type Placement, reviewModel } from '@sinew/pipeline';
import type { ObjectStore, Task } from '@sinew/platform/storage';

const MAX_LOADED = 8;

/** A stream is reviewed again and again, and what a key holds never changes. The least recently used comes first. */
const loaded = new Map<string, Model>();

async function modelAt(key: string, store: ObjectStore): Promise<Model> {
  const model = loaded.get(key) ?? (await Model.fromBytes(await store.get(key), 'model'));
  loaded.delete(key);
  loaded.set(key, model);
  for (const old of loaded.keys().take(Math.max(0, loaded.size - MAX_LOADED))) loaded.delete(old);
  return model;
}

export const reviewWindows: Task<{ modelKey: string; windows: Matrix }, Finding> = {
  module: import.meta.url,
  name: 'reviewWindows',
  run: async ({ modelKey, windows }, store) => reviewModel(await modelAt(modelKey, store), windows).finding,
};

/** Fits a model again: for windows that were found to have moved, or else for the placement alone. */
export const refitModel: Task<{ modelKey: string; placement: Placement; windows?: Matrix }, ModelData> = {
  module: import.meta.url,
  name: 'refitModel',
  async run({ modelKey, placement, windows }, store) {
    const model = await modelAt(modelKey, store);
    const { data } = (await ((windows && reviewModel(model, windows).refit?.()) ?? moveModel(model, placement))).model;
    // Streams are always held against the registered model, so the variant needs no training windows of its own.
    return { ...data, states: { ...data.states, kept: undefined } };
  },
};
