import { listOf } from '@sinew/core';
import { distanceBetween, type Placement, type Review } from '@sinew/learning';

/** What unlabelled signal showed. */
export interface Finding extends Placement, Pick<Review, 'outcome'> {
  /** Those that the signal was found to hold. */
  readonly gestures: readonly string[];
  /** The gesture that the wearer should make on request, to settle a doubt. */
  readonly cue?: string;
  /** The same, as a sentence. */
  readonly text: string;
}

const REASONS: Record<Exclude<Finding['outcome'], 'moved'>, string> = {
  unmoved: 'The signal is close enough to that of training.',
  'no-activity': 'The signal holds too little besides rest to tell whether it has moved.',
  'one-gesture': 'The signal holds too few distinct gestures to tell whether it has moved.',
  ambiguous: 'The signal fits several placements of the band about equally well.',
  unfamiliar: 'The signal is unlike any that the model expects. Check the electrodes.',
};

export function findingOf({ outcome, turn, flipped, gestures, cue }: Review, labels: readonly string[]): Finding {
  const names = gestures.map((gesture) => labels[gesture]);
  const text =
    outcome === 'moved' ? `${describeMove({ turn, flipped })}, judging by ${listOf(names)}.` : REASONS[outcome];
  if (cue === undefined) return { outcome, turn, flipped, gestures: names, text };
  const request = `To settle a doubt, make the gesture "${labels[cue]}" on cue.`;
  return { outcome, turn, flipped, gestures: names, cue: labels[cue], text: `${text} ${request}` };
}

/** Whether two findings call for the same model, give or take half an electrode. No finding stands for no move. */
export function findingsAgree(a: Finding, b: Finding | undefined, electrodes: number): boolean {
  return b ? a.outcome === b.outcome && distanceBetween(a, b, electrodes) < 1 : a.outcome === 'unmoved';
}

function describeMove({ turn, flipped }: Placement): string {
  const size = Math.abs(turn);
  const turned = `turned by ${size} electrode${size === 1 ? '' : 's'} toward the ${turn > 0 ? 'higher' : 'lower'} channels`;
  if (flipped) return `The band is upside down${size > 0 ? ` and ${turned}` : ''}`;
  return size > 0 ? `The band has ${turned}` : 'The signal has shifted';
}
