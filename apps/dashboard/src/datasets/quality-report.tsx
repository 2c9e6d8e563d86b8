import { allOf, type v1 } from '@sinew/client';
import { useQueries } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { Link } from 'wouter';
import { usePaging } from '../api/pages.js';
import { sinew, useApi } from '../api/queries.js';
import { NONE } from '../parts/format.js';
import { Loaded, Tag } from '../parts/states.js';
import { type Column, Pager, TablePanel } from '../parts/table.js';
import { faultsOf } from '../recording/quality.js';

interface Row {
  readonly recording: v1.Recording;
  readonly quality?: v1.RecordingQuality;
  readonly error: Error | null;
}

/** Each fault with the channels that have it. */
function findingsOf({ quality }: Row): string[] {
  return [...Map.groupBy(faultsOf(quality), ({ fault }) => fault)].map(
    ([fault, found]) =>
      `${fault}: ${found.length > 4 ? `${found.length} channels` : found.map(({ name }) => name).join(', ')}`,
  );
}

const COLUMNS: Column<Row>[] = [
  {
    name: 'File',
    value: ({ recording }) => recording.path,
    show: ({ recording: { id, path } }) => <Link href={`/recordings/${id}`}>{path}</Link>,
  },
  {
    name: 'Found',
    value: (row) => (row.quality ? findingsOf(row).join('; ') : (row.error?.message ?? 'not checked yet')),
    show: (row) =>
      row.quality ? (
        <div className="row">
          {findingsOf(row).length > 0 ? (
            findingsOf(row).map((text) => (
              <Tag key={text} tone="warn">
                {text}
              </Tag>
            ))
          ) : (
            <Tag tone="good">no fault</Tag>
          )}
        </div>
      ) : (
        <span className="muted">{row.error?.message ?? 'Checking…'}</span>
      ),
  },
  {
    name: 'Clean channels',
    numeric: true,
    value: ({ quality }) =>
      quality ? `${quality.channels.filter(({ isClean }) => isClean).length} of ${quality.channels.length}` : NONE,
  },
];

/** One report at a time, as each may have to be made. */
async function readAll(datasetId: string): Promise<{ rows: Row[] }> {
  const rows: Row[] = [];
  for (const recording of await allOf((page) => sinew.listRecordings({ datasetId, ...page }), 'recordings')) {
    const report = await sinew.getQuality({ recordingId: recording.id }).then(
      (quality) => ({ quality, error: null }),
      (error: unknown) => ({ error: error as Error }),
    );
    rows.push({ recording, ...report });
  }
  return { rows };
}

/** A report is made when it is first asked for, so only a page of recordings is asked for at a time. */
export function QualityReport({ datasetId }: { datasetId: string }): ReactNode {
  const paging = usePaging();
  const query = useApi('listRecordings', { datasetId, pageSize: 20, pageToken: paging.pageToken });
  const reports = useQueries({
    queries: (query.data?.recordings ?? []).map(({ id: recordingId }) => ({
      queryKey: ['getQuality', { recordingId }],
      queryFn: ({ signal }: { signal: AbortSignal }) => sinew.getQuality({ recordingId }, { signal }),
      staleTime: 'static' as const,
    })),
  });
  return (
    <Loaded query={query}>
      {({ recordings, nextPageToken }) => (
        <TablePanel
          title="Quality"
          note="Mains, motion, heartbeat, broadband noise, saturation and dead channels. Open a file to see where."
          columns={COLUMNS}
          readAll={() => readAll(datasetId)}
          rows={recordings.map((recording, at) => ({ recording, quality: reports[at].data, error: reports[at].error }))}
        >
          <Pager paging={paging} nextPageToken={nextPageToken} />
        </TablePanel>
      )}
    </Loaded>
  );
}
