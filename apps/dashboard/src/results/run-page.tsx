import type { v1 } from '@sinew/client';
import { Boxes } from 'lucide-react';
import type { ReactNode } from 'react';
import { Link, useLocation } from 'wouter';
import { useRole } from '../api/caller.js';
import { sinew, useApi } from '../api/queries.js';
import { ActionButton, ConfirmButton, LinkButton } from '../parts/buttons.js';
import { Caution } from '../parts/caution.js';
import { duration, moment, whole } from '../parts/format.js';
import { Page, PageOf, Panel, type Stat, Stats, Tabs } from '../parts/page.js';
import { isActive, JobProgress, Notice } from '../parts/states.js';
import { useAgain } from './again.js';
import { Classes } from './classes.js';
import { Commands } from './commands.js';
import { Features } from './features.js';
import { cautionsOf, ErasedTag, MissedTag, ReplicationTag, StateTag, SyntheticTag, titleOf } from './marks.js';
import { headingOf, intervalOf, shown, valueOf } from './metrics.js';
import { PredictedValues } from './predicted-values.js';
import { Predictions } from './predictions.js';
import { Settings } from './settings.js';
import { Steps } from './steps.js';
import { Subjects } from './subjects.js';
import { Targets } from './targets.js';

const TABS = {
  '': 'Subjects',
  classes: 'Classes',
  features: 'Features',
  predictions: 'Predictions',
  commands: 'Commands',
  settings: 'Settings',
};

const TABS_WITH_TARGETS = {
  '': 'Subjects',
  targets: 'Targets',
  features: 'Features',
  values: 'Predictions',
  settings: 'Settings',
};

export function RunPage({ id, tab = '' }: { id: string; tab?: string }): ReactNode {
  // Polled and not watched: a browser has six connections to a host, which open tabs would soon hold.
  const query = useApi('getRun', { id }, { everyMs: (run) => isActive(run) && 500 });
  return (
    <PageOf kind="Run" trail={[['Results', '/runs']]} query={query}>
      {(run) => (
        <Page
          title={titleOf(run)}
          trail={[['Results', '/runs']]}
          tags={
            <>
              {!run.scores && <StateTag state={run.state} />}
              <ReplicationTag of={run} />
              <ErasedTag of={run} />
              <MissedTag of={run} />
              <SyntheticTag of={run} />
            </>
          }
          summary={
            <>
              On <Link href={`/datasets/${run.datasetId}`}>{run.datasetName}</Link> · {moment(run.createdAt)}
              {run.finishedAt &&
                ` · took ${duration((Date.parse(run.finishedAt) - Date.parse(run.createdAt ?? '')) / 1000)}`}
            </>
          }
          actions={<Actions run={run} />}
        >
          {run.caution && <Notice tone="warn">{run.caution}</Notice>}
          {run.warnings.map((warning) => (
            <Notice key={warning} tone="warn">
              {warning}
            </Notice>
          ))}
          {run.subjectErasedAt && (
            <Notice tone="warn">
              A subject whom this run read has been erased. It keeps their scores, predictions and a sample of their
              features until it is deleted.
            </Notice>
          )}
          {run.error && <Notice tone="bad">{run.error}</Notice>}
          {isActive(run) && (
            <Panel title="Progress" note="It goes on if you leave this page.">
              <JobProgress progress={run.progress} />
            </Panel>
          )}
          <Caution value={cautionsOf([run])}>
            {run.scores ? <Results run={run} scores={run.scores} tab={tab} /> : <Settings run={run} />}
          </Caution>
        </Page>
      )}
    </PageOf>
  );
}

function Actions({ run }: { run: v1.Run }): ReactNode {
  const isMember = useRole('member');
  const experiment = useApi('getExperiment', { id: run.experimentId }, { fixed: true }).data;
  const again = useAgain(run);
  const isAdmin = useRole('admin');
  const [, navigate] = useLocation();
  return (
    <>
      {isAdmin && !isActive(run) && (
        <ConfirmButton
          question={`Delete ${titleOf(run)}?`}
          consequence="Its results and its models are removed for good."
          act={() => sinew.deleteRun({ id: run.id }).then(() => navigate('/runs'))}
        >
          Delete
        </ConfirmButton>
      )}
      {experiment && experiment.runIds.length > 1 && (
        <LinkButton variant="default" href={`/runs?experiment=${experiment.id}`}>
          Its sweep
        </LinkButton>
      )}
      {isMember && again && (
        <LinkButton variant="default" href={again}>
          Change and run again
        </LinkButton>
      )}
      {isMember && isActive(run) && <ActionButton act={() => sinew.cancelRun({ id: run.id })}>Cancel run</ActionButton>}
      {run.scores && (
        <LinkButton href={`/models?run=${run.id}`} leftSection={<Boxes size={16} />}>
          Its models
        </LinkButton>
      )}
    </>
  );
}

function statsOf(metrics: readonly v1.Metric[], scores: v1.Scores): Stat[] {
  const { intervals } = scores;
  return [
    ...metrics.map((metric) => ({
      name: headingOf(metric),
      value: shown(metric, valueOf(metric, scores)),
      note: intervals && `95% CI ${intervalOf(metric, scores)}`,
    })),
    ...(scores.rocAuc === undefined
      ? []
      : [{ name: 'ROC AUC', value: scores.rocAuc.toFixed(3), note: 'mean over classes' }]),
    {
      name: 'Test windows',
      value: whole(scores.testWindows),
      note: intervals && `of ${intervals.count} ${intervals.over}`,
    },
  ];
}

function Results({ run, scores, tab }: { run: v1.Run; scores: v1.Scores; tab: string }): ReactNode {
  return (
    <>
      <Stats stats={statsOf(run.metrics, scores)} />
      <Tabs base={`/runs/${run.id}`} tabs={scores.targets.length > 0 ? TABS_WITH_TARGETS : TABS} current={tab} />
      {tab === '' && <Steps run={run} />}
      {tab === '' && <Subjects run={run} />}
      {tab === 'classes' && <Classes run={run} />}
      {tab === 'targets' && <Targets run={run} />}
      {tab === 'values' && <PredictedValues run={run} />}
      {tab === 'features' && <Features run={run} />}
      {tab === 'predictions' && <Predictions run={run} />}
      {tab === 'commands' && <Commands run={run} />}
      {tab === 'settings' && <Settings run={run} />}
    </>
  );
}
