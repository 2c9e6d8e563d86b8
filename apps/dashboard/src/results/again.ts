import type { v1 } from '@sinew/client';
import { useApi } from '../api/queries.js';
import { type Keys, yamlOf } from '../parts/yaml.js';
import { queryOf } from '../shell/url.js';

/** The URL of a new experiment that starts as this run's was written. */
export function useAgain(run: v1.Run, changes: Keys = {}): string | undefined {
  const experiment = useApi('getExperiment', { id: run.experimentId }, { fixed: true }).data;
  if (!experiment) return undefined;
  const { datasetId: dataset, otherDatasetIds, name, spec } = experiment;
  return `/experiments/new${queryOf({ again: run.id, dataset, with: otherDatasetIds.join(','), name, spec: yamlOf({ ...spec, ...changes }) })}`;
}
