import { Button, Input, Slider, type SliderProps } from '@mantine/core';
import { useInterval } from '@mantine/hooks';
import type { v1 } from '@sinew/client';
import { Play } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { useLocation } from 'wouter';
import { useRole } from '../api/caller.js';
import { queryClient, sinew, tellFailure, useAll } from '../api/queries.js';
import { ActionButton } from '../parts/buttons.js';
import { figure, percent } from '../parts/format.js';
import { Panel } from '../parts/page.js';

const NAME = 'simulated arm';
const RENEW_MS = 60_000;

/** A model that knows the simulator's signal, the promoted one if there is any. */
async function syntheticModel(): Promise<string | undefined> {
  const synthetic = (await sinew.listModels({ pageSize: 1000 })).models.filter((model) => model.synthetic);
  const promoted = synthetic.find(({ aliases }) => aliases.includes('live'));
  return promoted ? `${promoted.name}@live` : synthetic.at(0)?.name;
}

/** Registers the site's simulated device where it has none, starts it, and opens it. It keeps a model that it has. */
export function SimulateButton({ model, children }: { model?: string; children: ReactNode }): ReactNode {
  const [, navigate] = useLocation();
  const [isMember, isAdmin] = [useRole('member'), useRole('admin')];
  const devices = useAll('listDevices', 'devices', {});
  const known = devices.data?.find(({ name }) => name === NAME);
  const start = async (): Promise<void> => {
    const device = known?.id ?? (await sinew.createDevice({ name: NAME })).device?.id;
    // It starts afresh, as another model may want other channels.
    if (model !== undefined || !known?.model) await sinew.stopSimulation({ device });
    if (!known?.model) await sinew.updateDevice({ device, model: model ?? (await syntheticModel()) });
    await sinew.simulate({ device, model });
    navigate(`/live/${device ?? ''}`);
  };
  if (!(known ? isMember : isAdmin)) return null;
  return (
    <ActionButton variant="filled" leftSection={<Play size={15} />} disabled={!devices.data} act={start}>
      {children}
    </ActionButton>
  );
}

type Change = Omit<v1.SimulateRequest, 'device'>;

async function send(device: string, change: Change): Promise<void> {
  await sinew
    .simulate({ device, ...change })
    .then((state) => queryClient.setQueryData(['getSimulation', { device }], state), tellFailure);
}

export function steer(device: string, change: Change): void {
  void send(device, change);
}

interface SettingProps extends Pick<SliderProps, 'thumbLabel' | 'min' | 'max' | 'step'> {
  readonly value: number;
  readonly labelOf: (value: number) => string;
  readonly set: (value: number) => Promise<void>;
}

/** The thumb and the label show one value: the one in hand until the arm has answered, and then the arm's. */
function Setting({ value, labelOf, set, ...slider }: SettingProps): ReactNode {
  const [held, setHeld] = useState<number>();
  const release = (last: number): void =>
    void set(last).then(() => setHeld((current) => (current === last ? undefined : current)));
  return (
    <Input.Wrapper label={labelOf(held ?? value)} labelElement="div">
      <Slider {...slider} size="sm" label={null} value={held ?? value} onChange={setHeld} onChangeEnd={release} />
    </Input.Wrapper>
  );
}

function noteOnTurn({ gesture }: v1.Simulation, adaptation: v1.Device['adaptation']): string {
  const atRest = gesture === 'rest' ? 'At rest a turned band looks the same, so choose a gesture. ' : '';
  if (!adaptation)
    return `${atRest}This model does not adapt, so it may misread a turned band. One of the preset "adaptive" follows the turn.`;
  return adaptation.state === 'off'
    ? `${atRest}Adaptation is off, so the model does not follow the turn.`
    : `${atRest}The model needs several different gestures to find the turn.`;
}

export function SimulatorControls({
  device,
  simulation,
  channels,
  adaptation,
}: {
  device: string;
  simulation: v1.Simulation;
  channels: number;
  adaptation: v1.Device['adaptation'];
}): ReactNode {
  const { gesture, gestures, effort, noiseMv, turnElectrodes } = simulation;
  useInterval(() => steer(device, {}), RENEW_MS, { autoInvoke: true });
  return (
    <Panel
      title="Simulated arm"
      actions={
        <ActionButton size="compact-sm" fz="xs" act={() => sinew.stopSimulation({ device })}>
          Stop
        </ActionButton>
      }
    >
      <div className="simulator">
        <div className="row" role="group" aria-label="Gesture">
          {gestures.map((one) => (
            <Button
              key={one}
              size="xs"
              variant={one === gesture ? 'filled' : 'default'}
              aria-pressed={one === gesture}
              onClick={() => steer(device, { gesture: one })}
            >
              {one}
            </Button>
          ))}
        </div>
        <Setting
          thumbLabel="Effort"
          min={0}
          max={1}
          step={0.05}
          value={effort}
          labelOf={(value) => `Effort: ${percent(value, 0)}`}
          set={(effort) => send(device, { effort })}
        />
        <Setting
          thumbLabel="Noise in millivolts"
          min={0.01}
          max={0.3}
          step={0.01}
          value={noiseMv}
          labelOf={(value) => `Noise: ${figure(value)} mV`}
          set={(noiseMv) => send(device, { noiseMv })}
        />
        <Setting
          thumbLabel="Turn of the band in electrodes"
          min={0}
          max={channels}
          step={0.25}
          value={turnElectrodes}
          labelOf={(value) => `Band turned: ${figure((360 * value) / channels)}°`}
          set={(turnElectrodes) => send(device, { turnElectrodes })}
        />
      </div>
      {turnElectrodes % channels !== 0 && <p className="muted">{noteOnTurn(simulation, adaptation)}</p>}
    </Panel>
  );
}
