import { Injectable } from '@nestjs/common';
import type { SinewError } from '@sinew/core';
import { taskOf } from '@sinew/pipeline';
import { ACTIVE, Database, type JobHandler, Jobs, toJson, Workers } from '@sinew/platform';
import { scoreColumns } from '../experiments/score-messages.js';
import { addVersion } from '../models/add-version.js';
import type { StoredOutcome } from './fit-fold.task.js';
import { RunContext, type RunData } from './run-context.js';
import { writeRunReport } from './run-report.js';

/** Turns the outcomes of all folds into results and model versions, and marks the run as succeeded. */
@Injectable()
export class FinishJob implements JobHandler<RunData> {
  readonly queue = 'finish';
  readonly concurrency = 2;

  constructor(
    jobs: Jobs,
    private readonly database: Database,
    private readonly workers: Workers,
    private readonly context: RunContext,
  ) {
    jobs.register(this);
  }

  async run(run: RunData, signal: AbortSignal): Promise<void> {
    const { siteId, runId } = run;
    const { spec, modelName } = await this.context.load(run);
    const task = taskOf(spec);
    const folds = await this.database.fold.findMany({
      where: { runId },
      select: { outcome: true },
      orderBy: { position: 'asc' },
    });
    const outcomes = folds.map(({ outcome }) => outcome as unknown as StoredOutcome);
    const order = { run, spec, tested: outcomes.map(({ tested }) => tested) };
    const summary = await this.workers.run(writeRunReport, order, signal);

    await this.database.$transaction(async (transaction) => {
      const { count } = await transaction.run.updateMany({
        where: { id: runId, state: ACTIVE },
        data: {
          ...scoreColumns(task, summary),
          warnings: toJson(summary.warnings ?? []),
          state: 'succeeded',
          step: 'done',
          finishedAt: new Date(),
        },
      });
      if (count === 0) return;
      await transaction.result.createMany({
        data: summary.subjects.map((result, position) => ({
          ...scoreColumns(task, result),
          siteId,
          runId,
          position,
          subject: result.subject,
          confusion: result.confusion && toJson(result.confusion),
          repetitions: toJson(result.repetitions),
        })),
      });
      for (const { model } of outcomes) {
        if (!model) continue;
        const name = model.subject === undefined ? modelName : `${modelName}-${model.subject}`;
        await addVersion(transaction, { ...model, siteId, runId, name });
      }
    });
  }

  isWanted(run: RunData): Promise<boolean> {
    return this.context.isActive(run);
  }

  abandon(run: RunData, error: SinewError): Promise<void> {
    return this.context.abandon(run, error);
  }
}
