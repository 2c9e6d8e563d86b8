import { Inject, Injectable } from '@nestjs/common';
import type { Model as ModelMessage } from '@sinew/contracts';
import { Model } from '@sinew/pipeline';
import { ObjectStore, Peers, SETTINGS, type Settings } from '@sinew/platform';
import type { Credentials } from '@sinew/platform/grpc-client';
import { LRUCache } from 'lru-cache';

/** A loaded model holds its file's arrays, the forms in which they are used, and its checked settings. */
const COPIES_OF_FILE = 3;
const OVERHEAD_BYTES = 32_000;

export interface LoadedModel {
  readonly entry: ModelMessage;
  readonly model: Model;
}

/** The models in memory. The registry is asked on every use, as it alone knows where an alias points and who may see it. */
@Injectable()
export class LoadedModels {
  /** By version id. A stream keeps its own model whether or not it is still here. */
  private readonly models: LRUCache<string, Promise<Model>>;

  constructor(
    private readonly peers: Peers,
    private readonly store: ObjectStore,
    @Inject(SETTINGS) { modelMemoryBytes }: Settings,
  ) {
    this.models = new LRUCache({ maxSize: modelMemoryBytes });
  }

  /** `held` is what the caller was given before. It is not loaded again if the reference still stands for it. */
  async get(reference: string, call: Credentials, held?: LoadedModel): Promise<LoadedModel> {
    const entry = await this.peers.as(call).getModel({ model: reference });
    if (entry.id === held?.entry.id) return { entry, model: held.model };
    return { entry, model: await (this.models.get(entry.id) ?? this.load(entry)) };
  }

  private load({ id, name, storageKey, sizeBytes }: ModelMessage): Promise<Model> {
    const loading = this.store.get(storageKey).then((file) => Model.fromBytes(file, name));
    this.models.set(id, loading, { size: COPIES_OF_FILE * sizeBytes + OVERHEAD_BYTES });
    loading.catch(() => this.models.delete(id));
    return loading;
  }
}
