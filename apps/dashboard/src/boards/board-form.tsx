import { Checkbox, NumberInput } from '@mantine/core';
import { useLocalStorage } from '@mantine/hooks';
import { InputError } from '@sinew/core/browser';
import { SERIAL_BOARDS } from '@sinew/devices/boards';
import type { ReactNode } from 'react';
import { Choice } from '../parts/choice.js';
import { Notice } from '../parts/states.js';
import { connect } from './connection.js';
import { adviceFor } from './interfaces.js';
import { openMyoSource } from './myo-source.js';
import { openSerialSource } from './serial-source.js';
import type { Source } from './source.js';

/** Each kind of board, with what its form starts from. */
const KINDS = {
  myoware: { title: 'MyoWare sensors on an Arduino', channels: 4, sampleRateHz: 250 },
  lines: { title: 'Lines of numbers, as from an Arduino', channels: 1, sampleRateHz: 1000 },
  bitalino: { title: 'BITalino', channels: 1, sampleRateHz: 1000 },
  cyton: { title: 'OpenBCI Cyton', channels: 8, sampleRateHz: '' },
  myo: { title: 'Myo armband', channels: '', sampleRateHz: '' },
};
type Kind = keyof typeof KINDS;

export interface BoardChoice {
  readonly kind: Kind;
  readonly channels: number | string;
  readonly sampleRateHz: number | string;
  readonly baudRate: number | string;
  readonly keepSettings: boolean;
}

function defaultsOf(kind: Kind): BoardChoice {
  const { channels, sampleRateHz } = KINDS[kind];
  return { kind, channels, sampleRateHz, baudRate: 115_200, keepSettings: false };
}

/** It starts from what was last chosen in this browser. */
export function useBoardChoice(): [BoardChoice, (choice: BoardChoice) => void] {
  const [choice, setChoice] = useLocalStorage({ key: 'sinew-board-1', defaultValue: defaultsOf('myoware') });
  return [choice, setChoice];
}

export const adviceOn = ({ kind }: BoardChoice): string | undefined =>
  adviceFor(kind === 'myo' ? 'bluetooth' : 'serial');

function openSource({ kind, keepSettings, ...numbers }: BoardChoice): Promise<Source> {
  if (kind === 'myo') return openMyoSource();
  const channels = Number(numbers.channels);
  const sampleRateHz = kind === 'cyton' ? undefined : Number(numbers.sampleRateHz);
  const baudRate = Number(numbers.baudRate);
  if ([channels, sampleRateHz, baudRate].includes(0)) throw new Error('Give each of the numbers above, as 1 or more.');
  try {
    const board = SERIAL_BOARDS[kind]({ channels, sampleRateHz, keepSettings });
    return openSerialSource(KINDS[kind].title, board, baudRate);
  } catch (cause) {
    // Its place is a flag of the bridge, which means nothing here.
    if (cause instanceof InputError) throw new Error(cause.message.replace(/^--[\w-]+: a/, 'A'), { cause });
    throw cause;
  }
}

/** Opens the board first, as a browser offers its list only straight after a click, and then streams it as the device. */
export async function connectBoard(choice: BoardChoice, deviceOf: () => Promise<string>): Promise<string> {
  const source = await openSource(choice);
  const device = await deviceOf().catch(async (error: unknown) => {
    await source.close();
    throw error;
  });
  await connect({ device }, source);
  return device;
}

export function BoardFields({
  choice,
  onChange,
}: {
  choice: BoardChoice;
  onChange: (choice: BoardChoice) => void;
}): ReactNode {
  const { kind } = choice;
  const advice = adviceOn(choice);
  const field = (key: 'channels' | 'sampleRateHz' | 'baudRate', label: string, max: number): ReactNode => (
    <NumberInput
      label={label}
      hideControls
      min={1}
      max={max}
      allowNegative={false}
      allowDecimal={key === 'sampleRateHz'}
      value={choice[key]}
      onChange={(value) => onChange({ ...choice, [key]: value })}
    />
  );
  return (
    <>
      <Choice
        label="Board"
        options={Object.entries(KINDS).map(([name, { title }]) => [name, title] as const)}
        value={kind}
        onChange={(chosen) => onChange(defaultsOf(chosen as Kind))}
      />
      {kind !== 'myo' && (
        <div className="fields small">
          {field('channels', 'Channels', 1024)}
          {kind !== 'cyton' && field('sampleRateHz', 'Rate (Hz)', 100_000)}
          {field('baudRate', 'Baud rate', 12_000_000)}
        </div>
      )}
      {kind === 'cyton' && (
        <>
          <p className="hint">Over 8 channels need the Daisy module, and run at 125 Hz.</p>
          <Checkbox
            label="Leave the board's settings as they are"
            description="Otherwise each channel is taken off SRB2, for bipolar EMG."
            checked={choice.keepSettings}
            onChange={(event) => onChange({ ...choice, keepSettings: event.target.checked })}
          />
        </>
      )}
      {advice && <Notice tone="warn">{advice}</Notice>}
    </>
  );
}
