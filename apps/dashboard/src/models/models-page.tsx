import { TextInput } from '@mantine/core';
import type { v1 } from '@sinew/client';
import { compareNatural } from '@sinew/core/browser';
import { Boxes, Search } from 'lucide-react';
import type { ReactNode } from 'react';
import { Link } from 'wouter';
import { useAll } from '../api/queries.js';
import { LinkButton } from '../parts/buttons.js';
import { counted, figure, moment, NONE } from '../parts/format.js';
import { Page } from '../parts/page.js';
import { Empty, Loaded, Notice, Tag } from '../parts/states.js';
import { type Column, TablePanel } from '../parts/table.js';
import { ErasedTag, SyntheticTag } from '../results/marks.js';
import { queryOf, useQueryString } from '../shell/url.js';

/** A name may hold any character, so it goes in the query, which no router or proxy rewrites. */
export const modelHref = (name: string): string => `/models/versions${queryOf({ name })}`;

export function inputOf({ acquisition }: v1.Model): string {
  const channels = acquisition?.channels ?? [];
  return `${counted(channels.length, 'channel')} at ${figure(channels.at(0)?.sampleRateHz, 6)} Hz`;
}

/** The versions of one name, the newest first. */
type Versions = readonly v1.Model[];

const aliasesOf = (versions: Versions): string[] =>
  versions.flatMap(({ aliases, version }) => aliases.map((alias) => `${alias}: v${version}`));

const COLUMNS: Column<Versions>[] = [
  {
    name: 'Model',
    value: ([{ name }]) => name,
    show: ([newest, ...older]) => (
      <div className="row">
        <Link href={modelHref(newest.name)}>{newest.name}</Link>
        <SyntheticTag of={newest} />
        <ErasedTag of={[newest, ...older].find(({ subjectErasedAt }) => subjectErasedAt) ?? newest} />
      </div>
    ),
  },
  {
    name: 'Promoted',
    value: (versions) => aliasesOf(versions).join(', '),
    show: (versions) => (
      <div className="row">
        {aliasesOf(versions).length > 0
          ? aliasesOf(versions).map((alias) => (
              <Tag key={alias} tone="good">
                {alias}
              </Tag>
            ))
          : NONE}
      </div>
    ),
  },
  { name: 'Input', value: ([newest]) => inputOf(newest) },
  { name: 'Outputs', numeric: true, value: ([{ labels, targets }]) => labels.length + targets.length },
  { name: 'Newest', numeric: true, value: ([{ version }]) => `v${version}` },
  { name: 'Made', numeric: true, value: ([{ createdAt }]) => createdAt, show: ([{ createdAt }]) => moment(createdAt) },
];

export function ModelsPage(): ReactNode {
  const [{ run, find = '' }, change] = useQueryString();
  const query = useAll('listModels', 'models', { runId: run });
  const search = (
    <TextInput
      size="xs"
      type="search"
      aria-label="Find a model"
      placeholder="Find a model"
      leftSection={<Search size={14} />}
      value={find}
      onChange={(event) => change({ find: event.target.value })}
    />
  );
  const empty = (
    <Empty Icon={Boxes} title={find ? 'No model has such a name' : 'No models yet'}>
      Each run that succeeds adds a version of a model, for each subject or for all.
    </Empty>
  );
  return (
    <Page
      title="Models"
      summary="A device that follows an alias, such as live, switches as soon as you promote another version."
    >
      {run && (
        <Notice
          action={
            <LinkButton size="compact-sm" fz="xs" variant="default" href="/models">
              Show all
            </LinkButton>
          }
        >
          Only those of <Link href={`/runs/${encodeURIComponent(run)}`}>one run</Link>.
        </Notice>
      )}
      <Loaded query={query}>
        {(models) => {
          const found = models
            .filter(({ name }) => name.toLowerCase().includes(find.toLowerCase()))
            .sort((a, b) => compareNatural(a.name, b.name) || b.version - a.version);
          return (
            <TablePanel
              title="Models by name"
              actions={search}
              columns={COLUMNS}
              rows={[...Map.groupBy(found, ({ name }) => name).values()]}
              empty={empty}
            />
          );
        }}
      </Loaded>
    </Page>
  );
}
