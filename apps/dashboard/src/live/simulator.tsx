import { Button, Input, Slider } from '@mantine/core';
import { useInterval } from '@mantine/hooks';
import type { v1 } from '@sinew/client';
import { Play } from 'lucide-react';
import type { ReactNode } from 'react';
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

export function steer(device: string, change: Omit<v1.SimulateRequest, 'device'>): void {
  sinew
    .simulate({ device, ...change })
    .then((state) => queryClient.setQueryData(['getSimulation', { device }], state), tellFailure);
}

export function SimulatorControls({
  device,
  simulation,
  channels,
}: {
  device: string;
  simulation: v1.Simulation;
  channels: number;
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
        <Input.Wrapper label={`Effort: ${percent(effort, 0)}`} labelElement="div">
          <Slider
            size="sm"
            thumbLabel="Effort"
            min={0}
            max={1}
            step={0.05}
            defaultValue={effort}
            onChangeEnd={(value) => steer(device, { effort: value })}
          />
        </Input.Wrapper>
        <Input.Wrapper label={`Noise: ${figure(noiseMv)} mV`} labelElement="div">
          <Slider
            size="sm"
            thumbLabel="Noise in millivolts"
            min={0.01}
            max={0.3}
            step={0.01}
            defaultValue={noiseMv}
            onChangeEnd={(value) => steer(device, { noiseMv: value })}
          />
        </Input.Wrapper>
        <Input.Wrapper label={`Band turned: ${figure((360 * turnElectrodes) / channels)}°`} labelElement="div">
          <Slider
            size="sm"
            thumbLabel="Turn of the band in electrodes"
            min={0}
            max={channels}
            step={0.25}
            label={(value) => `${value} electrodes`}
            defaultValue={turnElectrodes}
            onChangeEnd={(value) => steer(device, { turnElectrodes: value })}
          />
        </Input.Wrapper>
      </div>
    </Panel>
  );
}
