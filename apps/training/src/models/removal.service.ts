import { Injectable } from '@nestjs/common';
import type { Model, Run } from '@sinew/contracts';
import { listOf, SinewError } from '@sinew/core';
import {
  type Caller,
  Database,
  isActive,
  keys,
  lock,
  ObjectStore,
  requireOwn,
  type Rows,
  type Transaction,
} from '@sinew/platform';
import { RunsService } from '../experiments/runs.service.js';
import { ModelsService } from './models.service.js';

/** Deletes models and runs: rows first, so that nobody is led to a file that has gone. */
@Injectable()
export class RemovalService {
  constructor(
    private readonly database: Database,
    private readonly store: ObjectStore,
    private readonly models: ModelsService,
    private readonly runs: RunsService,
  ) {}

  async model(reference: string, caller: Caller): Promise<Model> {
    const model = await this.models.get(reference, caller);
    requireOwn(model, 'delete it');
    await this.database.$transaction((transaction) => retire(transaction, { id: model.id }));
    await this.database.$transaction(async (transaction) => {
      // The same file may have been uploaded under another name, or be on its way.
      await lock(transaction, `models/${caller.siteId}`);
      const where = { siteId: caller.siteId, storageKey: model.storageKey, deletedAt: null };
      if ((await transaction.modelVersion.count({ where })) === 0) await this.store.remove(model.storageKey);
    });
    return model;
  }

  async run(id: string, caller: Caller): Promise<Run> {
    const run = await this.runs.get(id, caller);
    if (isActive(run)) throw new SinewError('conflict', 'The run has not ended. Cancel it first.');
    await this.database.$transaction(async (transaction) => {
      const aliases = await transaction.modelAlias.findMany({ where: { version: { runId: id } } });
      if (aliases.length > 0) {
        const inUse = listOf(aliases.map(({ name, alias }) => `${name}@${alias}`));
        throw new SinewError(
          'conflict',
          `The run's models would go with it, and ${inUse} may be in use. Delete those first, or move their aliases.`,
        );
      }
      await retire(transaction, { runId: id });
      await transaction.run.deleteMany({ where: { id } });
      await transaction.experiment.deleteMany({ where: { id: run.experimentId, runs: { none: {} } } });
    });
    await this.store.remove(keys.run(caller.siteId, id));
    return run;
  }
}

async function retire(transaction: Transaction, version: Rows.Prisma.ModelVersionWhereInput): Promise<void> {
  const retired = await transaction.modelVersion.findMany({ where: version, select: { id: true } });
  await transaction.deviceAdaptation.deleteMany({ where: { modelId: { in: retired.map(({ id }) => id) } } });
  await transaction.modelAlias.deleteMany({ where: { version } });
  await transaction.modelVersion.updateMany({
    where: { ...version, deletedAt: null },
    data: { deletedAt: new Date() },
  });
}
