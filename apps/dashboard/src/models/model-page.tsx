import { Autocomplete } from '@mantine/core';
import type { v1 } from '@sinew/client';
import { distinct } from '@sinew/core/browser';
import { Boxes, Cpu, Download } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { Link } from 'wouter';
import { useRole } from '../api/caller.js';
import { sinew, tell, useAction, useAll, useApi } from '../api/queries.js';
import { ReplayButton } from '../boards/replay.js';
import { SimulateButton } from '../live/simulator.js';
import { ActionButton, IconButton } from '../parts/buttons.js';
import { moment, NONE, percent, size } from '../parts/format.js';
import { Facts, Page, Panel } from '../parts/page.js';
import { saveDownload } from '../parts/save.js';
import { Empty, Loaded, Notice, Tag, Warnings } from '../parts/states.js';
import { type Column, TablePanel } from '../parts/table.js';
import { ErasedTag, RunLink, SyntheticTag } from '../results/marks.js';
import { useQueryString } from '../shell/url.js';
import { ShareButton } from '../site/shares.js';
import { ErasedActions } from './erased-actions.js';
import { inputOf } from './models-page.js';

export function ModelPage(): ReactNode {
  const [{ name = '' }] = useQueryString();
  const query = useAll('listModels', 'models', { name, orderBy: '-version' });
  return (
    <Loaded query={query}>
      {(versions) =>
        name && versions.length > 0 ? (
          <Versions versions={versions} />
        ) : (
          <Page title={name || 'Model'} trail={[['Models', '/models']]}>
            <Empty Icon={Boxes} title="There is no model of that name" />
          </Page>
        )
      }
    </Loaded>
  );
}

function Versions({ versions }: { versions: readonly v1.Model[] }): ReactNode {
  const [alias, setAlias] = useState('live');
  const isOwn = !versions[0].sharedBy;
  const [isMember, isAdmin] = [useRole('member') && isOwn, useRole('admin') && isOwn];
  const download = useAction((model: string) => saveDownload(sinew.downloadModel({ model })));
  const exportAsC = useAction((model: string) => saveDownload(sinew.exportModel({ model })));
  const promoted = versions.find(({ aliases }) => aliases.includes(alias));
  const current = promoted ?? versions[0];
  const reference = promoted ? `${current.name}@${alias}` : current.name;

  const promote = async ({ id, name, version }: v1.Model): Promise<void> => {
    await sinew.setAlias({ model: id, alias });
    tell(`${name}@${alias} is now version ${version}.`);
  };
  const columns: Column<v1.Model>[] = [
    {
      name: 'Version',
      value: ({ version }) => version,
      show: ({ version, aliases, subjectErasedAt, warnings }) => (
        <div className="row">
          <strong>v{version}</strong>
          <ErasedTag of={{ subjectErasedAt }} />
          {warnings.length > 0 && <Tag tone="warn">No rest class</Tag>}
          {aliases.map((one) => (
            <Tag key={one} tone="good">
              {one}
            </Tag>
          ))}
        </div>
      ),
    },
    { name: 'Aliases', csvOnly: true, value: ({ aliases }) => aliases.join(' ') },
    {
      name: 'Run and data',
      value: ({ runId }) => runId,
      show: (model) => (model.runId ? <Origin runId={model.runId} /> : 'No run of this site'),
    },
    {
      name: 'Made',
      numeric: true,
      value: ({ createdAt }) => createdAt,
      show: (model) => (
        <>
          {moment(model.createdAt)}
          <small>{size(model.sizeBytes)}</small>
        </>
      ),
    },
    {
      name: 'Accuracy',
      numeric: true,
      headed: true,
      show: (model) => (model.runId ? <Accuracy model={model} /> : NONE),
    },
    { name: 'SHA-256', csvOnly: true, value: ({ sha256 }) => sha256 },
    {
      name: 'Actions',
      numeric: true,
      show: (model) => (
        <div className="row">
          {isOwn && model.subjectErasedAt && <ErasedActions model={model} />}
          {isMember && model !== promoted && !model.subjectErasedAt && (
            <ActionButton size="xs" disabled={!alias} act={() => promote(model)}>
              {promoted && model.version < promoted.version ? 'Roll back' : 'Promote'}
            </ActionButton>
          )}
          <IconButton label={`Download version ${model.version}`} onClick={() => download.mutate(model.id)}>
            <Download size={16} />
          </IconButton>
          <IconButton label={`Export version ${model.version} as C`} onClick={() => exportAsC.mutate(model.id)}>
            <Cpu size={16} />
          </IconButton>
        </div>
      ),
    },
  ];
  const aliasInput = isMember && (
    <Autocomplete
      size="xs"
      w={150}
      aria-label="Alias to move"
      leftSection={<span className="muted">@</span>}
      data={distinct(['live', ...versions.flatMap(({ aliases }) => aliases)])}
      value={alias}
      onChange={setAlias}
    />
  );

  return (
    <Page
      title={current.name}
      trail={[['Models', '/models']]}
      tags={<SyntheticTag of={current} />}
      actions={
        <>
          {isAdmin && !current.subjectErasedAt && (
            <ShareButton name={`${current.name}@${current.version}`} target={{ model: current.id }} />
          )}
          <ReplayButton model={current} reference={reference} />
          {current.synthetic && <SimulateButton model={reference}>Try on a simulated device</SimulateButton>}
        </>
      }
    >
      {versions.some(({ subjectErasedAt }) => subjectErasedAt) && (
        <Notice tone="warn">
          The marked versions learned from a subject who has been erased, and may hold their features. They cannot be
          promoted or newly shared. Refit one to make a version without the subject, and then delete it.
        </Notice>
      )}
      <Warnings of={current.warnings} />
      <TablePanel
        title="Versions"
        note="Promoting moves the alias. Streams that follow it switch without missing a frame."
        actions={aliasInput}
        columns={columns}
        rows={versions}
        keyOf={({ id }) => id}
        firstRows={15}
      />
      <Panel title={`Version ${current.version}`}>
        <Facts
          facts={{
            'Refer to it as': <code>{reference}</code>,
            Input: inputOf(current),
            Subject: current.subject || 'Not one alone',
            ...(current.targets.length > 0
              ? { Targets: current.targets.map(({ name }) => name).join(', ') }
              : { Classes: current.labels.join(', ') }),
            'SHA-256': <code>{current.sha256}</code>,
          }}
        />
      </Panel>
    </Page>
  );
}

function Origin({ runId }: { runId: string }): ReactNode {
  const run = useApi('getRun', { id: runId }).data;
  if (!run) return <Link href={`/runs/${runId}`}>Its run</Link>;
  return (
    <>
      <RunLink run={run} />
      <small>
        on{' '}
        {run.provenance?.datasets.map(({ id, name }, at) => (
          <Link key={id} href={`/datasets/${id}`} className="in-text">
            {at > 0 ? `, ${name}` : name}
          </Link>
        ))}
      </small>
    </>
  );
}

/** In its run's test: of its own subject, or the mean where it serves all. */
function Accuracy({ model: { runId, subject } }: { model: v1.Model }): ReactNode {
  const run = useApi('getRun', { id: runId }).data;
  const own = useApi('listResults', subject ? { runId, subject } : undefined, { fixed: true }).data?.results.at(0);
  return percent((subject ? own : run)?.scores?.accuracy);
}
