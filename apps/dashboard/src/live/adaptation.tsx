import type { v1 } from '@sinew/client';
import type { ReactNode } from 'react';
import { useRole } from '../api/caller.js';
import { sinew, useApi } from '../api/queries.js';
import { ActionButton } from '../parts/buttons.js';
import { moment } from '../parts/format.js';
import { Panel } from '../parts/page.js';
import { Tag } from '../parts/states.js';

/** Shown while the device runs a model that adapts to its wearer. */
export function Adaptation({ device: { id: device, adaptation } }: { device: v1.Device }): ReactNode {
  const isMember = useRole('member');
  if (!adaptation) return null;
  const { state, text, cue } = adaptation;
  return (
    <Panel title="Adaptation" actions={<Tag tone={state === 'adapted' ? 'info' : 'plain'}>{state}</Tag>}>
      <p>{text}</p>
      {isMember && (
        <ActionButton
          size="xs"
          act={() => (state === 'off' ? sinew.resumeAdaptation : sinew.undoAdaptation)({ device })}
        >
          {state === 'off' ? 'Let it adapt' : state === 'adapted' ? 'Undo' : 'Turn off'}
        </ActionButton>
      )}
      {isMember && state !== 'off' && (
        <ActionButton size="xs" ml="xs" act={() => sinew.cueAdaptation({ device })}>
          {cue ? `Cue "${cue}"` : 'Cue each gesture'}
        </ActionButton>
      )}
      <Versions device={device} isMember={isMember} />
    </Panel>
  );
}

function Versions({ device, isMember }: { device: string; isMember: boolean }): ReactNode {
  const versions = useApi('listAdaptations', { device }, { everyMs: () => 5000 }).data?.versions ?? [];
  return versions.map(({ version, updatedAt, adaptation }, at) => (
    <p key={version}>
      Version {version}, {moment(updatedAt)}: {adaptation?.text}{' '}
      {isMember && at > 0 && (
        <ActionButton size="xs" act={() => sinew.revertAdaptation({ device, version })}>
          Go back to it
        </ActionButton>
      )}
    </p>
  ));
}
