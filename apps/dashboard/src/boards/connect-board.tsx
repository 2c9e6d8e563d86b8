import { Button, Modal, TextInput } from '@mantine/core';
import { Plus } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { useLocation } from 'wouter';
import { sinew, useAction } from '../api/queries.js';
import { Copyable } from '../parts/buttons.js';
import { Form } from '../parts/form.js';
import { Failure } from '../parts/states.js';
import { adviceOn, BoardFields, connectBoard, useBoardChoice } from './board-form.js';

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

export function AddDeviceButton(): ReactNode {
  const [isOpen, setOpen] = useState(false);
  return (
    <>
      <Button variant="default" leftSection={<Plus size={16} />} onClick={() => setOpen(true)}>
        Add a device
      </Button>
      <Modal opened={isOpen} onClose={() => setOpen(false)} title="Add a device" closeOnClickOutside={false}>
        <AddDevice />
      </Modal>
    </>
  );
}

function AddDevice(): ReactNode {
  const [, navigate] = useLocation();
  const [name, setName] = useState('');
  const [choice, setChoice] = useBoardChoice();
  const register = useAction(() => sinew.createDevice({ name }), { quiet: true });
  const plugIn = useAction(
    async () => {
      const device = await connectBoard(choice, async () => (await sinew.createDevice({ name })).device?.id ?? '');
      navigate(`/live/${device}`);
    },
    { quiet: true },
  );
  const error = register.submittedAt > plugIn.submittedAt ? register.error : plugIn.error;
  if (register.data) return <BridgeCommand secret={register.data.secret} />;
  return (
    <Form onSubmit={plugIn.mutate}>
      <TextInput
        label="Name"
        placeholder="left arm"
        data-autofocus
        value={name}
        onChange={(event) => setName(event.target.value)}
      />
      <BoardFields choice={choice} onChange={setChoice} />
      {error && <Failure error={error} />}
      <div className="row">
        <Button type="submit" loading={plugIn.isPending} disabled={!name || adviceOn(choice) !== undefined}>
          Connect
        </Button>
        <Button variant="default" loading={register.isPending} disabled={!name} onClick={() => register.mutate()}>
          Use the bridge instead
        </Button>
      </div>
    </Form>
  );
}

/** For a device that is registered already. */
export function ConnectBoardButton({ device }: { device: string }): ReactNode {
  const [isOpen, setOpen] = useState(false);
  return (
    <>
      <Button variant="default" onClick={() => setOpen(true)}>
        Connect a board
      </Button>
      <Modal opened={isOpen} onClose={() => setOpen(false)} title="Connect a board">
        <ConnectBoard device={device} onDone={() => setOpen(false)} />
      </Modal>
    </>
  );
}

function ConnectBoard({ device, onDone }: { device: string; onDone: () => void }): ReactNode {
  const [choice, setChoice] = useBoardChoice();
  const plugIn = useAction(() => connectBoard(choice, () => Promise.resolve(device)).then(onDone), { quiet: true });
  return (
    <Form onSubmit={plugIn.mutate}>
      <BoardFields choice={choice} onChange={setChoice} />
      {plugIn.error && <Failure error={plugIn.error} />}
      <Button type="submit" loading={plugIn.isPending} disabled={adviceOn(choice) !== undefined}>
        Connect
      </Button>
    </Form>
  );
}
