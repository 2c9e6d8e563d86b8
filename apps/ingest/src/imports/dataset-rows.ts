import { distinct } from '@sinew/core';
import { checkRestLabel, duplicateFindings, type Manifest, mismatchFindings, numberRepetitions } from '@sinew/formats';
import { type Rows, toJson } from '@sinew/platform';
import { fastestRateOf } from '@sinew/signal';
import type { DecodedFile } from './decode-files.task.js';

export interface DatasetRows {
  readonly dataset: Rows.Prisma.DatasetCreateManyInput;
  readonly recordings: Rows.Prisma.RecordingCreateManyInput[];
}

export function datasetRowsOf(
  identity: Pick<DatasetRows['dataset'], 'id' | 'siteId' | 'contentHash' | 'manifestText' | 'baseId'>,
  manifest: Manifest,
  decoded: readonly DecodedFile[],
): DatasetRows {
  const totals = totalsOf(decoded);
  const { name, synthetic } = manifest;
  checkRestLabel(manifest, totals.labels);
  const duplicates = duplicateFindings(decoded);
  const mismatches = mismatchFindings(decoded);
  return {
    dataset: {
      ...identity,
      name,
      synthetic,
      manifest: toJson(manifest),
      ...totals,
    },
    recordings: numberRepetitions(decoded).map(({ channelNotes: _, ...file }, at) => ({
      ...file,
      siteId: identity.siteId,
      datasetId: identity.id,
      acquisition: toJson(file.acquisition),
      labels: toJson(file.labels),
      screening: toJson(file.screening),
      warnings: [...file.warnings],
      findings: toJson(
        [...file.findings, ...duplicates[at], ...mismatches[at]].map((finding) => ({ channel: '', ...finding })),
      ),
    })),
  };
}

/** What a data set's row says of its recordings. */
export function totalsOf(
  recordings: readonly Pick<DecodedFile, 'subject' | 'session' | 'labels' | 'sampleCount' | 'acquisition'>[],
): Pick<Rows.Dataset, 'recordingCount' | 'subjects' | 'sessions' | 'labels' | 'durationSeconds'> {
  return {
    recordingCount: recordings.length,
    subjects: distinct(recordings.map(({ subject }) => subject)),
    sessions: distinct(recordings.map(({ session }) => session)),
    labels: distinct(recordings.flatMap((file) => file.labels.map(({ label }) => label))),
    durationSeconds: recordings.reduce((sum, file) => sum + file.sampleCount / fastestRateOf(file.acquisition), 0),
  };
}
