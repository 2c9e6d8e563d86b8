import { Injectable } from '@nestjs/common';
import type { CheckModelRequest, Model, SetAliasRequest } from '@sinew/contracts';
import { InputError } from '@sinew/core';
import { type Call, type Caller, Database, requireNoErasedSubject, requireOwn, Workers } from '@sinew/platform';
import { ModelsService } from './models.service.js';
import { tryModel } from './try-model.task.js';

/** Aliases, and the check that keeps them and devices from pointing at a model that cannot run. */
@Injectable()
export class PromotionService {
  constructor(
    private readonly database: Database,
    private readonly models: ModelsService,
    private readonly workers: Workers,
  ) {}

  async check({ model: reference, streams }: CheckModelRequest, call: Call): Promise<Model> {
    const model = await this.models.get(reference, call);
    await this.requireRunnable(model, streams, call);
    return model;
  }

  async setAlias({ model: reference, alias }: SetAliasRequest, call: Call): Promise<Model> {
    const model = await this.models.get(reference, call);
    requireOwn(model, 'give it an alias');
    if (!/^[a-z][\w-]{0,63}$/i.test(alias)) {
      throw new InputError('alias', `"${alias}" must be a letter, then at most 63 letters, digits, "-" and "_".`);
    }
    requireNoErasedSubject(model, 'promoted');
    const key = { siteId: call.siteId, name: model.name, alias };
    const followers = await this.database.device.count({
      where: { siteId: call.siteId, model: `${model.name}@${alias}` },
    });
    await this.requireRunnable(model, followers > 0, call);
    await this.database.modelAlias.upsert({
      where: { siteId_name_alias: key },
      create: { ...key, versionId: model.id },
      update: { versionId: model.id },
    });
    return this.models.get(model.id, call);
  }

  async deleteAlias({ model, alias }: SetAliasRequest, caller: Caller): Promise<Model> {
    const { name, sharedBy } = await this.models.get(model, caller);
    requireOwn({ name, sharedBy }, 'remove its aliases');
    const { id } = await this.models.get(`${name}@${alias}`, caller);
    await this.database.modelAlias.deleteMany({ where: { siteId: caller.siteId, name, alias } });
    return this.models.get(id, caller);
  }

  private requireRunnable({ name, version, storageKey }: Model, streams: boolean, { signal }: Call): Promise<void> {
    return this.workers.run(tryModel, { name: `${name}@${version}`, storageKey, streams }, signal);
  }
}
