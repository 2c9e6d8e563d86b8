import { Injectable } from '@nestjs/common';
import type { TraceRecordingsResponse } from '@sinew/contracts';
import { distinct } from '@sinew/core';
import { type Call, Database, lock, Peers, requireOwn, type Rows, type Transaction } from '@sinew/platform';
import type { StoredOutcome } from '../runs/fit-fold.task.js';
import type { FoldPlan } from '../runs/fold-plan.js';

/** The runs that read some recordings, the hashes of the models that learned from them, and the sites that have either. */
interface Uses {
  readonly runs: readonly (Pick<Rows.Run, 'id' | 'siteId' | 'state'> & { experiment: { name: string } })[];
  readonly modelHashes: readonly string[];
  readonly siteIds: readonly string[];
}

/** Finds what was made from recordings, by the plans of the folds and the parents of the models. */
@Injectable()
export class LineageService {
  constructor(
    private readonly database: Database,
    private readonly peers: Peers,
  ) {}

  async trace(recordingIds: readonly string[], call: Call): Promise<TraceRecordingsResponse> {
    const uses = await this.usesOf(recordingIds, call);
    return this.report(uses.runs, await versionsFrom(this.database, uses), call);
  }

  async markErased(recordingIds: readonly string[], call: Call): Promise<TraceRecordingsResponse> {
    const uses = await this.usesOf(recordingIds, call);
    const data = { subjectErasedAt: new Date() };
    const unmarked = (rows: readonly { id: string }[]): { id: { in: string[] }; subjectErasedAt: null } => ({
      id: { in: rows.map(({ id }) => id) },
      subjectErasedAt: null,
    });
    // The runs go first, as a run that is about to finish passes its mark on to its models.
    await this.database.run.updateMany({ where: unmarked(uses.runs), data });
    const versions = await this.database.$transaction(async (transaction) => {
      for (const siteId of uses.siteIds.toSorted()) await lock(transaction, `models/${siteId}`);
      const traced = await versionsFrom(transaction, uses);
      await transaction.modelVersion.updateMany({ where: unmarked(traced), data });
      await transaction.deviceAdaptation.deleteMany({ where: { modelId: { in: traced.map(({ id }) => id) } } });
      return traced;
    });
    return this.report(uses.runs, versions, call);
  }

  private async usesOf(recordingIds: readonly string[], call: Call): Promise<Uses> {
    const api = this.peers.as(call);
    const { recordings } = await api.batchGetRecordings({ ids: recordingIds });
    const datasetIds = distinct(recordings.map(({ datasetId }) => datasetId));
    for (const dataset of datasetIds) requireOwn(await api.getDataset({ dataset }), 'trace its recordings');

    const candidates = await this.database.run.findMany({
      where: { experiment: { OR: [{ datasetId: { in: datasetIds } }, { otherDatasetIds: { hasSome: datasetIds } }] } },
      select: { id: true, siteId: true, state: true, experiment: { select: { name: true } } },
      orderBy: { id: 'asc' },
    });
    const wanted = new Set(recordingIds);
    const [runs, modelHashes]: [typeof candidates, string[]] = [[], []];
    for (const run of candidates) {
      const folds = await this.database.fold.findMany({ where: { runId: run.id } });
      const uses = folds.map(({ plan, outcome }) =>
        useOf(wanted, plan as unknown as FoldPlan, outcome as StoredOutcome | null),
      );
      if (uses.some(({ isRead }) => isRead) && run.state !== 'failed' && run.state !== 'cancelled') runs.push(run);
      modelHashes.push(...uses.flatMap(({ modelHash }) => modelHash ?? []));
    }
    return { runs, modelHashes, siteIds: distinct([call.siteId, ...runs.map(({ siteId }) => siteId)]) };
  }

  private async report(
    runs: Uses['runs'],
    versions: Rows.ModelVersion[],
    call: Call,
  ): Promise<TraceRecordingsResponse> {
    const models = versions.filter(({ deletedAt }) => !deletedAt);
    const sites = new Map((await this.database.site.findMany()).map(({ id, name }) => [id, name]));
    const place = ({ id, siteId }: { id: string; siteId: string }): { id: string; site: string } => ({
      id: siteId === call.siteId ? id : '',
      site: sites.get(siteId) ?? '',
    });
    return {
      models: models.map((model) => ({ ...place(model), name: model.name, version: model.version })),
      runs: runs.map((run) => ({ ...place(run), experimentName: run.experiment.name, state: run.state })),
    };
  }
}

/**
 * The versions with these hashes and all that descend from them, deleted ones too. Going by bytes also finds a file that was
 * registered again. Only sites that were given the data or a model are searched, as another's equal file is its own affair.
 */
async function versionsFrom(reader: Transaction, { modelHashes, siteIds }: Uses): Promise<Rows.ModelVersion[]> {
  const hashes = new Set(modelHashes);
  const sites = new Set(siteIds);
  for (let known = 0; ;) {
    const among = { in: [...hashes] };
    const versions = await reader.modelVersion.findMany({
      where: { siteId: { in: [...sites] }, OR: [{ sha256: among }, { parentSha256: among }] },
      orderBy: [{ siteId: 'asc' }, { name: 'asc' }, { version: 'asc' }],
    });
    if (versions.length === known) return versions;
    known = versions.length;
    for (const { sha256 } of versions) hashes.add(sha256);
    const shares = await reader.share.findMany({ where: { targetId: { in: versions.map(({ id }) => id) } } });
    for (const { granteeId } of shares) sites.add(granteeId);
  }
}

/** Whether a fold read any of the recordings, and its model's hash where that learned from one, with labels or without. */
function useOf(
  recordingIds: ReadonlySet<string>,
  { fold, inputs }: FoldPlan,
  outcome: StoredOutcome | null,
): { isRead: boolean; modelHash?: string } {
  const sources = new Set(
    inputs.filter(({ recordingId }) => recordingIds.has(recordingId)).map(({ source }) => source),
  );
  const hasLearned = [...fold.train, ...fold.adapt, ...fold.others].some(({ source }) => sources.has(source));
  return { isRead: sources.size > 0, modelHash: hasLearned ? outcome?.model?.sha256 : undefined };
}
