import { sha256 } from '@sinew/core';
import { type Model, type ModelData, taskOf } from '@sinew/pipeline';

/** What the registry keeps of a stored model file. */
export interface ModelFacts extends Pick<ModelData, 'labels' | 'restLabel' | 'acquisition' | 'synthetic'> {
  readonly task: string;
  readonly targets: NonNullable<ModelData['targets']>;
  readonly sha256: string;
  /** Of the file of the model that it started from. */
  readonly parentSha256?: string;
  readonly sizeBytes: number;
  readonly storageKey: string;
}

export function factsOf({ data }: Model, file: Uint8Array, storageKey: string): ModelFacts {
  const { labels, targets = [], restLabel, acquisition, synthetic } = data;
  return {
    task: taskOf(data.pipeline).name,
    labels,
    targets,
    restLabel,
    acquisition,
    synthetic,
    sha256: sha256(file),
    parentSha256: data.parent?.sha256,
    sizeBytes: file.length,
    storageKey,
  };
}
