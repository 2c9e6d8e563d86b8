import { Injectable } from '@nestjs/common';
import type { ListResultsRequest, ListResultsResponse, Result } from '@sinew/contracts';
import type { Confusion } from '@sinew/evaluation';
import { taskOf } from '@sinew/pipeline';
import { type Caller, Database, readPage, type Rows, unlessEmpty } from '@sinew/platform';
import {
  confusionMessage,
  figuresOfRow,
  repetitionMessage,
  repetitionsOfRow,
  scoresMessage,
} from './score-messages.js';
import { runsRankedBy, SCORE_ORDER } from './score-order.js';

const ORDER = {
  ...SCORE_ORDER,
  sortable: { position: 'whole', ...SCORE_ORDER.sortable },
  byDefault: 'position',
} as const;
const include = { run: { select: { replication: true, task: true } } } as const;

@Injectable()
export class ResultsService {
  constructor(private readonly database: Database) {}

  async list(request: ListResultsRequest, { siteId }: Caller): Promise<ListResultsResponse> {
    const { runId, subject, minAccuracy } = request;
    const filter = {
      siteId,
      runId: unlessEmpty(runId),
      subject: unlessEmpty(subject),
      accuracy: { gte: minAccuracy },
      run: runsRankedBy(request.orderBy),
    };
    const { rows, nextPageToken } = await readPage(request, ORDER, (page) =>
      this.database.result.findMany({ ...page, where: { ...page.where, ...filter }, include }),
    );
    return { results: rows.map(resultMessage), nextPageToken };
  }
}

function resultMessage(row: Rows.Prisma.ResultGetPayload<{ include: typeof include }>): Result {
  const task = taskOf(row.run);
  const figures = figuresOfRow(row);
  return {
    id: row.id,
    runId: row.runId,
    subject: row.subject,
    scores: figures && scoresMessage(task, figures),
    confusion: confusionMessage(row.confusion as unknown as Confusion | null),
    replication: row.run.replication,
    repetitions: repetitionsOfRow(row).map((own) => repetitionMessage(task, own)),
  };
}
