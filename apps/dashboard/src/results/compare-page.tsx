import type { v1 } from '@sinew/client';
import { GitCompareArrows } from 'lucide-react';
import type { ReactNode } from 'react';
import { Link } from 'wouter';
import { useApi } from '../api/queries.js';
import { Figure } from '../charts/figure.js';
import { seriesColour } from '../charts/palette.js';
import { RowChart } from '../charts/row-chart.js';
import { LinkButton } from '../parts/buttons.js';
import { Caution } from '../parts/caution.js';
import { figure, NONE } from '../parts/format.js';
import { Page, Panel } from '../parts/page.js';
import { Empty, Loaded, Notice, Tag } from '../parts/states.js';
import { type Column, intervalColumns, TablePanel } from '../parts/table.js';
import { useQueryString } from '../shell/url.js';
import { cautionsOf, ReplicationTag, SyntheticTag } from './marks.js';
import { axisOf, estimateOf, headingOf, metricOf, shown } from './metrics.js';
import { MetricChoice, useResults } from './subjects.js';

const amountOf = ({ isPercentage }: v1.Metric, value: number): string =>
  isPercentage ? (100 * value).toFixed(1).replace('-', '−') : figure(value);

const runColumns = (metric: v1.Metric): Column<v1.ComparedRun>[] => [
  {
    name: 'Run',
    value: ({ name }) => name,
    show: (run) => (
      <div className="row">
        <Link href={`/runs/${run.id}`}>{run.name}</Link>
        <ReplicationTag of={run} />
      </div>
    ),
  },
  { name: 'Replication', csvOnly: true, value: ({ replication }) => String(replication) },
  { name: 'Mean', numeric: true, value: ({ mean }) => mean, show: ({ mean }) => shown(metric, mean) },
];

const pairColumns = (metric: v1.Metric): Column<v1.ComparedPair>[] => [
  { name: 'Better', value: ({ better }) => better },
  { name: 'Worse', value: ({ worse }) => worse },
  {
    name: metric.isPercentage ? 'By (points)' : 'By',
    numeric: true,
    value: ({ difference }) => (metric.isPercentage ? 100 : 1) * difference,
    show: ({ difference }) => amountOf(metric, difference),
  },
  ...intervalColumns<v1.ComparedPair>(
    ({ interval }) => {
      const scale = metric.isPercentage ? 100 : 1;
      return interval && { low: scale * interval.low, high: scale * interval.high };
    },
    ({ interval }) => (interval ? `${amountOf(metric, interval.low)} to ${amountOf(metric, interval.high)}` : NONE),
  ),
  { name: 'Wins', numeric: true, value: ({ wins }) => wins },
  { name: 'Losses', numeric: true, value: ({ losses }) => losses },
  {
    name: 'Adjusted p',
    numeric: true,
    value: (pair) => pair.adjustedPValue,
    show: (pair) => figure(pair.adjustedPValue, 2),
  },
  {
    name: 'Significant',
    numeric: true,
    value: ({ significant }) => (significant ? 'yes' : 'no'),
    show: ({ significant }) => <Tag tone={significant ? 'good' : 'plain'}>{significant ? 'yes' : 'no'}</Tag>,
  },
];

export function ComparePage(): ReactNode {
  const [{ runs, experiment: experimentId, metric: written }] = useQueryString();
  const isAsked = Boolean(runs ?? experimentId);
  const query = useApi(
    'compareRuns',
    isAsked ? { runIds: runs?.split(','), experimentId, metric: written } : undefined,
    {
      keep: true,
    },
  );
  // The runs are on the same data, so the first speaks for all.
  const first = useApi('getRun', query.data && { id: query.data.runs[0].id }, { keep: true }).data;
  const metric = first && metricOf(first.metrics, query.data?.metric);
  const synthetic = first?.synthetic ?? false;
  return (
    <Page
      title="Comparison"
      trail={[['Results', '/runs']]}
      tags={<SyntheticTag of={{ synthetic }} />}
      summary={first && `On ${first.datasetName}`}
      actions={first && <MetricChoice metrics={first.metrics} />}
    >
      {!isAsked && (
        <Empty
          Icon={GitCompareArrows}
          title="Tick two or more runs on the leaderboard"
          action={<LinkButton href="/runs">Open the leaderboard</LinkButton>}
        />
      )}
      {isAsked && (
        <Loaded query={query}>
          {(comparison) =>
            metric && (
              <Caution value={cautionsOf(comparison.runs.map((run) => ({ ...run, synthetic })))}>
                <Panel title="Verdict">
                  <p className="verdict">{comparison.verdict}</p>
                  {comparison.cautions.map((caution) => (
                    <Notice key={caution} tone="warn">
                      {caution}
                    </Notice>
                  ))}
                </Panel>
                <TablePanel
                  title="Pairs"
                  note={`Wilcoxon's signed-rank test over ${comparison.count} ${comparison.over}, with Holm's correction.`}
                  columns={pairColumns(metric)}
                  rows={comparison.pairs}
                />
                <div className="halves top">
                  <BestTwo runs={comparison.runs} metric={metric} />
                  <TablePanel title="Runs" columns={runColumns(metric)} rows={comparison.runs} />
                </div>
              </Caution>
            )
          }
        </Loaded>
      )}
    </Page>
  );
}

function BestTwo({ runs, metric }: { runs: readonly v1.ComparedRun[]; metric: v1.Metric }): ReactNode {
  const [first, second] = [useResults(runs[0].id), useResults(runs[1].id)];
  const series = runs.slice(0, 2).map(({ name, replication }, index) => ({
    name: replication && !name.includes('replication') ? `${name} (replication)` : name,
    colour: seriesColour(index),
  }));
  return (
    <Loaded query={first}>
      {(results) => (
        <Figure
          title={`${headingOf(metric)} by subject`}
          note={runs.length > 2 ? 'Of the best two runs, with 95% intervals.' : 'With 95% intervals.'}
        >
          {(width) => (
            <RowChart
              width={width}
              series={series}
              rows={results.map(({ subject, scores }) => ({
                name: subject,
                estimates: [scores, second.data?.find((other) => other.subject === subject)?.scores].map((one) =>
                  estimateOf(one, metric),
                ),
              }))}
              {...axisOf(metric)}
            />
          )}
        </Figure>
      )}
    </Loaded>
  );
}
