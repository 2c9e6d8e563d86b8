import { allOf, type v1 } from '@sinew/client';
import { distinct } from '@sinew/core/browser';
import { CircleCheck, Download, FlaskConical, SearchX } from 'lucide-react';
import type { ReactNode } from 'react';
import { Link, useLocation } from 'wouter';
import { useRole } from '../api/caller.js';
import { usePaging } from '../api/pages.js';
import { sinew, useApi } from '../api/queries.js';
import { ActionButton, ConfirmButton, LinkButton } from '../parts/buttons.js';
import { Choice } from '../parts/choice.js';
import { counted, duration, figure, moment, whole } from '../parts/format.js';
import { Facts, Page, PageOf, Panel, Stats, Tabs } from '../parts/page.js';
import { saveDownload } from '../parts/save.js';
import { Empty, Loaded, Tag } from '../parts/states.js';
import { type Column, Pager, TablePanel } from '../parts/table.js';
import { YamlView } from '../parts/yaml.js';
import { SyntheticTag } from '../results/marks.js';
import { useQueryString } from '../shell/url.js';
import { rateOf, secondsOf } from '../signal/range.js';
import { ShareButton } from '../site/shares.js';
import { QualityReport } from './quality-report.js';

const TABS = { '': 'Recordings', report: 'Import report', quality: 'Quality', about: 'Manifest' };

export function DatasetPage({ id, tab = '' }: { id: string; tab?: string }): ReactNode {
  const query = useApi('getDataset', { dataset: id });
  return (
    <PageOf kind="Data set" trail={[['Data sets', '/datasets']]} query={query}>
      {(dataset) => (
        <Page
          title={dataset.name}
          trail={[['Data sets', '/datasets']]}
          tags={<SyntheticTag of={dataset} />}
          actions={<Actions dataset={dataset} />}
        >
          <Stats
            stats={[
              { name: 'Subjects', value: whole(dataset.subjects.length) },
              { name: 'Sessions', value: whole(dataset.sessions.length) },
              { name: 'Recordings', value: whole(dataset.recordingCount) },
              { name: 'Labels', value: whole(dataset.labels.length) },
              { name: 'Length', value: duration(dataset.durationSeconds) },
            ]}
          />
          <Tabs base={`/datasets/${dataset.id}`} tabs={TABS} current={tab} />
          {tab === '' && <Recordings dataset={dataset} />}
          {tab === 'report' && <ImportReport datasetId={dataset.id} />}
          {tab === 'quality' && <QualityReport datasetId={dataset.id} />}
          {tab === 'about' && <About dataset={dataset} />}
        </Page>
      )}
    </PageOf>
  );
}

function Actions({ dataset: { id, name, sharedBy } }: { dataset: v1.Dataset }): ReactNode {
  const [, navigate] = useLocation();
  const [isMember, isAdmin] = [useRole('member'), useRole('admin')];
  return (
    <>
      {isAdmin && !sharedBy && <ShareButton name={name} target={{ dataset: id }} />}
      {isAdmin && !sharedBy && (
        <ConfirmButton
          question={`Delete ${name}?`}
          consequence="Its original files, signals and cached features are removed for good. Results and models stay."
          act={() => sinew.deleteDataset({ id }).then(() => navigate('/datasets'))}
        >
          Delete
        </ConfirmButton>
      )}
      <ActionButton leftSection={<Download size={16} />} act={() => saveDownload(sinew.exportDataset({ dataset: id }))}>
        EMG-BIDS
      </ActionButton>
      <LinkButton variant="default" href={`/runs?dataset=${id}`}>
        Results
      </LinkButton>
      {isMember && (
        <LinkButton href={`/experiments/new?dataset=${id}`} leftSection={<FlaskConical size={16} />}>
          New experiment
        </LinkButton>
      )}
    </>
  );
}

const kindsOf = ({ findings }: v1.Recording): string[] => distinct(findings.map(({ kind }) => kind));

