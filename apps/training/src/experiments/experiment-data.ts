import { Injectable } from '@nestjs/common';
import { allOf, type Api, type Dataset } from '@sinew/contracts';
import { InputError } from '@sinew/core';
import { type Experiment, requireMatchingSets } from '@sinew/pipeline';
import { Database, storedRecordingOf } from '@sinew/platform';
import type { StoredRecording } from '@sinew/platform/storage';

const MAX_DATASETS = 50;

export type SitedRecording = StoredRecording & Readonly<Record<'site' | 'dataset' | 'sha256', string>>;

/** Reads the data sets that an experiment spans. */
@Injectable()
export class ExperimentData {
  constructor(private readonly database: Database) {}

  /** The data sets of these ids or names, where each of `specs` can span them. */
  async datasets(api: Api, references: readonly string[], specs: readonly Experiment[]): Promise<Dataset[]> {
    if (references.length > MAX_DATASETS) {
      throw new InputError('otherDatasets', `an experiment spans at most ${MAX_DATASETS} data sets.`);
    }
    const datasets = await Promise.all(references.map((dataset) => api.getDataset({ dataset })));
    if (datasets.length === 1) return datasets;
    const outlines = datasets.map(async (dataset) => {
      const { recordings } = await api.listRecordings({ datasetId: dataset.id, pageSize: 1 });
      return { ...dataset, acquisition: storedRecordingOf(recordings[0]).acquisition };
    });
    const sets = await Promise.all(outlines);
    for (const spec of specs) requireMatchingSets(sets, spec);
    return datasets;
  }

  /** Their recordings, set after set, each with the names that a split selects it by. */
  async recordings(
    api: Api,
    siteId: string,
    datasets: readonly Pick<Dataset, 'id' | 'name'>[],
  ): Promise<SitedRecording[]> {
    const { name: ownSite } = await this.database.site.findUniqueOrThrow({ where: { id: siteId } });
    const lists = datasets.map(async ({ id: datasetId, name: dataset }) => {
      const site = (await api.getDataset({ dataset: datasetId })).sharedBy || ownSite;
      const listed = await allOf((page) => api.listRecordings({ ...page, datasetId }), 'recordings');
      return listed.map((recording) => ({ ...storedRecordingOf(recording), site, dataset, sha256: recording.sha256 }));
    });
    return (await Promise.all(lists)).flat();
  }
}
