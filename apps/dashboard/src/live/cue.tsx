import { type ReactNode, useCallback } from 'react';
import { Hand } from './hand.js';
import { poseOf, REST } from './poses.js';

interface CueProps {
  readonly label: string;
  readonly durationMs: number;
  /** Of a moving cue: from 0 to 1, at equal steps. */
  readonly efforts?: readonly number[];
  readonly note: string;
  /** Changes with each cue, which starts its bar again. */
  readonly step: string | number;
}

/** What the wearer should be doing, large enough to read from a chair. */
export function Cue({ label, durationMs, efforts = [], note, step }: CueProps): ReactNode {
  const pose = poseOf(label);
  return (
    <div className="cue">
      <Hand
        pose={pose ?? REST}
        name={pose ? label : 'at rest'}
        isActive={JSON.stringify(pose) !== JSON.stringify(REST)}
      />
      <div>
        <div aria-live="assertive">
          <strong>{label}</strong>
        </div>
        {efforts.length > 0 ? (
          <Effort key={step} efforts={efforts} durationMs={durationMs} />
        ) : (
          <div className="meter">
            <div key={step} style={{ animationDuration: `${durationMs}ms` }} />
          </div>
        )}
        <span className="muted">{note}</span>
      </div>
    </div>
  );
}

/** A bar that grows and shrinks as the wearer's effort should. It moves even under reduced motion, as it is the cue itself. */
function Effort({ efforts, durationMs }: Required<Pick<CueProps, 'efforts' | 'durationMs'>>): ReactNode {
  const animate = useCallback(
    (bar: HTMLDivElement | null) => {
      const widths = efforts.map((effort) => ({ width: `${100 * effort}%` }));
      const animation = bar?.animate(widths, { duration: durationMs, fill: 'both' });
      return () => animation?.cancel();
    },
    [efforts, durationMs],
  );
  return (
    <>
      <div className="effort">
        <div ref={animate} />
      </div>
      <span>Follow the bar: the longer it is, the harder you work.</span>
    </>
  );
}
