import type { v1 } from '@sinew/client';
import type { UseQueryResult } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { Link } from 'wouter';
import { useAll, useApi } from '../api/queries.js';
import { Figure } from '../charts/figure.js';
import { RowChart } from '../charts/row-chart.js';
import { Choice } from '../parts/choice.js';
import { counted, percent } from '../parts/format.js';
import { Facts, Panel } from '../parts/page.js';
import { Loaded } from '../parts/states.js';
import { type Column, TablePanel } from '../parts/table.js';
import { queryOf, useQueryString } from '../shell/url.js';
import { metricColumn, metricIntervalColumns } from './metric-columns.js';
import { axisOf, estimateOf, headingOf, metricOf } from './metrics.js';

export function useResults(runId: string | undefined): UseQueryResult<v1.Result[]> {
  return useAll('listResults', 'results', runId ? { runId } : undefined, { fixed: true });
}

/** Chooses whose figures a tab shows, in the URL. */
export function SubjectChoice({ runId, none, value }: { runId: string; none?: string; value?: string }): ReactNode {
  const [query, change] = useQueryString();
  const subjects = useResults(runId).data?.map(({ subject }) => [subject, `Subject ${subject}`] as const) ?? [];
  return (
    subjects.length > 1 && (
      <Choice
        size="xs"
        aria-label="Subject"
        none={none}
        options={subjects}
        value={value ?? query.subject}
        onChange={(subject) => change({ subject })}
      />
    )
  );
}

export function MetricChoice({ metrics }: Pick<v1.Run, 'metrics'>): ReactNode {
  const [{ metric }, change] = useQueryString();
  return (
    <Choice
      size="xs"
      aria-label="Metric"
      options={metrics.map((one) => [one.name, headingOf(one)])}
      value={metricOf(metrics, metric).name}
      onChange={(metric) => change({ metric })}
    />
  );
}

function columnsOf({ metrics, scores: all }: v1.Run): Column<v1.Result>[] {
  const [first, ...others] = metrics.map((metric) => metricColumn(metric, ({ scores }: v1.Result) => scores));
  const tab = all?.targets.length ? 'targets' : 'classes';
  return [
    {
      name: 'Subject',
      value: ({ subject }) => subject,
      show: ({ runId, subject }) => <Link href={`/runs/${runId}/${tab}${queryOf({ subject })}`}>{subject}</Link>,
    },
    first,
    ...metricIntervalColumns<v1.Result>(metrics[0]),
    ...others,
    { name: 'Windows', numeric: true, value: ({ scores }) => scores?.testWindows },
  ];
}

export function Subjects({ run }: { run: v1.Run }): ReactNode {
  const metric = metricOf(run.metrics, useQueryString()[0].metric);
  const mean = { name: 'Mean', isTotal: true, estimates: [estimateOf(run.scores, metric)] };
  return (
    <Loaded query={useResults(run.id)}>
      {(results) => (
        <div className="halves top">
          <div className="stack">
            <Figure
              title={`${headingOf(metric)} by subject`}
              note="With 95% intervals: a subject's over repetitions, the mean's over subjects."
              actions={<MetricChoice metrics={run.metrics} />}
            >
              {(width) => (
                <RowChart
                  width={width}
                  rows={[
                    ...results.map(({ subject, scores }) => ({
                      name: subject,
                      estimates: [estimateOf(scores, metric)],
                    })),
                    mean,
                  ]}
                  {...axisOf(metric)}
                />
              )}
            </Figure>
            {(run.provenance?.datasets.length ?? 0) > 1 && <Sites runId={run.id} metric={metric} />}
          </div>
          <div className="stack">
            <TablePanel title="Subjects" columns={columnsOf(run)} rows={results} />
            {run.scores?.targets.length === 0 && <InUse scores={run.scores} />}
          </div>
        </div>
      )}
    </Loaded>
  );
}

function Sites({ runId, metric }: { runId: string; metric: v1.Metric }): ReactNode {
  return (
    <Loaded query={useApi('getRunSites', { id: runId }, { fixed: true })}>
      {({ sites }) => (
        <Figure title={`${headingOf(metric)} by site`} note="The mean of each site's subjects, with its 95% interval.">
          {(width) => (
            <RowChart
              width={width}
              rows={sites.map(({ site, subjects, scores }) => ({
                name: `${site} (${counted(subjects.length, 'subject')})`,
                estimates: [estimateOf(scores, metric)],
              }))}
              {...axisOf(metric)}
            />
          )}
        </Figure>
      )}
    </Loaded>
  );
}

function InUse({ scores: { activeError, instability, rejection } }: { scores: v1.Scores }): ReactNode {
  const rejections = rejection.map(
    ({ below, accuracy, rejectionRate }) =>
      [
        `Sure to ${percent(below, 0)}`,
        `${percent(accuracy)} right, with ${percent(rejectionRate)} of the windows rejected`,
      ] as const,
  );
  return (
    <Panel title="How it would feel in use">
      <Facts
        facts={{
          'Active error': `${percent(activeError)} of the predicted movements are wrong`,
          Instability: `${percent(instability)} of the steps change the prediction`,
          ...Object.fromEntries(rejections),
        }}
      />
    </Panel>
  );
}
