import { Injectable } from '@nestjs/common';
import {
  type EraseSubjectRequest,
  Erasure,
  type ListErasuresRequest,
  type ListErasuresResponse,
} from '@sinew/contracts';
import { distinct, listOf, SinewError } from '@sinew/core';
import {
  type Call,
  type Caller,
  Database,
  keys,
  lock,
  noteUse,
  Peers,
  readPage,
  requireOwn,
  type Rows,
  toJson,
} from '@sinew/platform';
import { DatasetsService } from '../datasets/datasets.service.js';
import { ErasureSweeper } from './erasure-sweeper.js';
import { removeSubject } from './remove-subject.js';

const ORDER = { sortable: { createdAt: 'time' }, byDefault: '-createdAt' } as const;

@Injectable()
export class ErasureService {
  constructor(
    private readonly database: Database,
    private readonly peers: Peers,
    private readonly datasets: DatasetsService,
    private readonly sweeper: ErasureSweeper,
  ) {}

  preview(request: EraseSubjectRequest, call: Call): Promise<Erasure> {
    return this.report(request, 'traceRecordings', call);
  }

  private async report(
    { dataset, subject }: EraseSubjectRequest,
    tracing: 'traceRecordings' | 'markErased',
    call: Call,
  ): Promise<Erasure> {
    const sets = await this.setsHolding(dataset, subject, call);
    const where = { datasetId: { in: sets.map(({ id }) => id) }, subject };
    const recordings = await this.database.recording.findMany({
      where,
      select: { id: true, datasetId: true, sha256: true },
    });
    const { models, runs } = await this.peers.as(call)[tracing]({ recordingIds: recordings.map(({ id }) => id) });
    const copies = await this.database.recording.findMany({
      where: { siteId: call.siteId, sha256: { in: recordings.map(({ sha256 }) => sha256) }, NOT: where },
      select: { datasetId: true, subject: true, path: true, dataset: { select: { name: true } } },
      orderBy: [{ datasetId: 'asc' }, { position: 'asc' }],
    });
    const liveTests = await this.database.liveTest.findMany({
      where: { siteId: call.siteId, participant: subject },
      select: { id: true, modelId: true },
      orderBy: { createdAt: 'asc' },
    });
    const { own = [], others = [] } = Object.groupBy(liveTests, ({ modelId }) =>
      models.some(({ id }) => id === modelId) ? 'own' : 'others',
    );
    return {
      id: '',
      subject,
      datasets: sets.map(({ id, name, subjects }) => ({
        datasetId: id,
        name,
        recordingCount: recordings.filter(({ datasetId }) => datasetId === id).length,
        emptied: subjects.length === 1,
      })),
      models,
      runs,
      copies: copies.map(({ dataset: { name }, ...copy }) => ({ ...copy, datasetName: name })),
      liveTestIds: own.map(({ id }) => id),
      keptLiveTestIds: others.map(({ id }) => id),
      createdAt: undefined,
    };
  }

  /**
   * Models are marked first, since they are traced through the recordings. The rows then go in one transaction with a note of
   * their objects, so that no crash can leave those behind.
   */
  async erase(request: EraseSubjectRequest, call: Call): Promise<Erasure> {
    const report = await this.report(request, 'markErased', call);
    const row = await this.database.$transaction(async (transaction) => {
      await lock(transaction, `erasures/${call.siteId}`);
      await transaction.liveTest.deleteMany({ where: { id: { in: report.liveTestIds } } });
      const pendingKeys = report.liveTestIds.map((id) => keys.liveTest(call.siteId, id));
      for (const { datasetId } of report.datasets) {
        pendingKeys.push(...(await removeSubject(transaction, datasetId, request.subject)));
      }
      return transaction.erasure.create({ data: { siteId: call.siteId, report: toJson(report), pendingKeys } });
    });
    await this.sweeper.removeObjectsOf(row).catch((cause: unknown) => {
      const problem = 'The subject can no longer be read, but the object store failed. Their files go once it answers.';
      throw new SinewError('unavailable', problem, { cause });
    });
    return erasureMessage(row);
  }

  async list(request: ListErasuresRequest, { siteId }: Caller): Promise<ListErasuresResponse> {
    const { rows, nextPageToken } = await readPage(request, ORDER, (page) =>
      this.database.erasure.findMany({ ...page, where: { ...page.where, siteId } }),
    );
    return { erasures: rows.map(erasureMessage), nextPageToken };
  }

  /** Each upload under a name is a data set of its own, and the older ones hold the subject too. */
  private async setsHolding(reference: string, subject: string, caller: Caller): Promise<Rows.Dataset[]> {
    requireOwn(await this.datasets.get(reference, caller), 'erase from it');
    const where = { siteId: caller.siteId, OR: [{ id: reference }, { name: reference }] };
    const sets = await this.database.dataset.findMany({ where, orderBy: { createdAt: 'asc' } });
    const holding = sets.filter(({ subjects }) => subjects.includes(subject));
    holding.forEach(noteUse);
    if (holding.length > 0) return holding;
    const known = listOf(distinct(sets.flatMap(({ subjects }) => subjects)));
    throw new SinewError('not-found', `${reference} has no subject "${subject}". It has: ${known}.`);
  }
}

function erasureMessage({ id, report, createdAt }: Rows.Erasure): Erasure {
  return Erasure.create({ ...(report as unknown as Erasure), id, createdAt: createdAt.toISOString() });
}
