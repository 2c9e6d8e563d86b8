import { Injectable } from '@nestjs/common';
import type { RunSites } from '@sinew/contracts';
import { distinct } from '@sinew/core';
import { averageOf, jackknifeOf } from '@sinew/evaluation';
import type { TaskFigures } from '@sinew/pipeline';
import { type Call, Peers } from '@sinew/platform';
import { ExperimentData } from '../experiments/experiment-data.js';
import { RunsService } from '../experiments/runs.service.js';
import { scoresMessage } from '../experiments/score-messages.js';
import { ReportsService } from './reports.service.js';

@Injectable()
export class SiteScoresService {
  constructor(
    private readonly runs: RunsService,
    private readonly reports: ReportsService,
    private readonly data: ExperimentData,
    private readonly peers: Peers,
  ) {}

  async of(id: string, call: Call): Promise<RunSites> {
    const { subjects, recordings, replication, task } = await this.reports.read(id, call);
    const datasets = (await this.runs.get(id, call)).provenance?.datasets ?? [];
    const stored = await this.data.recordings(this.peers.as(call), call.siteId, datasets);
    const siteOf = new Map(stored.map((recording) => [recording.id, recording.site]));
    const tested = Map.groupBy(recordings, ({ subject }) => subject);
    // A subject's windows are pooled, so one who was tested at two sites cannot be counted under either.
    const bySite = Map.groupBy(subjects, ({ subject }) =>
      distinct((tested.get(subject) ?? []).flatMap((recording) => siteOf.get(recording.id) ?? [])).join(' and '),
    );
    const average = (some: readonly TaskFigures[]): TaskFigures => averageOf(task.metrics, some);
    const sites = distinct(bySite.keys()).map((site) => {
      const own = bySite.get(site) ?? [];
      const intervals = jackknifeOf(task.metrics, 'subjects', own, average) ?? own[0].intervals;
      return {
        site,
        subjects: own.map(({ subject }) => subject),
        scores: scoresMessage(task, { ...average(own), intervals }),
      };
    });
    return { sites, replication };
  }
}
