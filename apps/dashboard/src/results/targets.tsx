import type { v1 } from '@sinew/client';
import type { ReactNode } from 'react';
import { Link } from 'wouter';
import { Figure } from '../charts/figure.js';
import { RowChart } from '../charts/row-chart.js';
import { type Column, TablePanel } from '../parts/table.js';
import { queryOf, useQueryString } from '../shell/url.js';
import { metricColumn } from './metric-columns.js';
import { axisOf, estimateOf, headingOf, metricOf } from './metrics.js';
import { MetricChoice, SubjectChoice, useResults } from './subjects.js';

/** A regression's figures for each target. */
export function Targets({ run }: { run: v1.Run }): ReactNode {
  const [query] = useQueryString();
  const metric = metricOf(run.metrics, query.metric);
  const chosen = useResults(run.id).data?.find(({ subject }) => subject === query.subject);
  const targets = (chosen ?? run).scores?.targets ?? [];
  const columns: Column<v1.TargetScores>[] = [
    {
      name: 'Target',
      value: ({ target }) => target,
      show: ({ target }) => <Link href={`/runs/${run.id}/values${queryOf({ target })}`}>{target}</Link>,
    },
    ...run.metrics.map((one) => metricColumn(one, (scores: v1.TargetScores) => scores)),
  ];
  const choices = (
    <>
      <SubjectChoice runId={run.id} none="Mean of subjects" />
      <MetricChoice metrics={run.metrics} />
    </>
  );
  return (
    <div className="halves top">
      <Figure title={`${headingOf(metric)} by target`} actions={choices}>
        {(width) => (
          <RowChart
            bars
            width={width}
            rows={targets.map(({ target, metrics }) => ({
              name: target,
              estimates: [estimateOf({ metrics }, metric)],
            }))}
            {...axisOf(metric)}
          />
        )}
      </Figure>
      <TablePanel title="Targets" note="RMSE and MAE are in each target's own unit." columns={columns} rows={targets} />
    </div>
  );
}
