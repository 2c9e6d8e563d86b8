import { Injectable } from '@nestjs/common';
import type { ListRunsRequest, ListRunsResponse, Run } from '@sinew/contracts';
import { check } from '@sinew/core';
import { cautionOf, type Experiment, taskOf } from '@sinew/pipeline';
import { ACTIVE, type Caller, Database, found, JobState, readPage, type Rows, unlessEmpty } from '@sinew/platform';
import { z } from 'zod';
import { spanning } from './experiments.service.js';
import { detectionOfRun, provenanceOf } from './provenance.js';
import { figuresOfRow, metricMessage, scoresMessage } from './score-messages.js';
import { runsRankedBy, SCORE_ORDER } from './score-order.js';

const ORDER = {
  ...SCORE_ORDER,
  sortable: { createdAt: 'time', ...SCORE_ORDER.sortable },
  byDefault: '-createdAt',
} as const;
const include = { experiment: { omit: { spec: true } } } as const;

@Injectable()
export class RunsService {
  constructor(private readonly database: Database) {}

  async list(request: ListRunsRequest, { siteId }: Caller): Promise<ListRunsResponse> {
    const filter = {
      siteId,
      experimentId: unlessEmpty(request.experimentId),
      experiment: spanning(request.datasetId),
      preset: unlessEmpty(request.preset),
      state: check(z.enum(JobState).optional(), unlessEmpty(request.state), 'state'),
      ...runsRankedBy(request.orderBy),
      accuracy: { gte: request.minAccuracy },
    };
    const { rows, nextPageToken } = await readPage(request, ORDER, (page) =>
      this.database.run.findMany({ ...page, where: { ...page.where, ...filter }, include }),
    );
    return { runs: rows.map(runMessage), nextPageToken };
  }

  async get(id: string, { siteId }: Caller): Promise<Run> {
    return runMessage(found(await this.database.run.findFirst({ where: { id, siteId }, include }), 'run', id));
  }

  /** The run's jobs notice, stop, and remove what they wrote. */
  async cancel(id: string, caller: Caller): Promise<Run> {
    const where = { id, siteId: caller.siteId, state: ACTIVE };
    await this.database.run.updateMany({ where, data: { state: 'cancelled', finishedAt: new Date() } });
    return this.get(id, caller);
  }
}

function runMessage(row: Rows.Prisma.RunGetPayload<{ include: typeof include }>): Run {
  const { id, experimentId, preset, state, step, done, total, error, errorKind } = row;
  const { name: experimentName, datasetId, datasetName, synthetic } = row.experiment;
  const task = taskOf(row);
  const figures = figuresOfRow(row);
  const detection = detectionOfRun(row);
  return {
    id,
    experimentId,
    experimentName,
    datasetId,
    datasetName,
    synthetic,
    name: row.name || preset,
    preset,
    replication: row.replication,
    warnings: row.warnings as string[],
    caution: cautionOf(row.spec as unknown as Experiment, detection) ?? '',
    detection,
    provenance: provenanceOf(row),
    spec: row.spec as Run['spec'],
    state,
    progress: { step, done, total },
    task: task.name,
    metrics: task.metrics.map(metricMessage),
    scores: figures && scoresMessage(task, figures),
    error,
    errorKind,
    subjectErasedAt: row.subjectErasedAt?.toISOString(),
    createdAt: row.createdAt.toISOString(),
    finishedAt: row.finishedAt?.toISOString(),
  };
}
