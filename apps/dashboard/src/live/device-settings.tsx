import { Autocomplete, Button, Modal } from '@mantine/core';
import type { v1 } from '@sinew/client';
import { distinct } from '@sinew/core/browser';
import { type ReactNode, useState } from 'react';
import { useLocation } from 'wouter';
import { useRole } from '../api/caller.js';
import { sinew, tell, useAction, useAll, useApi } from '../api/queries.js';
import { BridgeCommand } from '../boards/connect-board.js';
import { ConfirmButton } from '../parts/buttons.js';
import { Form } from '../parts/form.js';
import { Panel } from '../parts/page.js';
import { Failure, Warnings } from '../parts/states.js';
import { readKeys, YamlEditor, yamlOf } from '../parts/yaml.js';

export function DeviceSettings({ device }: { device: v1.Device }): ReactNode {
  const [model, setModel] = useState(device.model);
  const [text, setText] = useState(() => yamlOf(device.actions));
  const { keys: actions, problem } = readKeys(text, 'actions');
  const models = useAll('listModels', 'models', {}).data ?? [];
  const references = distinct(
    models.flatMap(({ name, aliases }) => [name, ...aliases.map((alias) => `${name}@${alias}`)]),
  );
  const save = useAction(() => sinew.updateDevice({ device: device.id, model, actions }).then(() => tell('Saved.')), {
    quiet: true,
  });
  const isAdmin = useRole('admin');
  const named = references.includes(model) || model === device.model ? model : '';
  const warnings = useApi('getModel', named ? { model: named } : undefined).data?.warnings;

  return (
    <Panel title="Settings" note="A change reaches the running stream.">
      <Form onSubmit={save.mutate}>
        <Autocomplete
          label="Model"
          description="NAME follows the newest version, NAME@ALIAS the promoted one, and NAME@3 stays."
          data={references}
          limit={50}
          value={model}
          onChange={setModel}
        />
        <Warnings of={warnings} />
        <div>
          <h3 className="mantine-InputWrapper-label">How predictions become commands</h3>
          <YamlEditor name="Action settings" text={text} onChange={setText} problem={problem} />
        </div>
        {save.error && <Failure error={save.error} />}
        <div className="row">
          <Button type="submit" mr="auto" disabled={!actions} loading={save.isPending}>
            Save
          </Button>
          {isAdmin && <AdminActions device={device} />}
        </div>
      </Form>
    </Panel>
  );
}

function AdminActions({ device: { id: device, name } }: { device: v1.Device }): ReactNode {
  const [, navigate] = useLocation();
  const [secret, setSecret] = useState('');
  return (
    <>
      <ConfirmButton
        question={`Give ${name} a new token?`}
        consequence="Its present token stops working at once."
        act={async () => setSecret((await sinew.renewDeviceToken({ device })).secret)}
      >
        Renew token
      </ConfirmButton>
      <ConfirmButton
        question={`Remove ${name}?`}
        consequence="Its token is revoked and its stream ends. Its recordings and models stay."
        act={() => sinew.deleteDevice({ device }).then(() => navigate('/live'))}
      >
        Remove
      </ConfirmButton>
      <Modal opened={secret !== ''} onClose={() => setSecret('')} title="The new token" closeOnClickOutside={false}>
        <BridgeCommand secret={secret} />
      </Modal>
    </>
  );
}
