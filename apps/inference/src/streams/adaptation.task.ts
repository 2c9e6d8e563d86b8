import { type Matrix } from '@sinew/core';
import {
  adaptModel,
  type Cued,
  encodeKeptState,
  type Finding,
  findingsAgree,
  type KeptState,
  Model,
} from '@sinew/pipeline';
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

export interface ReviewOrder {
  readonly modelKey: string;
  readonly modelId: string;
  readonly stepMs: number;
  /** The state when the sitting began. Each review of a sitting starts from it, so that no early guess binds a later one. */
  readonly start?: KeptState;
  readonly windows: Matrix;
  readonly cued: readonly Cued[];
  /** The windows since the last review, where older ones may be from before a move. `place` is where those put the band. */
  readonly newest?: { readonly windows: Matrix; readonly running?: KeptState; readonly place?: Finding };
}

export interface ReviewResult {
  readonly finding: Finding;
  /** Set where the finding is of the newest windows alone, because the band has moved since the older ones. */
  readonly hasJustMoved?: boolean;
  /** Where anything was learnt. */
  readonly learnt?: { readonly kept: KeptState; readonly bytes: Uint8Array };
}

export const isDecided = ({ outcome }: Finding): boolean => outcome === 'moved' || outcome === 'unmoved';

/** Whether two findings put the band in the same place, give or take half an electrode. No finding stands for no move. */
export function isSamePlace(a: Finding, b: Finding | undefined, { data }: Model): boolean {
  return findingsAgree(a, { ...a, turn: b?.turn ?? 0, flipped: b?.flipped ?? false }, data.acquisition.channels.length);
}

export const reviewWindows: Task<ReviewOrder, ReviewResult> = {
  module: import.meta.url,
  name: 'reviewWindows',
  async run({ modelKey, modelId, stepMs, start, windows, cued, newest }, store) {
    const registered = await modelAt(modelKey, store);
    const modelWith = (kept?: KeptState): Model => (kept ? registered.withAdaptation(kept.state) : registered);
    if (newest) {
      const { finding } = adaptModel(modelWith(newest.running), newest.windows, { stepMs });
      if (isDecided(finding) && !isSamePlace(finding, newest.place, registered)) return { finding, hasJustMoved: true };
    }
    const { model, finding } = adaptModel(modelWith(start), windows, { cued, stepMs });
    const state = model.data.states.adaptation;
    if (!isDecided(finding) || !state) return { finding };
    const kept = { modelId, finding, state };
    return { finding, learnt: { kept, bytes: encodeKeptState(kept) } };
  },
};
