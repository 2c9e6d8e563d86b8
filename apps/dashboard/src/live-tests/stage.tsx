import type { ReactNode } from 'react';
import { Hand } from '../live/hand.js';
import { type Axis, postureAt } from './controls.js';
import type { TargetKind } from './reach.js';

export interface Scene {
  readonly position: readonly number[];
  /** Unset in the pause before a trial. */
  readonly target?: readonly number[];
  readonly isInside?: boolean;
  readonly note: string;
}

/** The square that positions lie in, with up as the second axis's positive side. */
export function Field({ name, children }: { name: string; children: ReactNode }): ReactNode {
  return (
    <svg className="test-field" viewBox="-1.05 -1.05 2.1 2.1" role="img" aria-label={name}>
      <g transform="scale(1 -1)">{children}</g>
    </svg>
  );
}

export function TargetShape(props: { kind: string; at: readonly number[]; width: number; isHit?: boolean }): ReactNode {
  const { kind, at, width, isHit } = props;
  const radius = width / 2;
  return (
    <rect
      className="test-target"
      data-hit={isHit}
      x={at[0] - radius}
      y={(at.at(1) ?? 0) - radius}
      width={width}
      height={width}
      rx={kind === 'target' ? radius : 0}
    />
  );
}

export function Stage(props: { kind: TargetKind; axes: readonly Axis[]; width: number; scene: Scene }): ReactNode {
  const { kind, axes, width, scene } = props;
  const { position, target, isInside, note } = scene;
  const arrows = axes.map(([down, up], at) => `${'←↓'[at]} ${down.name} · ${'→↑'[at]} ${up.name}`);
  return (
    <div className="test-stage">
      {kind === 'target' ? (
        <Field name="The cursor and its target">
          {target && <TargetShape kind={kind} at={target} width={width} isHit={isInside} />}
          <circle className="test-cursor" cx={position[0]} cy={position.at(1) ?? 0} r={0.03} />
        </Field>
      ) : (
        <>
          <div className="test-hands">
            <figure>
              <Hand pose={postureAt(axes, target ?? position)} name="the posture to reach" />
              <figcaption>Reach this</figcaption>
            </figure>
            <figure>
              <Hand pose={postureAt(axes, position)} name="yours" isActive={isInside} />
              <figcaption>Your hand</figcaption>
            </figure>
          </div>
          {axes.map(([down, up], at) => (
            <div key={down.name} className="test-axis">
              <span>{down.name}</span>
              <svg viewBox="-1.05 -0.05 2.1 0.1" aria-hidden>
                {target && (
                  <rect
                    className="test-target"
                    data-hit={Math.abs(target[at] - position[at]) <= width / 2}
                    x={target[at] - width / 2}
                    y={-0.045}
                    width={width}
                    height={0.09}
                  />
                )}
                <circle className="test-cursor" cx={position[at]} r={0.03} />
              </svg>
              <span>{up.name}</span>
            </div>
          ))}
        </>
      )}
      <strong aria-live="polite">{!target ? 'Rest' : isInside ? 'Hold it there' : 'Go'}</strong>
      <span className="muted">{[note, ...(kind === 'target' ? arrows : [])].join(' · ')}</span>
    </div>
  );
}
