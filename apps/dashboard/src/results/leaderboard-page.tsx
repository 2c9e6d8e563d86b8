import { Button, Checkbox, NumberInput } from '@mantine/core';
import { allOf, type v1 } from '@sinew/client';
import { ChartColumn, FlaskConical, GitCompareArrows, SearchX } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { useLocation } from 'wouter';
import { useRole } from '../api/caller.js';
import { usePaging } from '../api/pages.js';
import { sinew, useAll, useApi } from '../api/queries.js';
import { ActionButton, LinkButton } from '../parts/buttons.js';
import { Choice } from '../parts/choice.js';
import { clamp, moment, percent } from '../parts/format.js';
import { Page } from '../parts/page.js';
import { Empty, isActive, JobProgress, Loaded, Notice } from '../parts/states.js';
import { type Column, Pager, TablePanel } from '../parts/table.js';
import { useQueryString } from '../shell/url.js';
import { cautionsOf, RunLink, StateTag, titleOf } from './marks.js';
import { metricColumn, metricIntervalColumns } from './metric-columns.js';
import { shown, valueOf } from './metrics.js';

const STATES = ['queued', 'running', 'succeeded', 'failed', 'cancelled'];

const IDENTITY: Column<v1.Run>[] = [
  {
    name: 'Run',
    value: titleOf,
    show: (run) => (
      <>
        <RunLink run={run} />
        <small>{`on ${run.datasetName}${run.synthetic ? ' (synthetic)' : ''}`}</small>
      </>
    ),
  },
  { name: 'Id', csvOnly: true, value: ({ id }) => id },
  { name: 'Data set', csvOnly: true, value: ({ datasetName }) => datasetName },
  { name: 'State', csvOnly: true, value: ({ state }) => state },
];

const DATE_AND_CAUTION: Column<v1.Run>[] = [
  {
    name: 'Started',
    numeric: true,
    orderKey: 'createdAt',
    value: ({ createdAt }) => createdAt,
    show: ({ createdAt }) => <span className="muted">{moment(createdAt)}</span>,
  },
  { name: 'Caution', csvOnly: true, value: (run) => cautionsOf([run]) },
];

/** The server orders runs by these, and by each task's first metric. */
const SORTABLE = ['balancedAccuracy', 'macroF1'];

/** The metrics of the runs' task, or where tasks are mixed, the first of each. */
function scoreColumnsOf(runs: readonly v1.Run[]): Column<v1.Run>[] {
  const tasks = [...new Map(runs.map((run) => [run.task, run])).values()].sort((a, b) => a.task.localeCompare(b.task));
  return tasks.flatMap(({ task, metrics: [first, ...others] }) => {
    const columnOf = (metric: v1.Metric): Column<v1.Run> => metricColumn(metric, ({ scores }) => scores);
    const lead = {
      ...columnOf(first),
      orderKey: first.name,
      show: (run: v1.Run) => run.task === task && <Outcome run={run} />,
    };
    if (tasks.length > 1) return [lead];
    const rest = others.map((metric) => ({
      ...columnOf(metric),
      orderKey: SORTABLE.find((name) => name === metric.name),
    }));
    return [lead, ...metricIntervalColumns<v1.Run>(first), ...rest];
  });
}

function Outcome({ run }: { run: v1.Run }): ReactNode {
  if (run.state === 'running') return <JobProgress progress={run.progress} />;
  const value = valueOf(run.metrics[0], run.scores);
  if (value === undefined) return <StateTag state={run.state} />;
  return (
    <div className="score">
      <div className="meter">
        <div style={{ width: percent(clamp(value, 0, 1)) }} />
      </div>
      <span>{shown(run.metrics[0], value)}</span>
    </div>
  );
}

