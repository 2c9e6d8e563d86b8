import { Button, NumberInput } from '@mantine/core';
import { useForceUpdate, useInterval } from '@mantine/hooks';
import type { CommandFormat, Contact } from '@sinew/devices/boards';
import { type ReactNode, useState } from 'react';
import { useAction } from '../api/queries.js';
import { ActionButton } from '../parts/buttons.js';
import { Choice } from '../parts/choice.js';
import { Form } from '../parts/form.js';
import { counted, figure, NONE } from '../parts/format.js';
import { Facts, Panel } from '../parts/page.js';
import { Failure, Notice, Tag } from '../parts/states.js';
import { unitText } from '../signal/lanes.js';
import { type Connection, useConnection } from './connection.js';
import { adviceFor } from './interfaces.js';

const REDRAW_MS = 400;
const RATE_TOLERANCE = 0.05;

const CURES: Record<Exclude<Contact['state'], 'good'>, string> = {
  flat: 'A flat channel is unplugged or has no power.',
  saturated: 'A saturated channel has a loose electrode, or too much gain.',
  hum: 'Hum is the mains: press the electrodes on, check the reference, and unplug the charger.',
};

/** A connection changes with every packet, so it is read a few times a second and not followed. */
function useRedraw(): void {
  useInterval(useForceUpdate(), REDRAW_MS, { autoInvoke: true });
}

/** What this page streams as the device, if anything. */
export function SourcePanel({ device }: { device: string }): ReactNode {
  const connection = useConnection(device);
  return connection && <SourceState connection={connection} />;
}

function SourceState({ connection }: { connection: Connection }): ReactNode {
  useRedraw();
  const { source, absence, isLinked } = connection;
  const position = source.position?.();
  return (
    <Panel
      title={position ? 'Replay' : 'Board'}
      note={`${source.title}. It streams while this tab is in view.`}
      actions={
        <ActionButton size="compact-sm" fz="xs" act={() => connection.close()}>
          {position ? 'Stop' : 'Disconnect'}
        </ActionButton>
      }
    >
      <div className="stack">
        {absence && <Notice tone="warn">{absence}</Notice>}
        {!isLinked && <Notice tone="warn">The platform cannot be reached. Trying again…</Notice>}
        {position ? (
          <Facts facts={{ Position: `${position.seconds.toFixed(1)} s`, 'Recorded label': position.label ?? NONE }} />
        ) : (
          <SignalState connection={connection} />
        )}
      </div>
    </Panel>
  );
}

function SignalState({ connection: { source, check, lastLoss } }: { connection: Connection }): ReactNode {
  const { rateHz, contacts, lostSamples } = check;
  const faults = Object.entries(CURES).filter(([fault]) => contacts.some(({ state }) => state === fault));
  const contact = (
    <div className="row">
      {contacts.map(({ state, rms }, c) => (
        <Tag key={c} tone={state === 'good' ? 'good' : 'warn'} title={`RMS ${figure(rms)} ${unitText(source.unit)}`}>
          {c + 1}: {state}
        </Tag>
      ))}
    </div>
  );
  return (
    <>
      <Facts
        facts={{
          'Measured rate': rateHz === undefined ? NONE : `${rateHz.toFixed(0)} Hz`,
          Lost: lastLoss ? `${counted(lostSamples, 'sample')}: ${lastLoss}` : 'Nothing',
          Contact: contacts.length > 0 ? contact : NONE,
        }}
      />
      {faults.length > 0 && <p className="hint">{faults.map(([, cure]) => cure).join(' ')}</p>}
      {rateHz !== undefined && Math.abs(rateHz / source.sampleRateHz - 1) > RATE_TOLERANCE && (
        <Notice tone="warn">
          Samples do not come at the {figure(source.sampleRateHz, 6)} Hz that filters and windows count on. Connect
          again with the board's true rate, or mend its link, before you calibrate.
        </Notice>
      )}
    </>
  );
}

export function ActuatorPanel({ device }: { device: string }): ReactNode {
  const connection = useConnection(device);
  return connection && <ActuatorState connection={connection} />;
}

function ActuatorState({ connection }: { connection: Connection }): ReactNode {
  useRedraw();
  const { output } = connection;
  const advice = adviceFor('serial');
  if (!output)
    return (
      <Panel title="Actuator" note="Each change of command goes to a serial port as a line.">
        {advice ? <p className="hint">{advice}</p> : <ActuatorForm connection={connection} />}
      </Panel>
    );
  return (
    <Panel
      title="Actuator"
      actions={
        <ActionButton size="compact-sm" fz="xs" act={() => connection.detachActuator()}>
          Release
        </ActionButton>
      }
    >
      {output.line.isPlugged ? (
        <Facts facts={{ 'Last sent': <code>{output.written}</code> }} />
      ) : (
        <Notice tone="warn">It is unplugged. It goes on when it is plugged in again.</Notice>
      )}
    </Panel>
  );
}

function ActuatorForm({ connection }: { connection: Connection }): ReactNode {
  const [baudRate, setBaudRate] = useState<number | string>(115_200);
  const [format, setFormat] = useState<CommandFormat>('text');
  const attach = useAction(() => connection.attachActuator(Number(baudRate), format), { quiet: true });
  return (
    <Form onSubmit={attach.mutate}>
      <div className="fields small">
        <NumberInput
          label="Baud rate"
          hideControls
          min={1}
          allowDecimal={false}
          value={baudRate}
          onChange={setBaudRate}
        />
        <Choice
          label="Lines"
          options={[
            ['text', 'Text'],
            ['json', 'JSON'],
          ]}
          value={format}
          onChange={(chosen) => setFormat(chosen as CommandFormat)}
        />
      </div>
      {attach.error && <Failure error={attach.error} />}
      <Button type="submit" variant="default" loading={attach.isPending}>
        Connect an actuator
      </Button>
    </Form>
  );
}
