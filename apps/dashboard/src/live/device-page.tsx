import type { v1 } from '@sinew/client';
import { Unplug } from 'lucide-react';
import type { ReactNode } from 'react';
import { Link } from 'wouter';
import { useRole } from '../api/caller.js';
import { sinew, useApi } from '../api/queries.js';
import { ConnectBoardButton } from '../boards/connect-board.js';
import { ActuatorPanel, SourcePanel } from '../boards/connection-panels.js';
import { MotionTest } from '../live-tests/motion-test.js';
import { TargetTest } from '../live-tests/target-test.js';
import { ActionButton } from '../parts/buttons.js';
import { Page, PageOf, Tabs } from '../parts/page.js';
import { Empty, Notice } from '../parts/states.js';
import { SyntheticTag } from '../results/marks.js';
import { Adaptation } from './adaptation.js';
import { Calibration } from './calibration.js';
import { DeviceSettings } from './device-settings.js';
import { ConnectionTag } from './devices-page.js';
import { useFeed, useFeedOf } from './feed.js';
import { CommandedHand, LiveSignal, Notices, Probabilities } from './monitor.js';
import { SimulatorControls } from './simulator.js';
import { TryOut } from './try-out.js';

const TABS = {
  '': 'Monitor',
  calibrate: 'Calibrate',
  'try-out': 'Try out',
  'motion-test': 'Motion test',
  'target-test': 'Target test',
  'achievement-test': 'Achievement test',
  settings: 'Settings',
};

export function DevicePage({ id, tab = '' }: { id: string; tab?: string }): ReactNode {
  return (
    <PageOf kind="Device" trail={[['Live', '/live']]} query={useApi('getDevice', { device: id })}>
      {(device) => <Device device={device} tab={tab} />}
    </PageOf>
  );
}

function Device({ device, tab }: { device: v1.Device; tab: string }): ReactNode {
  const feed = useFeedOf(device.id);
  const [start, model, error] = [useFeed(feed, 'start'), useFeed(feed, 'model'), useFeed(feed, 'error')];
  const connected = useFeed(feed, 'connected') ?? (device.connected && !error);
  const simulation = useApi('getSimulation', { device: device.id }).data;
  const isMember = useRole('member');
  const base = `/live/${device.id}`;
  const isUnfit = connected && start?.synthetic && !model?.synthetic;
  const ways = isMember && (
    <div className="row">
      <ConnectBoardButton device={device.id} />
      <ActionButton act={() => sinew.simulate({ device: device.id })}>Simulate it</ActionButton>
    </div>
  );

  return (
    <Page
      title={device.name}
      trail={[['Live', '/live']]}
      tags={
        <>
          <ConnectionTag connected={connected} />
          {connected && start && <SyntheticTag of={start} />}
        </>
      }
    >
      {isMember && <Tabs base={base} tabs={TABS} current={tab} />}
      {error && <Notice tone="bad">{error.message} Trying again…</Notice>}
      {tab === '' &&
        connected &&
        (!device.model && !model ? (
          <CalibrateHint base={base}>This device has no model yet.</CalibrateHint>
        ) : (
          isUnfit &&
          model && (
            <CalibrateHint base={base}>This model learnt from people, so it cannot read a simulated arm.</CalibrateHint>
          )
        ))}
      <div className="with-aside top">
        <div className="stack">
          {tab === 'calibrate' && <Calibration device={device} feed={feed} />}
          {tab === 'try-out' && <TryOut device={device} feed={feed} />}
          {tab === 'motion-test' && <MotionTest device={device} feed={feed} simulation={simulation} />}
          {tab === 'target-test' && <TargetTest kind="target" device={device} feed={feed} simulation={simulation} />}
          {tab === 'achievement-test' && (
            <TargetTest kind="achievement" device={device} feed={feed} simulation={simulation} />
          )}
          {tab === 'settings' && <DeviceSettings device={device} />}
          {isMember && connected && simulation?.running && (tab === '' || tab === 'try-out') && (
            <SimulatorControls
              device={device.id}
              simulation={simulation}
              channels={start?.channels ?? 8}
              adaptation={device.adaptation}
            />
          )}
          <SourcePanel device={device.id} />
          {connected ? (
            <LiveSignal feed={feed} />
          ) : (
            <div className="panel">
              <Empty Icon={Unplug} title="It is not streaming" action={ways}>
                Its signal appears here as soon as it connects.
              </Empty>
            </div>
          )}
          <Notices feed={feed} />
        </div>
        <div className="stack">
          <CommandedHand feed={feed} />
          <Probabilities feed={feed} />
          <ActuatorPanel device={device.id} />
          <Adaptation device={device} />
        </div>
      </div>
    </Page>
  );
}

function CalibrateHint({ base, children }: { base: string; children: string }): ReactNode {
  return (
    <Notice>
      {children} <Link href={`${base}/calibrate`}>Calibrate it</Link> in about a minute, or{' '}
      <Link href={`${base}/settings`}>choose a model</Link>.
    </Notice>
  );
}
