import { TextInput } from '@mantine/core';
import { useDebouncedValue } from '@mantine/hooks';
import { allOf, type v1 } from '@sinew/client';
import { SearchX } from 'lucide-react';
import type { ReactNode } from 'react';
import { useCaller } from '../api/caller.js';
import { usePaging } from '../api/pages.js';
import { sinew, useAll, useApi } from '../api/queries.js';
import { Choice } from '../parts/choice.js';
import { moment, NONE, words } from '../parts/format.js';
import { Empty, Loaded, Tag } from '../parts/states.js';
import { type Column, Pager, TablePanel } from '../parts/table.js';
import { changeQuery, useQueryString } from '../shell/url.js';

const KINDS = [
  ['reads', 'Reads'],
  ['all', 'Changes and reads'],
] as const;
const MAX_TARGETS = 3;
const ID = /^[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}$/;

const nameOf = ({ targetNames }: v1.AuditEvent, target: string): string =>
  Object.hasOwn(targetNames, target) ? targetNames[target] : target;

function Targets(event: v1.AuditEvent): ReactNode {
  const { targets } = event;
  if (targets.length === 0) return NONE;
  return (
    <div className="row">
      {targets.slice(0, MAX_TARGETS).map((target) => (
        <button
          key={target}
          type="button"
          className="tag plain"
          title={`Show all that was done to ${target}`}
          onClick={() => changeQuery({ target, kind: 'all' })}
        >
          {/* Ids begin with the time, so their ends tell them apart. */}
          {ID.test(nameOf(event, target)) ? `…${target.slice(-8)}` : nameOf(event, target)}
        </button>
      ))}
      {targets.length > MAX_TARGETS && <span className="muted">+{targets.length - MAX_TARGETS}</span>}
    </div>
  );
}

export function Audit(): ReactNode {
  const [{ kind, action, token, target = '' }, change] = useQueryString();
  const [settled] = useDebouncedValue(target, 300);
  const paging = usePaging();
  const ownSite = useCaller()?.site?.name;
  const tokens = useAll('listTokens', 'tokens', {}).data ?? [];
  const changes = kind === 'all' ? undefined : kind !== 'reads';
  const filter = { changes, action, tokenId: token, target: settled.trim() };
  const readAll = async (): Promise<{ rows: v1.AuditEvent[] }> => ({
    rows: await allOf((page) => sinew.listAuditEvents({ ...filter, ...page }), 'events'),
  });
  const query = useApi('listAuditEvents', { ...filter, pageSize: 50, pageToken: paging.pageToken }, { keep: true });

  const columns: Column<v1.AuditEvent>[] = [
    {
      name: 'When',
      value: ({ createdAt }) => createdAt,
      show: ({ createdAt }) => (
        <span className="nowrap" title={createdAt}>
          {moment(createdAt)}
        </span>
      ),
    },
    { name: 'Who', value: ({ site, tokenName }) => `${tokenName || 'a job'}${site === ownSite ? '' : ` of ${site}`}` },
    { name: 'Action', value: (event) => event.action, show: (event) => words(event.action) },
    {
      name: 'On',
      value: (event) => event.targets.map((one) => nameOf(event, one)).join('; '),
      show: (event) => <Targets {...event} />,
    },
    { name: 'Ids', csvOnly: true, value: ({ targets }) => targets.filter((one) => ID.test(one)).join(' ') },
    {
      name: 'Outcome',
      value: ({ outcome }) => outcome,
      show: ({ outcome }) => (
        <Tag tone={outcome === 'ok' ? 'good' : outcome === 'started' ? 'info' : 'bad'}>{outcome}</Tag>
      ),
    },
    { name: 'Request', csvOnly: true, value: ({ requestId }) => requestId },
  ];
  return (
    <>
      <div className="fields narrow">
        <Choice label="Show" none="Changes" options={KINDS} value={kind} onChange={(kind) => change({ kind })} />
        <Choice
          label="Who"
          none="Anyone"
          options={tokens.map(({ id, name }) => [id, name])}
          value={token}
          onChange={(token) => change({ token })}
        />
        <Choice
          label="Action"
          none="Any"
          options={Object.keys(sinew)
            .sort()
            .map((name) => [name, words(name)])}
          value={action}
          onChange={(action) => change({ action, kind: action ? 'all' : kind })}
        />
        <TextInput
          label="On"
          type="search"
          placeholder="A whole name or id"
          value={target}
          onChange={(event) => change({ target: event.target.value })}
        />
      </div>
      <Loaded query={query}>
        {({ events, nextPageToken }) => (
          <TablePanel
            title="Audit log"
            note="A read that is repeated within a minute is recorded once."
            columns={columns}
            rows={events}
            readAll={readAll}
            empty={<Empty Icon={SearchX} title="Nothing matches" />}
          >
            <Pager paging={paging} nextPageToken={nextPageToken} />
          </TablePanel>
        )}
      </Loaded>
    </>
  );
}
