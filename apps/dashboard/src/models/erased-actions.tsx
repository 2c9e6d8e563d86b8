import type { v1 } from '@sinew/client';
import type { ReactNode } from 'react';
import { useLocation } from 'wouter';
import { useRole } from '../api/caller.js';
import { sinew } from '../api/queries.js';
import { ActionButton, ConfirmButton } from '../parts/buttons.js';

/** What is left to do with one of the site's own models that learned from an erased subject. */
export function ErasedActions({ model }: { model: v1.Model }): ReactNode {
  const [, navigate] = useLocation();
  const isMember = useRole('member');
  const isAdmin = useRole('admin');
  const refit = async (): Promise<void> => {
    const { runIds } = await sinew.refitModel({ model: model.id });
    navigate(`/runs/${runIds[0]}`);
  };
  return (
    <>
      {isMember && model.runId && (
        <ActionButton size="xs" act={refit}>
          Refit
        </ActionButton>
      )}
      {isAdmin && (
        <ConfirmButton
          size="xs"
          question={`Delete ${model.name}@${model.version}?`}
          consequence="Its file and its aliases go for good. Devices that use it will need another model."
          act={() => sinew.deleteModel({ model: model.id })}
        >
          Delete
        </ConfirmButton>
      )}
    </>
  );
}
