import type { v1 } from '@sinew/client';
import { Hand } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { useRole } from '../api/caller.js';
import { sinew, tell, useAll, useApi } from '../api/queries.js';
import { Figure } from '../charts/figure.js';
import { TradeChart, type TradePoint } from '../charts/trade-chart.js';
import { ActionButton } from '../parts/buttons.js';
import { Choice } from '../parts/choice.js';
import { counted, figure, NONE, percent } from '../parts/format.js';
import { Panel, type Stat, Stats } from '../parts/page.js';
import { Empty, Loaded, Notice } from '../parts/states.js';
import { type Column, TablePanel } from '../parts/table.js';
import { useQueryString } from '../shell/url.js';
import { withDecoder } from './command-steps.js';

const milliseconds = (value?: number): string => (value === undefined ? NONE : `${figure(value)} ms`);

const COLUMNS: Column<v1.SubjectCommands>[] = [
  { name: 'Subject', value: ({ subject }) => subject },
  ...(
    [
      ['Right', 'right', percent],
      ['Wrong a minute', 'wrongPerMinute', figure],
      ['Missed', 'missedMovements', figure],
      ['Onset delay', 'onsetDelayMs', milliseconds],
      ['Release delay', 'releaseDelayMs', milliseconds],
    ] as const
  ).map(([name, key, format]): Column<v1.SubjectCommands> => ({
    name,
    numeric: true,
    value: ({ scores }) => scores?.[key],
    show: ({ scores }) => format(scores?.[key]),
  })),
];

/** What a wearer would get from a run's models, and the choice of a quicker or a steadier decoder for a device. */
export function Commands({ run }: { run: v1.Run }): ReactNode {
  const query = useApi('getRunCommands', { id: run.id }, { fixed: true });
  return (
    <Loaded query={query}>
      {(commands) =>
        commands.scores ? (
          <>
            <Stats stats={statsOf(commands.scores)} />
            <Trade commands={commands} />
            <TablePanel title="Commands by subject" columns={COLUMNS} rows={commands.subjects} />
          </>
        ) : (
          <Panel title="Commands">
            <Empty Icon={Hand} title="No recording was streamed">
              Commands are scored where the test part is whole recordings in which the label changes, as when a session
              is held out.
            </Empty>
          </Panel>
        )
      }
    </Loaded>
  );
}

function statsOf(scores: v1.CommandScores): Stat[] {
  const { right, wrongPerMinute, minutes, missedMovements, movements, unlearntAtRest } = scores;
  return [
    { name: 'Right commands', value: percent(right), note: 'of all windows' },
    { name: 'Wrong a minute', value: figure(wrongPerMinute), note: `over ${figure(minutes)} min` },
    { name: 'Missed', value: String(missedMovements), note: `of ${counted(movements, 'movement')}` },
    { name: 'Onset delay', value: milliseconds(scores.onsetDelayMs), note: 'median' },
    { name: 'Release delay', value: milliseconds(scores.releaseDelayMs), note: 'median' },
    ...(unlearntAtRest === undefined
      ? []
      : [{ name: 'Unlearnt movements', value: percent(unlearntAtRest), note: 'of their windows gave rest' }]),
  ];
}

function pointOf(scores: v1.CommandScores | undefined): TradePoint {
  const name = `${milliseconds(scores?.onsetDelayMs)}, ${figure(scores?.wrongPerMinute)} wrong a minute, ${percent(scores?.right)} right`;
  return { x: scores?.onsetDelayMs ?? 0, y: scores?.wrongPerMinute ?? 0, name };
}

function Trade({ commands }: { commands: v1.RunCommands }): ReactNode {
  const [{ subject }, change] = useQueryString();
  const { scores, points } = commands.subjects.find((own) => own.subject === subject) ?? commands;
  const [chosen, setChosen] = useState(() => points.findIndex(({ pace }) => pace === 1));
  const drawn = points.map((point) => pointOf(point.scores));
  const isMember = useRole('member');
  const controls = (
    <div className="row">
      {commands.subjects.length > 1 && (
        <Choice
          size="xs"
          label="Subject"
          none="All"
          options={commands.subjects.map((own) => own.subject)}
          value={subject}
          onChange={(value) => change({ subject: value || undefined })}
        />
      )}
      <Choice
        size="xs"
        label="Point"
        options={drawn.map(({ name }, index) => [String(index), name])}
        value={String(chosen)}
        onChange={(index) => setChosen(Number(index))}
      />
    </div>
  );
  return (
    <>
      <Figure
        title="Delay against wrong commands"
        note="Each point is a setting of the decoder. One that you choose here is chosen on the test part, so its figures flatter it a little."
        controls={controls}
      >
        {(width) => (
          <TradeChart
            {...{ width, chosen }}
            points={drawn}
            reference={{ ...pointOf(scores), name: 'Default' }}
            onChoose={setChosen}
            xLabel="Onset delay (ms)"
            yLabel="Wrong commands a minute"
          />
        )}
      </Figure>
      {isMember && <UseOnDevice step={points[chosen].step} />}
    </>
  );
}

function UseOnDevice({ step }: { step: v1.CommandPoint['step'] }): ReactNode {
  const devices = useAll('listDevices', 'devices', {}).data ?? [];
  const [id, setId] = useState('');
  const device = devices.find((candidate) => candidate.id === id);
  if (!step)
    return <Notice>Each subject's model has its own decoder. Choose a subject to use a point on a device.</Notice>;
  const apply = async (): Promise<void> => {
    const { name, actions = {} } = await sinew.getDevice({ device: id });
    await sinew.updateDevice({ device: id, actions: withDecoder(actions, step) });
    tell(`${name} uses the chosen point.`);
  };
  return (
    <Panel title="Use the point on a device" note="It replaces the device's decoder, and holds for this run's model.">
      <div className="row">
        <Choice
          aria-label="Device"
          none="Choose a device"
          options={devices.map(({ id, name, model }) => [id, model ? `${name} (${model})` : name])}
          value={id}
          onChange={setId}
        />
        <ActionButton disabled={!device} act={apply}>
          Use this point
        </ActionButton>
      </div>
    </Panel>
  );
}
