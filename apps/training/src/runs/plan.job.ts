import { Injectable } from '@nestjs/common';
import type { Provenance } from '@sinew/contracts';
import type { SinewError } from '@sinew/core';
import { hashOfSplit, planExperiment, requireMuscleInputs, sourcesOf } from '@sinew/pipeline';
import { ACTIVE, Database, type JobHandler, Jobs, keys, ObjectStore, toJson } from '@sinew/platform';
import { decodeSegmentation, detectionOf } from '@sinew/segmenters';
import pMap from 'p-map';
import { ExperimentData } from '../experiments/experiment-data.js';
import type { FoldPlan } from './fold-plan.js';
import { FoldJob } from './fold.job.js';
import { RunContext, type RunData } from './run-context.js';

/** Has the data set segmented, deals the segments into folds, and queues a job for each. */
@Injectable()
export class PlanJob implements JobHandler<RunData> {
  readonly queue = 'plan';
  readonly concurrency = 2;

  constructor(
    private readonly jobs: Jobs,
    private readonly database: Database,
    private readonly store: ObjectStore,
    private readonly context: RunContext,
    private readonly foldJob: FoldJob,
    private readonly data: ExperimentData,
  ) {
    jobs.register(this);
  }

  async run(run: RunData, signal: AbortSignal): Promise<void> {
    const { spec, provenance } = await this.context.load(run);
    await this.context.update(run, { state: 'running', step: 'finding segments' });
    const api = this.context.api(run, signal);
    const recordings = await this.data.recordings(api, run.siteId, provenance.datasets);
    for (const { id: dataset, name } of provenance.datasets) {
      const { suspects } = await api.listSuspectChannels({ dataset });
      requireMuscleInputs(
        spec,
        suspects,
        recordings.filter((recording) => recording.dataset === name),
      );
    }
    const { segmentations } = await api.segmentRecordings({
      recordingIds: recordings.map(({ id }) => id),
      method: spec.segments,
    });
    const segmented = await pMap(
      recordings,
      async (recording, index) => {
        const key = keys.segmentation(recording, segmentations[index].hash);
        return { ...recording, segments: decodeSegmentation(await this.store.get(key), key) };
      },
      { concurrency: 16 },
    );
    const detection = detectionOf(spec.segments, segmented);
    if (detection) await this.context.update(run, { detection: toJson(detection) });
    const folds = planExperiment(spec, segmented);
    const plans = folds.map((fold): FoldPlan => ({
      version: 1,
      fold,
      inputs: sourcesOf(fold).map((source) => ({ source, ...segmentations[source] })),
    }));
    await this.queueFolds(run, plans, { ...provenance, splitHash: hashOfSplit(folds) });
  }

  isWanted(run: RunData): Promise<boolean> {
    return this.context.isActive(run);
  }

  abandon(run: RunData, error: SinewError): Promise<void> {
    return this.context.abandon(run, error);
  }

  private async queueFolds(run: RunData, plans: readonly FoldPlan[], provenance: Provenance): Promise<void> {
    const { runId } = run;
    await this.database.$transaction(async (transaction) => {
      const where = { id: runId, state: ACTIVE, total: 0 };
      const { count } = await transaction.run.updateMany({
        where,
        data: { step: 'fitting folds', total: plans.length, provenance: toJson(provenance) },
      });
      if (count === 0) return;
      await transaction.fold.createMany({
        data: plans.map((plan, position) => ({ runId, position, plan: toJson(plan) })),
      });
      await this.jobs.send(
        this.foldJob,
        plans.map((_, position) => ({ ...run, position })),
        transaction,
      );
    });
  }
}