export function LeaderboardPage(): ReactNode {
  const [, navigate] = useLocation();
  const [{ dataset, preset, state, least, experiment, order = '-createdAt' }, change] = useQueryString();
  const paging = usePaging();
  const isMember = useRole('member');
  const [chosen, setChosen] = useState<readonly string[]>([]);
  const filter = {
    datasetId: dataset,
    experimentId: experiment,
    preset,
    state,
    minAccuracy: least ? Number(least) / 100 : undefined,
  };
  const query = useApi(
    'listRuns',
    { ...filter, orderBy: order, pageSize: 50, pageToken: paging.pageToken },
    { keep: true, everyMs: ({ runs }) => (runs.some(isActive) ? 1000 : 15_000) },
  );
  const datasets = useAll('listDatasets', 'datasets', {}).data ?? [];
  const presets = useApi('listPresets', {}, { fixed: true }).data?.presets ?? [];
  const isFiltered = Object.values(filter).some((value) => value !== undefined);

  const choose: Column<v1.Run> = {
    name: 'Compare',
    show: (run) => (
      <Checkbox
        size="xs"
        aria-label={`Compare ${titleOf(run)}`}
        disabled={!run.scores}
        checked={chosen.includes(run.id)}
        onChange={({ target }) =>
          setChosen(target.checked ? [...chosen, run.id] : chosen.filter((id) => id !== run.id))
        }
      />
    ),
  };
  const columnsOf = (runs: readonly v1.Run[]): Column<v1.Run>[] => [
    choose,
    ...IDENTITY,
    ...scoreColumnsOf(runs),
    ...DATE_AND_CAUTION,
  ];
  const readAll = async (): Promise<{ rows: v1.Run[]; columns: Column<v1.Run>[] }> => {
    const rows = await allOf((page) => sinew.listRuns({ ...filter, orderBy: order, ...page }), 'runs');
    return { rows, columns: columnsOf(rows) };
  };
  const create = isMember && (
    <LinkButton
      href={dataset ? `/experiments/new?dataset=${encodeURIComponent(dataset)}` : '/experiments/new'}
      leftSection={<FlaskConical size={16} />}
    >
      New experiment
    </LinkButton>
  );
  const empty = isFiltered ? (
    <Empty
      Icon={SearchX}
      title="No run matches"
      action={
        <LinkButton variant="default" href="/runs">
          Show all runs
        </LinkButton>
      }
    />
  ) : (
    <Empty Icon={ChartColumn} title="No results yet" action={create}>
      Each experiment's runs appear here, to sort and compare.
    </Empty>
  );
  const compare = (
    <Button
      size="xs"
      variant={chosen.length > 1 ? 'filled' : 'default'}
      leftSection={<GitCompareArrows size={14} />}
      disabled={chosen.length < 2}
      onClick={() => navigate(`/compare?runs=${chosen.join(',')}`)}
    >
      {chosen.length > 1 ? `Compare ${chosen.length} runs` : 'Tick two runs to compare'}
    </Button>
  );

  return (
    <Page
      title="Results"
      summary="Each figure is the mean over subjects, before any voting, rejection or smoothing."
      actions={create}
    >
      <div className="fields narrow">
        <Choice
          label="Data set"
          none="Any"
          options={datasets.map(({ id, name }) => [id, name])}
          value={dataset}
          onChange={(dataset) => change({ dataset })}
        />
        <Choice
          label="Preset"
          none="Any"
          options={presets.map(({ name }) => name)}
          value={preset}
          onChange={(preset) => change({ preset })}
        />
        <Choice label="State" none="Any" options={STATES} value={state} onChange={(state) => change({ state })} />
        <NumberInput
          label="Accuracy at least (%)"
          placeholder="Any"
          min={0}
          max={100}
          hideControls
          value={least ?? ''}
          onChange={(value) => change({ least: String(value) })}
        />
      </div>
      <Loaded query={query}>
        {({ runs, nextPageToken }) => (
          <>
            {experiment && runs.length > 0 && <Sweep id={experiment} runs={runs} />}
            <TablePanel
              title="Leaderboard"
              actions={runs.length > 1 && compare}
              columns={columnsOf(runs)}
              readAll={readAll}
              rows={runs}
              keyOf={({ id }) => id}
              order={{ by: order, set: (order) => change({ order }) }}
              empty={empty}
            >
              <Pager paging={paging} nextPageToken={nextPageToken} />
            </TablePanel>
          </>
        )}
      </Loaded>
    </Page>
  );
}

function Sweep({ id, runs }: { id: string; runs: readonly v1.Run[] }): ReactNode {
  const isMember = useRole('member');
  const cancelAll = async (): Promise<void> => {
    for (const runId of (await sinew.getExperiment({ id })).runIds) await sinew.cancelRun({ id: runId });
  };
  const action = runs.some(isActive)
    ? isMember && (
        <ActionButton size="compact-sm" fz="xs" act={cancelAll}>
          Cancel all
        </ActionButton>
      )
    : runs.length > 1 && (
        <LinkButton size="compact-sm" fz="xs" variant="default" href={`/compare?experiment=${encodeURIComponent(id)}`}>
          Compare all
        </LinkButton>
      );
  return (
    <Notice action={action}>
      The runs of {runs[0].experimentName}. The best of several is picked on test data, so its score is optimistic.
    </Notice>
  );
}
