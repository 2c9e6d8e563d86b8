import { useWindowEvent } from '@mantine/hooks';
import { Fragment, type ReactNode } from 'react';
import { Link, useLocation } from 'wouter';
import { Notice } from '../parts/states.js';
import { queryOf, useQueryString } from '../shell/url.js';
import { useUnsaved } from './editing.js';

/** Leads back to segment edits that were left unsaved, and has the browser ask before it drops them. */
export function UnsavedEdits(): ReactNode {
  const unsaved = useUnsaved();
  const [path] = useLocation();
  const [{ segments }] = useQueryString();
  useWindowEvent('beforeunload', (event) => {
    if (unsaved.length > 0) event.preventDefault();
  });
  const elsewhere = unsaved.filter(({ href }) => href !== path + queryOf({ segments }));
  if (elsewhere.length === 0) return null;
  return (
    <div className="page unsaved">
      <Notice tone="warn">
        Segment edits are not saved yet in{' '}
        {elsewhere.map(({ href, name }, at) => (
          <Fragment key={href}>
            {at > 0 && ', '}
            <Link href={href}>{name}</Link>
          </Fragment>
        ))}
        .
      </Notice>
    </div>
  );
}