const RECORDING_COLUMNS: Column<v1.Recording>[] = [
  { name: 'File', value: ({ path }) => path, show: ({ id, path }) => <Link href={`/recordings/${id}`}>{path}</Link> },
  { name: 'Subject', value: ({ subject }) => subject },
  { name: 'Session', value: ({ session }) => session },
  {
    name: 'Findings',
    value: (row) => kindsOf(row).join(' '),
    show: (row) => (
      <div className="row">
        {kindsOf(row).map((kind) => (
          <Tag key={kind} tone="warn">
            {kind}
          </Tag>
        ))}
        {row.findings.length === 0 && <span className="muted">None</span>}
      </div>
    ),
  },
  { name: 'Channels', numeric: true, value: ({ acquisition }) => acquisition?.channels.length },
  { name: 'Rate', numeric: true, value: rateOf, show: (row) => `${figure(rateOf(row), 6)} Hz` },
  { name: 'Segments', numeric: true, value: ({ labels }) => labels.length },
  { name: 'Length', numeric: true, value: secondsOf, show: (row) => duration(secondsOf(row)) },
];

function Recordings({ dataset }: { dataset: v1.Dataset }): ReactNode {
  const [{ subject, session }, change] = useQueryString();
  const paging = usePaging();
  const request = { datasetId: dataset.id, subject, session, pageSize: 50, pageToken: paging.pageToken };
  const query = useApi('listRecordings', request, { keep: true });
  const readAll = async (): Promise<{ rows: v1.Recording[] }> => ({
    rows: await allOf(
      (page) => sinew.listRecordings({ datasetId: dataset.id, subject, session, ...page }),
      'recordings',
    ),
  });
  const filters = (
    <>
      <Choice
        size="xs"
        aria-label="Subject"
        none="Every subject"
        options={dataset.subjects}
        value={subject}
        onChange={(subject) => change({ subject })}
      />
      <Choice
        size="xs"
        aria-label="Session"
        none="Every session"
        options={dataset.sessions}
        value={session}
        onChange={(session) => change({ session })}
      />
    </>
  );
  const empty = <Empty Icon={SearchX} title="That subject has no recording in that session" />;
  return (
    <Loaded query={query}>
      {({ recordings, nextPageToken }) => (
        <TablePanel
          title="Recordings"
          actions={filters}
          columns={RECORDING_COLUMNS}
          rows={recordings}
          readAll={readAll}
          empty={empty}
        >
          <Pager paging={paging} nextPageToken={nextPageToken} />
        </TablePanel>
      )}
    </Loaded>
  );
}

const FINDING_COLUMNS: Column<v1.ImportFinding & Omit<v1.RecordingReport, 'findings'>>[] = [
  {
    name: 'File',
    value: ({ path }) => path,
    show: ({ recordingId, path }) => <Link href={`/recordings/${recordingId}`}>{path}</Link>,
  },
  {
    name: 'Kind',
    value: ({ kind }) => kind,
    show: ({ kind }) => <Tag tone={kind === 'reading' ? 'info' : 'warn'}>{kind}</Tag>,
  },
  { name: 'Channel', value: ({ channel }) => channel },
  { name: 'Finding', value: ({ message }) => message },
];

function ImportReport({ datasetId }: { datasetId: string }): ReactNode {
  const query = useApi('getImportReport', { datasetId }, { fixed: true });
  const empty = (
    <Empty Icon={CircleCheck} title="Nothing to report">
      No channel is flat or clipped, and no recording has gaps, lacks labels or repeats another.
    </Empty>
  );
  return (
    <Loaded query={query}>
      {({ recordings }) => (
        <TablePanel
          title="Import report"
          note={recordings.length > 0 && `What to know of ${counted(recordings.length, 'recording')} before training.`}
          columns={FINDING_COLUMNS}
          rows={recordings.flatMap(({ findings, ...recording }) => findings.map((one) => ({ ...one, ...recording })))}
          empty={empty}
        />
      )}
    </Loaded>
  );
}

function About({ dataset }: { dataset: v1.Dataset }): ReactNode {
  return (
    <div className="halves top">
      <Panel title="dataset.yaml">
        <YamlView name="dataset.yaml" value={dataset.manifest} />
      </Panel>
      <Panel title="Contents">
        <Facts
          facts={{
            Labels: dataset.labels.join(', '),
            Subjects: dataset.subjects.join(', '),
            Sessions: dataset.sessions.join(', '),
            Added: moment(dataset.createdAt),
            Id: <code>{dataset.id}</code>,
            'SHA-256': <code>{dataset.contentHash}</code>,
          }}
        />
      </Panel>
    </div>
  );
}
