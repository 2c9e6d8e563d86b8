import type { v1 } from '@sinew/client';
import type { ReactNode } from 'react';
import { useCaller, useRole } from '../api/caller.js';
import { useApi } from '../api/queries.js';
import { size } from '../parts/format.js';
import { Page, Tabs } from '../parts/page.js';
import { Notice } from '../parts/states.js';
import { Audit } from './audit.js';
import { Shares } from './shares.js';
import { Roles, Tokens } from './tokens.js';

const TABS = { '': 'Tokens and roles', shares: 'Shares', audit: 'Audit log' };

function storageOf({ storedBytes, cachedBytes, storageQuotaBytes }: v1.Usage): string {
  return `It stores ${size(storedBytes)}${storageQuotaBytes > 0 ? ` of the ${size(storageQuotaBytes)} that it may` : ''}. Caches take ${size(cachedBytes)}.`;
}

export function SitePage({ tab = '' }: { tab?: string }): ReactNode {
  const [caller, isAdmin] = [useCaller(), useRole('admin')];
  const usage = useApi('getUsage', {}).data;
  const onlyAdmins = caller && <Notice>Only an admin sees this.</Notice>;
  return (
    <Page
      title="Site"
      summary={
        caller && `You are signed in to ${caller.site?.name ?? ''} as ${caller.role}. ${usage ? storageOf(usage) : ''}`
      }
    >
      <Tabs base="/site" tabs={TABS} current={tab} />
      {tab === '' && isAdmin && <Tokens />}
      {tab === '' && <Roles />}
      {tab === 'shares' && <Shares />}
      {tab === 'audit' && (isAdmin ? <Audit /> : onlyAdmins)}
    </Page>
  );
}
