import type { v1 } from '@sinew/client';
import type { ReactNode } from 'react';
import { sinew, tellFailure } from '../api/queries.js';
import { seriesColour } from '../charts/palette.js';
import { Caution } from '../parts/caution.js';
import { figure, moment, NONE, percent, words } from '../parts/format.js';
import { Facts, Panel, Stats } from '../parts/page.js';
import { saveDownload, saveFile } from '../parts/save.js';
import { Notice, Tag } from '../parts/states.js';
import { type Column, DownloadButton, TablePanel } from '../parts/table.js';
import { Field, TargetShape } from './stage.js';

export const KINDS: Record<string, string> = {
  motion: 'Motion test',
  target: 'Target test',
  achievement: 'Target-achievement test',
};

type Measure = 'throughput' | 'selectionMs' | 'completionMs' | 'pathEfficiency' | 'overshoots';

const seconds = (milliseconds: number): string => `${(milliseconds / 1000).toFixed(2)} s`;
const TARGET_KINDS = ['target', 'achievement'];

/** What a trial and a whole test both have. `heading` gives the unit of the CSV file. */
const MEASURES: readonly {
  key: Measure;
  name: string;
  heading: string;
  kinds: string[];
  text: (value: number) => string;
}[] = [
  {
    key: 'throughput',
    name: 'Throughput',
    heading: 'Throughput (bit/s)',
    kinds: ['target'],
    text: (value) => `${value.toFixed(2)} bit/s`,
  },
  { key: 'selectionMs', name: 'Selection time', heading: 'Selection (ms)', kinds: ['motion'], text: seconds },
  {
    key: 'completionMs',
    name: 'Completion time',
    heading: 'Completion (ms)',
    kinds: Object.keys(KINDS),
    text: seconds,
  },
  {
    key: 'pathEfficiency',
    name: 'Path efficiency',
    heading: 'Path efficiency',
    kinds: TARGET_KINDS,
    text: (value) => percent(value, 0),
  },
  {
    key: 'overshoots',
    name: 'Overshoots',
    heading: 'Overshoots',
    kinds: TARGET_KINDS,
    text: (value) => figure(value, 2),
  },
];

/** The columns of the measures that any of these kinds of test has. */
export function measureColumns<Row>(
  shown: readonly string[],
  scoresOf: (row: Row) => Partial<Record<Measure, number>> | undefined,
): Column<Row>[] {
  return MEASURES.filter(({ kinds }) => kinds.some((kind) => shown.includes(kind))).map(({ key, heading }) => ({
    name: heading,
    numeric: true,
    value: (row) => scoresOf(row)?.[key],
    show: (row) => figure(scoresOf(row)?.[key], key.endsWith('Ms') ? 4 : 2),
  }));
}

export function settingsText({ settings = {} }: v1.LiveTest): string {
  return Object.entries(settings)
    .map(
      ([key, value]) =>
        `${words(key)}: ${JSON.stringify(value)
          .replace(/["[\]]/g, '')
          .replaceAll(',', ', ')}`,
    )
    .join('; ');
}

const TRIAL_COLUMNS: Column<v1.LiveTrial>[] = [
  {
    name: 'Target',
    value: ({ gesture, target }) => gesture || `(${target.map((value) => figure(value, 2)).join(', ')})`,
  },
  {
    name: 'Completed',
    value: ({ completionMs }) => (completionMs === undefined ? 'no' : 'yes'),
    show: ({ completionMs }) => (completionMs === undefined ? <Tag tone="bad">no</Tag> : <Tag tone="good">yes</Tag>),
  },
];

function pointsOf({ timesMs, positions, target }: v1.LiveTrial): string {
  const axes = target.length;
  return timesMs.map((_, at) => `${positions[axes * at]},${axes > 1 ? positions[axes * at + 1] : 0}`).join(' ');
}

export function TestResults({ test }: { test: v1.LiveTest }): ReactNode {
  const { id, kind, scores, trials } = test;
  const means = MEASURES.filter(({ kinds }) => kinds.includes(kind)).map(({ key, name, text }) => {
    const value = scores?.[key];
    const note = key === 'overshoots' ? 'mean of all trials' : 'mean of the completed';
    return { name, value: value === undefined ? NONE : text(value), note };
  });
  const downloads = (
    <>
      <DownloadButton
        format="JSON"
        of="the test with its trajectories"
        onClick={() => saveFile(`live-test-${id}.json`, new Blob([JSON.stringify(test)], { type: 'application/json' }))}
      />
      <DownloadButton
        format="Signal CSV"
        of="the recording"
        onClick={() => void saveDownload(sinew.exportLiveTestSignal({ id })).catch(tellFailure)}
      />
    </>
  );
  return (
    <Caution value={test.synthetic ? 'Synthetic data.' : ''}>
      {trials.length < Number(test.settings?.trialCount) && (
        <Notice>This test was stopped before its last trial.</Notice>
      )}
      {test.signalCut && <Notice>Only the first 64 MiB of its signal are stored.</Notice>}
      <Stats
        stats={[
          { name: 'Completion rate', value: percent(scores?.completionRate, 0), note: `of ${trials.length}` },
          ...means,
        ]}
      />
      <Panel title="Stored test" actions={downloads}>
        <Facts
          facts={{
            Participant: test.participant,
            Model: test.model,
            Device: test.synthetic ? `${test.deviceName} (synthetic signal)` : test.deviceName,
            Started: moment(test.createdAt),
            Settings: settingsText(test),
          }}
        />
      </Panel>
      {kind !== 'motion' && (
        <Panel title="Trajectories">
          <Field name="The path of each trial">
            {trials.map(({ target }, at) => (
              <TargetShape key={at} kind={kind} at={target} width={Number(test.settings?.width)} />
            ))}
            {trials.map((trial, at) => (
              <polyline key={at} points={pointsOf(trial)} stroke={seriesColour(at)} />
            ))}
          </Field>
        </Panel>
      )}
      <TablePanel
        title="Trials"
        columns={[...TRIAL_COLUMNS, ...measureColumns<v1.LiveTrial>([kind], (trial) => trial)]}
        rows={trials}
      />
    </Caution>
  );
}
