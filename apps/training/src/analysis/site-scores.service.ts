import { Injectable } from '@nestjs/common';
import type { RunSites } from '@sinew/contracts';
import { distinct } from '@sinew/core';
import { averageOf, jackknifeOf } from '@sinew/evaluation';
import type { TaskFigures } from '@sinew/pipeline';
import type { Caller } from '@sinew/platform';
import { scoresMessage } from '../experiments/score-messages.js';
import { ReportsService } from './reports.service.js';

@Injectable()
export class SiteScoresService {
  constructor(private readonly reports: ReportsService) {}

  async of(id: string, caller: Caller): Promise<RunSites> {
    const { subjects, recordings, replication, task } = await this.reports.read(id, caller);
    const tested = Map.groupBy(await this.reports.withOrigins(id, recordings), ({ subject }) => subject);
    // A subject's windows are pooled, so one who was tested at two sites cannot be counted under either.
    const bySite = Map.groupBy(
      subjects,
      ({ subject }) =>
        distinct((tested.get(subject) ?? []).flatMap(({ site }) => site ?? [])).join(' and ') || 'unknown',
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
