import { Injectable } from '@nestjs/common';
import type { Model as ModelMessage } from '@sinew/contracts';
import { Model } from '@sinew/pipeline';
import { ObjectStore, Peers } from '@sinew/platform';
import type { Credentials } from '@sinew/platform/grpc-client';

const MAX_LOADED = 256;

export interface LoadedModel {
  readonly entry: ModelMessage;
  readonly model: Model;
}

/** The models in memory. The registry is asked on every use, as it alone knows where an alias points and who may see it. */
@Injectable()
export class LoadedModels {
  /** By version id, the least recently used first. */
  private readonly models = new Map<string, Promise<Model>>();

  constructor(
    private readonly peers: Peers,
    private readonly store: ObjectStore,
  ) {}

  async get(reference: string, call: Credentials): Promise<LoadedModel> {
    const entry = await this.peers.as(call).getModel({ model: reference });
    const loading = this.models.get(entry.id) ?? this.load(entry);
    this.models.delete(entry.id);
    this.models.set(entry.id, loading);
    for (const id of this.models.keys().take(Math.max(0, this.models.size - MAX_LOADED))) this.models.delete(id);
    return { entry, model: await loading };
  }

  private async load({ id, name, storageKey }: ModelMessage): Promise<Model> {
    try {
      return await Model.fromBytes(await this.store.get(storageKey), name);
    } catch (error) {
      this.models.delete(id);
      throw error;
    }
  }
}
