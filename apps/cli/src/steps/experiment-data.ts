import type { Client, v1 } from '@sinew/client';
import { InputError } from '@sinew/core';
import { Option } from 'commander';
import { tell } from '../output/print.js';
import { archiveOf, readGivenManifest, reviseDataset, uploadDataset } from './upload-dataset.js';

export interface DataOptions {
  readonly data?: readonly string[];
  readonly dataset?: readonly string[];
  readonly manifest?: string;
}

const MAX_WARNINGS = 3;

const collect = (value: string, earlier: string[] | undefined): string[] => [...(earlier ?? []), value];

export const replacingManifestOption = (): Option =>
  new Option('--manifest <file>', "a dataset.yaml that replaces the data's own");

export function dataOptions(): [data: Option, dataset: Option, manifest: Option] {
  return [
    new Option('--data <dir-or-zip>', 'recordings to upload first; repeat it to span several sets').argParser(collect),
    new Option('--dataset <name-or-id>', 'a data set that the server has already; likewise').argParser(collect),
    replacingManifestOption(),
  ];
}

/** Checks the paths at once, and gives the step that puts the data sets on a platform. */
export function prepareData({
  data = [],
  dataset = [],
  manifest,
}: DataOptions): (client: Client) => Promise<v1.Dataset[]> {
  if (data.length + dataset.length === 0) {
    throw new InputError('--data', 'missing. Name a folder or zip, or give --dataset.');
  }
  const given = readGivenManifest(manifest);
  const archives = data.map((path) => archiveOf(path, given));
  return async (client) => {
    const datasets: v1.Dataset[] = [];
    for (const archive of archives) datasets.push(await uploadDataset(client, archive));
    for (const reference of dataset)
      datasets.push(
        await (given ? reviseDataset(client, reference, { given }) : client.getDataset({ dataset: reference })),
      );
    for (const { id } of datasets) {
      // Those that stop a run are named by its refusal.
      const { suspects } = await client.listSuspectChannels({ dataset: id });
      for (const { message } of suspects.filter(({ isRefused }) => !isRefused).slice(0, MAX_WARNINGS)) tell(message);
    }
    return datasets;
  };
}
