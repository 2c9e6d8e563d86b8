import type { v1 } from '@sinew/client';
import type { ReactNode } from 'react';
import { Link } from 'wouter';
import { useApi } from '../api/queries.js';
import { Facts, Panel } from '../parts/page.js';
import { Loaded } from '../parts/states.js';
import { type Column, TablePanel } from '../parts/table.js';
import { lineOf, YamlView } from '../parts/yaml.js';
import { metricOf, shown } from './metrics.js';

const tuningColumns = (metric: v1.Metric): Column<v1.FoldTuning>[] => [
  { name: 'Fold', value: ({ fold }) => fold },
  { name: 'Chosen', value: ({ trials }) => lineOf(trials.at(0)?.settings) },
  {
    name: 'Inner score',
    numeric: true,
    value: ({ trials }) => trials.at(0)?.score,
    show: ({ trials }) => shown(metric, trials.at(0)?.score),
  },
  { name: 'Trials', numeric: true, value: ({ trials }) => trials.length },
];

const ADAPTATION: Column<v1.FoldAdaptation>[] = [
  {
    name: 'Fold',
    value: ({ fold, subject, step }) =>
      [fold, subject && `subject ${subject}`, step && `step ${step}`].filter(Boolean).join(', '),
  },
  { name: 'What its unlabelled part showed', value: ({ text }) => text },
];

export function Settings({ run }: { run: v1.Run }): ReactNode {
  const { version, methods = [], datasets = [], seed, splitHash } = run.provenance ?? {};
  const searched = metricOf(run.metrics, (run.spec?.search as { metric?: string } | null | undefined)?.metric);
  const isTuned = Boolean(run.scores && run.spec?.search);
  const tuning = useApi('getRunTuning', isTuned ? { id: run.id } : undefined, { fixed: true });
  const adapted = useApi('getRunAdaptation', run.scores && { id: run.id }, { fixed: true }).data?.folds ?? [];
  const data = datasets.map(({ id, name, contentHash }) => (
    <p key={id}>
      <Link href={`/datasets/${id}`}>{name}</Link> <code title={contentHash}>{contentHash.slice(0, 12)}</code>
    </p>
  ));
  return (
    <div className="halves top">
      <Panel title="The experiment" note="With its preset and every default written out.">
        <YamlView name="The experiment as YAML" value={run.spec} />
      </Panel>
      <div className="stack">
        <Panel title="Provenance" note="With the experiment, all that decides its numbers.">
          <Facts
            facts={{
              Run: <code>{run.id}</code>,
              Data: data,
              Split: splitHash ? <code title={splitHash}>{splitHash.slice(0, 12)}</code> : 'Not planned yet',
              Seed: seed,
              Sinew: version,
              Methods: methods.join(', '),
            }}
          />
        </Panel>
        {adapted.length > 0 && <TablePanel title="Adaptation" columns={ADAPTATION} rows={adapted} firstRows={10} />}
        {isTuned && (
          <Loaded query={tuning}>
            {({ folds }) => <TablePanel title="Search" columns={tuningColumns(searched)} rows={folds} />}
          </Loaded>
        )}
      </div>
    </div>
  );
}
