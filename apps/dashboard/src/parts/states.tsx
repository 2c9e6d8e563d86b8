import { Button, Loader, Progress } from '@mantine/core';
import type { v1 } from '@sinew/client';
import type { UseQueryResult } from '@tanstack/react-query';
import { CircleAlert, CircleCheck, Info, type LucideIcon, TriangleAlert } from 'lucide-react';
import type { ReactNode } from 'react';
import { isKind } from '../api/queries.js';
import { whole, words } from './format.js';

export type Tone = 'plain' | 'good' | 'info' | 'warn' | 'bad';

const ICONS = { plain: Info, info: Info, good: CircleCheck, warn: TriangleAlert, bad: CircleAlert };

export function Tag({
  tone = 'plain',
  title,
  children,
}: {
  tone?: Tone;
  title?: string;
  children: ReactNode;
}): ReactNode {
  return (
    <span className={`tag ${tone}`} title={title}>
      {children}
    </span>
  );
}

export function Notice({
  tone = 'info',
  children,
  action,
}: {
  tone?: Tone;
  children: ReactNode;
  action?: ReactNode;
}): ReactNode {
  const Icon = ICONS[tone];
  return (
    <div className={`notice ${tone}`} role={tone === 'bad' ? 'alert' : 'note'}>
      <Icon size={17} />
      <div>{children}</div>
      {action}
    </div>
  );
}

export function Failure({ error, retry }: { error: Error; retry?: () => void }): ReactNode {
  const isFinal = ['invalid', 'not-found', 'forbidden'].some((kind) => isKind(error, kind));
  const again = retry && !isFinal && (
    <Button variant="default" size="compact-sm" fz="xs" onClick={retry}>
      Try again
    </Button>
  );
  return (
    <Notice tone="bad" action={again}>
      {error.message}
    </Notice>
  );
}

export function Loading({ children = 'Loading…' }: { children?: ReactNode }): ReactNode {
  return (
    <div className="loading" role="status">
      <Loader size="xs" />
      {children}
    </div>
  );
}

/** Draws an answer once it has come. One that could not be refreshed stays, under the reason. */
export function Loaded<Data>({
  query,
  children,
}: {
  query: UseQueryResult<Data>;
  children: (data: Data) => ReactNode;
}): ReactNode {
  return (
    <>
      {query.error && <Failure error={query.error} retry={() => void query.refetch()} />}
      {query.data !== undefined ? children(query.data) : !query.error && <Loading />}
    </>
  );
}

interface EmptyProps {
  readonly Icon: LucideIcon;
  readonly title: string;
  readonly children?: ReactNode;
  readonly action?: ReactNode;
}

export function Empty({ Icon, title, children, action }: EmptyProps): ReactNode {
  return (
    <div className="empty">
      <Icon size={24} />
      <strong>{title}</strong>
      {children && <p className="muted">{children}</p>}
      {action}
    </div>
  );
}

export function Warnings({ of = [] }: { of?: readonly string[] }): ReactNode {
  return of.map((warning) => (
    <Notice key={warning} tone="warn">
      {warning}
    </Notice>
  ));
}

export const isActive = ({ state }: { state: string }): boolean => state === 'queued' || state === 'running';

export function JobProgress({ progress }: { progress?: v1.Progress }): ReactNode {
  const { step = '', done = 0, total = 0 } = progress ?? {};
  const name = words(step || 'waiting');
  return (
    <div className="job">
      <div role="status">
        <span>{name}</span>
        {total > 0 && <span className="muted">{`${whole(done)} of ${whole(total)}`}</span>}
      </div>
      <Progress
        aria-label={name}
        value={total > 0 ? (100 * done) / total : 100}
        animated={total === 0}
        transitionDuration={200}
      />
    </div>
  );
}
