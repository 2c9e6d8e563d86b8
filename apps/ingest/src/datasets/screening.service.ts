import { Injectable } from '@nestjs/common';
import type { Dataset } from '@sinew/contracts';
import type { Manifest } from '@sinew/formats';
import { Database, keys, type Rows, toJson, Workers } from '@sinew/platform';
import type { Acquisition, Segment } from '@sinew/signal';
import { findSuspects, type Screening, SCREENING_VERSION, type Suspect } from '@sinew/signal/screening';
import { screenRecordings } from './screen-recordings.task.js';

const select = { id: true, path: true, subject: true, session: true, acquisition: true, screening: true } as const;

@Injectable()
export class ScreeningService {
  constructor(
    private readonly database: Database,
    private readonly workers: Workers,
  ) {}

  /** The channels of a data set that are no muscle, or whose level follows the label. */
  async suspectsOf(dataset: Dataset, signal: AbortSignal): Promise<Suspect[]> {
    const rows = await this.database.recording.findMany({
      where: { datasetId: dataset.id },
      select,
      orderBy: { position: 'asc' },
    });
    const stale = rows.filter(
      ({ screening }) => (screening as Partial<Screening> | null)?.version !== SCREENING_VERSION,
    );
    const renewed = new Map(await this.workers.map(stale, (batch) => this.renew(batch, dataset, signal)));
    return findSuspects(
      rows.map((row) => ({
        ...row,
        acquisition: row.acquisition as unknown as Acquisition,
        screening: renewed.get(row.id) ?? (row.screening as unknown as Screening),
      })),
    );
  }

  /** Release 0.1.0 stored no screenings. They are made on first use, and kept. */
  private async renew(
    stale: readonly Pick<Rows.Recording, 'id'>[],
    dataset: Dataset,
    signal: AbortSignal,
  ): Promise<[string, Screening][]> {
    const rows = await this.database.recording.findMany({ where: { id: { in: stale.map(({ id }) => id) } } });
    const { channels } = dataset.manifest as Manifest;
    const orders = rows.map(({ siteId, position, acquisition, labels, sampleCount }) => ({
      storageKey: keys.recording(keys.dataset(siteId, dataset.id), position),
      acquisition: acquisition as unknown as Acquisition,
      labels: labels as unknown as Segment[],
      sampleCount: Number(sampleCount),
      channelNotes: channels?.map(({ kind }) => ({ isDeclared: kind !== undefined })),
    }));
    const screenings = await this.workers.run(screenRecordings, orders, signal);
    for (const [at, { id }] of rows.entries())
      await this.database.recording.updateMany({ where: { id }, data: { screening: toJson(screenings[at]) } });
    return rows.map(({ id }, at) => [id, screenings[at]]);
  }
}
