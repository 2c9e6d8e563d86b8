import { Button } from '@mantine/core';
import type { ReactNode } from 'react';
import { useApi } from '../api/queries.js';
import { Notice } from '../parts/states.js';

interface LostDatasetsProps {
  readonly ids: readonly string[];
  /** The run that the form began from, which still knows their names. */
  readonly runId?: string;
  readonly onLeaveOut: () => void;
}

/** The data sets that a draft experiment names and the site cannot read. */
export function LostDatasets({ ids, runId, onLeaveOut }: LostDatasetsProps): ReactNode {
  const known = useApi('getRun', runId ? { id: runId } : undefined).data?.provenance?.datasets;
  const names = ids.map((id) => known?.find((one) => one.id === id)?.name ?? `the data set ${id}`);
  const action = (
    <Button size="compact-sm" fz="xs" variant="default" onClick={onLeaveOut}>
      Go on without
    </Button>
  );
  return (
    <Notice tone="warn" action={action}>
      This site cannot read {names.join(' or ')}: a share has ended, or the data were deleted. A new run would use only
      the data chosen below.
    </Notice>
  );
}
