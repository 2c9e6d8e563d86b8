import type { v1 } from '@sinew/client';
import { Hand } from 'lucide-react';
import type { ReactNode } from 'react';
import { Link } from 'wouter';
import { useRole } from '../api/caller.js';
import { useAll } from '../api/queries.js';
import { AddDeviceButton } from '../boards/connect-board.js';
import { LinkButton } from '../parts/buttons.js';
import { moment } from '../parts/format.js';
import { Page } from '../parts/page.js';
import { Empty, Loaded, Tag } from '../parts/states.js';
import { type Column, TablePanel } from '../parts/table.js';
import { SimulateButton } from './simulator.js';

export function ConnectionTag({ connected }: { connected?: boolean }): ReactNode {
  return <Tag tone={connected ? 'good' : 'plain'}>{connected ? '● streaming' : '○ offline'}</Tag>;
}

const COLUMNS: Column<v1.Device>[] = [
  { name: 'Device', value: ({ name }) => name, show: ({ id, name }) => <Link href={`/live/${id}`}>{name}</Link> },
  {
    name: 'State',
    value: ({ connected }) => (connected ? 'streaming' : 'offline'),
    show: ({ connected }) => <ConnectionTag connected={connected} />,
  },
  { name: 'Model', value: ({ model }) => model },
  { name: 'Added', numeric: true, value: ({ createdAt }) => createdAt, show: ({ createdAt }) => moment(createdAt) },
];

export function DevicesPage(): ReactNode {
  const query = useAll('listDevices', 'devices', {}, { everyMs: 3000 });
  const isAdmin = useRole('admin');
  const empty = (
    <Empty Icon={Hand} title="No devices yet">
      {isAdmin
        ? 'With no hardware at hand, start the simulated device: an arm whose gesture, noise and band you control.'
        : "Your site's admin can add one, or the simulated one."}
    </Empty>
  );
  const actions = (
    <>
      <LinkButton variant="default" href="/live-tests">
        Live tests
      </LinkButton>
      {isAdmin && <AddDeviceButton />}
      <SimulateButton>Simulate a device</SimulateButton>
    </>
  );
  return (
    <Page
      title="Live"
      summary="Watch a device, calibrate it to its wearer, and test how well it obeys."
      actions={actions}
    >
      <Loaded query={query}>
        {(devices) => <TablePanel title="Devices" columns={COLUMNS} rows={devices} empty={empty} />}
      </Loaded>
    </Page>
  );
}
