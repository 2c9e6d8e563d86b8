import { Button, Modal, TextInput } from '@mantine/core';
import type { v1 } from '@sinew/client';
import { Hand, Plus } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { Link } from 'wouter';
import { useRole } from '../api/caller.js';
import { sinew, useAction, useAll } from '../api/queries.js';
import { Copyable, LinkButton } from '../parts/buttons.js';
import { Form } from '../parts/form.js';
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
      {isAdmin && <AddDevice />}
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

export function BridgeCommand({ secret }: { secret: string }): ReactNode {
  return (
    <div className="stack">
      <p>Its token is shown this once. On the computer that the board is plugged into, run:</p>
      <Copyable
        text={`SINEW_SERVER=${location.origin} SINEW_TOKEN=${secret} sinew bridge /dev/ttyACM0 --protocol myoware`}
      />
      <p className="muted">Give your own port and protocol: lines, myoware, bitalino or cyton.</p>
    </div>
  );
}

function AddDevice(): ReactNode {
  const [isOpen, setOpen] = useState(false);
  const [name, setName] = useState('');
  const add = useAction(() => sinew.createDevice({ name }), { quiet: true });
  const open = (): void => {
    add.reset();
    setName('');
    setOpen(true);
  };
  return (
    <>
      <Button variant="default" leftSection={<Plus size={16} />} onClick={open}>
        Add a device
      </Button>
      <Modal opened={isOpen} onClose={() => setOpen(false)} title="Add a device" closeOnClickOutside={!add.data}>
        {add.data ? (
          <BridgeCommand secret={add.data.secret} />
        ) : (
          <Form onSubmit={add.mutate}>
            <TextInput
              label="Name"
              placeholder="left arm"
              data-autofocus
              value={name}
              onChange={(event) => setName(event.target.value)}
              error={add.error?.message}
            />
            <Button type="submit" loading={add.isPending}>
              Add
            </Button>
          </Form>
        )}
      </Modal>
    </>
  );
}
