import { allOf, type v1 } from '@sinew/client';
import { useQueries } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { sinew } from '../api/queries.js';
import { Choice } from '../parts/choice.js';
import { isKeys, type Keys, lineOf } from '../parts/yaml.js';

export const isStored = (segments: unknown): segments is Keys => isKeys(segments) && segments.from === 'stored';

const titleOf = ({ name, version }: { name?: unknown; version?: unknown }): string =>
  `${lineOf(name)}, version ${lineOf(version)}`;

interface SegmentsChoiceProps {
  readonly datasets: readonly v1.Dataset[];
  /** The experiment's `segments`. */
  readonly value: unknown;
  readonly onChange: (value: Keys | undefined) => void;
}

/** Offers the kept segmentations that every one of the data sets has, the newest first. */
export function SegmentsChoice({ datasets, value, onChange }: SegmentsChoiceProps): ReactNode {
  const lists = useQueries({
    queries: datasets.map(({ id: dataset }) => ({
      queryKey: ['listSegmentations', { dataset }, 'all'],
      queryFn: () => allOf((page) => sinew.listSegmentations({ ...page, dataset }), 'segmentations'),
    })),
  }).map(({ data }) => data ?? []);
  if (!isStored(value) && lists.every((list) => list.length === 0)) return null;
  const common = lists[0].filter((one) => lists.every((list) => list.some((other) => titleOf(other) === titleOf(one))));
  const notes = [
    !isStored(value) && 'Kept segments and their corrections are used only if you choose them here.',
    datasets.length > 1 && 'Every data set must have the same name and version.',
  ];
  return (
    <Choice
      className="wide"
      label="Kept segments"
      description={notes.filter(Boolean).join(' ')}
      none="None: as under Options"
      options={common.map(titleOf)}
      value={isStored(value) ? titleOf(value) : ''}
      onChange={(title) => {
        const chosen = common.find((one) => titleOf(one) === title);
        onChange(chosen && { from: 'stored', name: chosen.name, version: chosen.version });
      }}
    />
  );
}
