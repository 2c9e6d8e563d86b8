import { Injectable } from '@nestjs/common';
import type { CompareRunsRequest, Comparison } from '@sinew/contracts';
import { InputError } from '@sinew/core';
import { compareRuns } from '@sinew/evaluation';
import { taskOf } from '@sinew/pipeline';
import { type Caller, Database, found } from '@sinew/platform';
import { detectionOfRun, provenanceOf } from '../experiments/provenance.js';
import { figuresOfRow, repetitionsOfRow } from '../experiments/score-messages.js';
import { requireSucceeded } from './require-succeeded.js';

const MAX_RUNS = 200;

@Injectable()
export class ComparisonService {
  constructor(private readonly database: Database) {}

  async compare(request: CompareRunsRequest, { siteId }: Caller): Promise<Comparison> {
    const ids = await this.idsOf(request, siteId);
    const rows = await this.database.run.findMany({
      where: { siteId, id: { in: ids } },
      include: { results: { omit: { confusion: true }, orderBy: { position: 'asc' } } },
    });
    const contenders = ids.map((id) => {
      const run = found(
        rows.find((row) => row.id === id),
        'run',
        id,
      );
      requireSucceeded(run);
      const subjects = run.results.map((result) => ({
        ...figuresOfRow(result),
        subject: result.subject,
        repetitions: repetitionsOfRow(result),
      }));
      return { ...run, provenance: provenanceOf(run), detection: detectionOfRun(run), subjects };
    });
    const metric = request.metric || taskOf(contenders.at(0) ?? {}).metrics[0].name;
    const { runs, pairs, cautions, friedman, ...rest } = compareRuns(contenders, metric);
    const marked = rows.filter(({ subjectErasedAt }) => subjectErasedAt).length;
    const erasure = marked > 0 ? [`${marked} of these runs read a subject who has since been erased.`] : [];
    return { ...rest, friedman, runs: [...runs], pairs: [...pairs], cautions: [...cautions, ...erasure] };
  }

  private async idsOf({ runIds, experimentId }: CompareRunsRequest, siteId: string): Promise<string[]> {
    if (runIds.length > MAX_RUNS) throw new InputError('runIds', `at most ${MAX_RUNS} runs can be compared.`);
    if (!experimentId) return [...new Set(runIds)];
    if (runIds.length > 0) throw new InputError('runIds', 'give these or experimentId, not both.');
    const experiment = await this.database.experiment.findFirst({
      where: { id: experimentId, siteId },
      select: { runs: { where: { state: 'succeeded' }, select: { id: true }, orderBy: { position: 'asc' } } },
    });
    return found(experiment, 'experiment', experimentId).runs.map(({ id }) => id);
  }
}
