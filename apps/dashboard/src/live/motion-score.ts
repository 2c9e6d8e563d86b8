// The Motion Test, after Kuiken and others (2009). All times are on the signal's clock, so a slow browser changes none.
import type { v1 } from '@sinew/client';

export const [REST_MS, LIMIT_MS] = [2000, 5000];
/** How much correct prediction a motion takes to run its course. It need not be unbroken. */
export const MOTION_MS = 1000;

type Decision = Pick<v1.Prediction, 'endMs' | 'label' | 'withheld'>;

export interface Trial {
  readonly target: string;
  /** From the onset to the first correct prediction. */
  readonly selectionMs?: number;
  /** From the onset to the prediction that completes the motion. Unset where none did in time. */
  readonly completionMs?: number;
}

/** `decisions` begin with the last before the cue. The onset is the last prediction before the first of any movement. */
export function scoreTrial(target: string, decisions: readonly Decision[], restLabel?: string): Trial {
  const inTime = decisions.filter(({ endMs }) => endMs - decisions[0].endMs <= LIMIT_MS);
  const moved = inTime.findIndex(({ label }, at) => at > 0 && label !== restLabel);
  if (moved < 0) return { target };
  const onsetMs = inTime[moved - 1].endMs;
  // The least step, so that a gap in the stream earns nothing.
  const stepMs = Math.min(...inTime.slice(1).map(({ endMs }, at) => endMs - inTime[at].endMs));
  const correct = inTime
    .slice(moved)
    .filter(({ label, withheld }) => label === target && withheld === undefined)
    .map(({ endMs }) => endMs - onsetMs);
  return { target, selectionMs: correct.at(0), completionMs: correct.at(Math.ceil(MOTION_MS / stepMs - 1e-6) - 1) };
}
