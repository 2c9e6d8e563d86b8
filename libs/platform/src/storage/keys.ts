import { InputError } from '@sinew/core';

interface Stored {
  readonly storageKey: string;
}

function checkedHash(hash: string): string {
  if (!/^[0-9a-f]{64}$/.test(hash)) throw new InputError('hash', 'must be 64 hexadecimal digits.');
  return hash;
}

/** The layout of the object store. All that comes from a recording lies under it, and goes when it goes. */
export const keys = {
  upload: (siteId: string, uploadId: string): string => `sites/${siteId}/uploads/${uploadId}`,
  dataset: (siteId: string, datasetId: string): string => `sites/${siteId}/datasets/${datasetId}`,
  original: (datasetKey: string, sha256: string): string => `${datasetKey}/originals/${checkedHash(sha256)}`,
  exports: (datasetKey: string): string => `${datasetKey}/exports`,
  recording: (datasetKey: string, position: number): string => `${datasetKey}/recordings/${position}`,
  datasetOf: ({ storageKey }: Stored): string => storageKey.replace(/\/recordings\/\d+$/, ''),
  signal: ({ storageKey }: Stored): string => `${storageKey}/signal.zarr`,
  summary: ({ storageKey }: Stored, hash: string): string => `${storageKey}/summaries/${checkedHash(hash)}`,
  segmentation: ({ storageKey }: Stored, hash: string): string => `${storageKey}/segmentations/${checkedHash(hash)}`,
  featureTable: ({ storageKey }: Stored, hash: string): string => `${storageKey}/features/${checkedHash(hash)}`,
  quality: ({ storageKey }: Stored, version: number): string => `${storageKey}/quality/${version}`,
  run: (siteId: string, runId: string): string => `sites/${siteId}/runs/${runId}`,
  foldModel: (runKey: string, position: number): string => `${runKey}/${position}.sinew`,
  foldReport: (runKey: string, position: number): string => `${runKey}/${position}.report`,
  runReport: (runKey: string): string => `${runKey}/report`,
  liveTest: (siteId: string, testId: string): string => `sites/${siteId}/live-tests/${testId}`,
  uploadedModel: (siteId: string, sha256: string): string => `sites/${siteId}/models/${checkedHash(sha256)}.sinew`,
};
