import type { v1 } from '@sinew/client';
import { TriangleAlert } from 'lucide-react';
import type { ReactNode } from 'react';
import { Link } from 'wouter';
import { Tag, type Tone } from '../parts/states.js';

const TONES: Partial<Record<string, Tone>> = { running: 'info', succeeded: 'good', failed: 'bad' };

export function SyntheticTag({ of }: { of: { synthetic: boolean } }): ReactNode {
  return of.synthetic && <Tag title="Simulated signal, not recorded from people">synthetic</Tag>;
}

export function ReplicationTag({ of }: { of: { replication: boolean; caution?: string } }): ReactNode {
  if (!of.replication) return null;
  return (
    <Tag tone="warn" title={of.caution}>
      <TriangleAlert size={12} />
      replication
    </Tag>
  );
}

export function ErasedTag({ of }: { of: { subjectErasedAt?: string } }): ReactNode {
  if (!of.subjectErasedAt) return null;
  return (
    <Tag tone="warn" title={`Made from a subject who was erased on ${of.subjectErasedAt.slice(0, 10)}`}>
      <TriangleAlert size={12} />
      subject erased
    </Tag>
  );
}

export function MissedTag({ of: { detection } }: { of: Pick<v1.Run, 'detection'> }): ReactNode {
  if (!detection) return null;
  return (
    <Tag
      tone={detection.missedMovements > 0 ? 'warn' : undefined}
      title="Labelled movements that the detector did not find are not scored"
    >
      missed {detection.missedMovements} of {detection.labelledMovements}
    </Tag>
  );
}

export function StateTag({ state }: { state: string }): ReactNode {
  return <Tag tone={TONES[state]}>{state}</Tag>;
}

export function titleOf(run: v1.Run): string {
  return `${run.experimentName} · ${run.name}`;
}

/** What must go with a run's figures when they leave the page. */
export function cautionsOf(
  runs: readonly Partial<Pick<v1.Run, 'replication' | 'synthetic' | 'subjectErasedAt' | 'detection'>>[],
): string {
  return [
    runs.some(({ replication }) => replication) && 'Replication: not an estimate of accuracy on new data.',
    runs.some(({ subjectErasedAt }) => subjectErasedAt) && 'Includes a subject who has been erased.',
    runs.some(({ synthetic }) => synthetic) && 'Synthetic data.',
    ...runs.map(
      ({ detection }) =>
        detection?.missedMovements &&
        `The detector missed ${detection.missedMovements} of ${detection.labelledMovements} labelled movements.`,
    ),
  ]
    .filter(Boolean)
    .join(' ');
}

export function RunLink({ run }: { run: v1.Run }): ReactNode {
  return (
    <div className="row">
      <Link href={`/runs/${run.id}`}>{titleOf(run)}</Link>
      <ReplicationTag of={run} />
      <ErasedTag of={run} />
      <MissedTag of={run} />
    </div>
  );
}
