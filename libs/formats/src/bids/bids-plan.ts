// EMG-BIDS: the Brain Imaging Data Structure, from version 1.11.
import { posix } from 'node:path';
import { check, InputError } from '@sinew/core';
import { z } from 'zod';
import type { DatasetFile } from '../dataset/dataset-files.js';
import { manifestSchema } from '../dataset/manifest.js';
import type { DatasetPlan, PlannedFile } from '../dataset/dataset-plan.js';
import { decodeText } from '../reading/text.js';

export const BIDS_DESCRIPTION = 'dataset_description.json';

const RECORDING = /^sub-([^/]+)\/(?:ses-([^/]+)\/)?emg\/[^/]+_emg\.[eb]df$/;
const SIDECARS = ['emg.json', 'channels.tsv', 'events.tsv'];

/** `Sinew` holds what BIDS has no key for, so that an export imports as it was. */
const descriptionSchema = z.object({
  Name: z.string().default(''),
  Sinew: z
    .object({ synthetic: z.boolean(), signal: z.string(), layout: z.string(), restLabel: z.string() })
    .partial()
    .default({}),
});

export function parseJson(bytes: Uint8Array, path: string): unknown {
  try {
    return JSON.parse(decodeText(bytes));
  } catch (cause) {
    throw new InputError(path, 'not valid JSON.', { cause });
  }
}

/** The `key-value` parts of a file's name. */
export const entitiesOf = (path: string): string[] => posix.basename(path).split('_').slice(0, -1);

export function planBids(
  files: readonly DatasetFile[],
  description: Uint8Array,
  datasetName: string,
): Pick<DatasetPlan, 'manifest' | 'recordings'> {
  const { Name, Sinew } = check(descriptionSchema, parseJson(description, BIDS_DESCRIPTION), BIDS_DESCRIPTION);
  const suffixOf = ({ path }: DatasetFile): string => posix.basename(path).split('_').at(-1) ?? '';
  const byFolder = Map.groupBy(
    files.filter((file) => SIDECARS.includes(suffixOf(file))),
    ({ path }) => path.replace(/[^/]*$/, ''),
  );

  const recordings = files.flatMap((file): PlannedFile[] => {
    const match = RECORDING.exec(file.path);
    if (!match) return [];
    // A sidecar holds for every recording in or below its folder that has its entities. A nearer one comes later.
    const entities = entitiesOf(file.path);
    const folders = file.path.split('/').map((_, depth, parts) =>
      parts
        .slice(0, depth)
        .map((part) => `${part}/`)
        .join(''),
    );
    const companions = folders.flatMap((folder) =>
      (byFolder.get(folder) ?? [])
        .filter(({ path }) => entitiesOf(path).every((entity) => entities.includes(entity)))
        .sort((a, b) => entitiesOf(a.path).length - entitiesOf(b.path).length),
    );
    const events = companions.findLast((sidecar) => suffixOf(sidecar) === 'events.tsv');
    return [{ ...file, captures: { subject: match[1], session: match.at(2) }, companions, events, isBids: true }];
  });
  if (recordings.length === 0) {
    throw new InputError(datasetName, 'a BIDS data set, but with no file like sub-01/emg/sub-01_task-grip_emg.edf.');
  }
  const written = {
    name: Name.trim().slice(0, 200) || posix.basename(datasetName, '.zip').slice(0, 200),
    files: `sub-{subject}/${recordings[0].captures.session === undefined ? '' : 'ses-{session}/'}emg/{*}_emg.{*}`,
    ...Sinew,
  };
  return { manifest: check(manifestSchema, written, BIDS_DESCRIPTION), recordings };
}
