import { NativeSelect } from '@mantine/core';
import type { v1 } from '@sinew/client';
import { Target } from 'lucide-react';
import type { ReactNode } from 'react';
import { Link, useLocation } from 'wouter';
import { useRole } from '../api/caller.js';
import { sinew, useAll, useApi } from '../api/queries.js';
import { ConfirmButton } from '../parts/buttons.js';
import { moment, percent } from '../parts/format.js';
import { Page, PageOf } from '../parts/page.js';
import { Empty, Loaded } from '../parts/states.js';
import { type Column, TablePanel } from '../parts/table.js';
import { SyntheticTag } from '../results/marks.js';
import { useQueryString } from '../shell/url.js';
import { KINDS, measureColumns, settingsText, TestResults } from './results.js';

const TRAIL = [
  ['Live', '/live'],
  ['Live tests', '/live-tests'],
] as const;
const FILTERS = { kind: 'Test', participant: 'Participant', model: 'Model' } as const;
const FILTER_KEYS = Object.keys(FILTERS) as (keyof typeof FILTERS)[];

const COLUMNS: Column<v1.LiveTest>[] = [
  {
    name: 'Started',
    value: ({ createdAt }) => createdAt,
    show: ({ id, createdAt }) => <Link href={`/live-tests/${id}`}>{moment(createdAt)}</Link>,
  },
  {
    name: 'Test',
    value: ({ kind, synthetic }) => (synthetic ? `${kind} (synthetic)` : kind),
  },
  { name: 'Participant', value: ({ participant }) => participant },
  { name: 'Model', value: ({ model }) => model },
  { name: 'Settings', value: settingsText, csvOnly: true },
  { name: 'Trials', numeric: true, value: ({ scores }) => scores?.trialCount },
  {
    name: 'Completion rate',
    numeric: true,
    value: ({ scores }) => scores?.completionRate,
    show: ({ scores }) => percent(scores?.completionRate, 0),
  },
];

function Comparison({ tests }: { tests: readonly v1.LiveTest[] }): ReactNode {
  const [query, changeQuery] = useQueryString();
  const rows = tests.filter((test) => FILTER_KEYS.every((key) => !query[key] || query[key] === test[key]));
  const kinds = rows.map(({ kind }) => kind);
  const areAlike = new Set(rows.map((test) => test.kind + settingsText(test))).size <= 1;
  return (
    <>
      <div className="controls">
        {FILTER_KEYS.map((key) => (
          <NativeSelect
            key={key}
            label={FILTERS[key]}
            data={[
              { value: '', label: 'All' },
              ...[...new Set(tests.map((test) => test[key]))].sort().map((value) => ({ value, label: value })),
            ]}
            value={query[key] ?? ''}
            onChange={(event) => changeQuery({ [key]: event.target.value })}
          />
        ))}
      </div>
      <TablePanel
        title="Stored tests"
        note={!areAlike && 'These differ in their kind or their settings, which changes the scores too.'}
        columns={[...COLUMNS, ...measureColumns<v1.LiveTest>(kinds, ({ scores }) => scores)]}
        rows={rows}
        keyOf={({ id }) => id}
        empty={
          <Empty Icon={Target} title="No live tests">
            Open a streaming device under Live, and run a motion test or a target test.
          </Empty>
        }
      />
    </>
  );
}

export function LiveTestsPage(): ReactNode {
  return (
    <Page title="Live tests" trail={[TRAIL[0]]} summary="Compare how well wearers and models did together.">
      <Loaded query={useAll('listLiveTests', 'liveTests', {})}>{(tests) => <Comparison tests={tests} />}</Loaded>
    </Page>
  );
}

export function LiveTestPage({ id }: { id: string }): ReactNode {
  const [, navigate] = useLocation();
  const remove = useRole('member') && (
    <ConfirmButton
      question="Delete this test?"
      consequence="Its scores, trajectories and signal go for good."
      act={() => sinew.deleteLiveTest({ id }).then(() => navigate('/live-tests'))}
    >
      Delete
    </ConfirmButton>
  );
  return (
    <PageOf kind="Live test" trail={TRAIL} query={useApi('getLiveTest', { id }, { fixed: true })}>
      {(test) => (
        <Page
          title={`${KINDS[test.kind]} of ${test.participant}`}
          trail={TRAIL}
          tags={<SyntheticTag of={test} />}
          actions={remove}
        >
          <TestResults test={test} />
        </Page>
      )}
    </PageOf>
  );
}
