import type { RecordingInfo, Segment } from '@sinew/signal';
import { touching } from '../detection/series.js';
import { cuesOf } from '../labels/labelling.js';
import { stored } from '../labels/stored.js';
import { segmenters } from '../registry.js';

/** How much of what was labelled a detector passed on to be scored. */
export interface Detection {
  /** All labelled stretches but rest. */
  readonly labelledMovements: number;
  /** Those that no segment of their label overlaps. No figure of a run counts them. */
  readonly missedMovements: number;
}

/** Nothing where the segments come from the labels themselves. */
export function detectionOf(
  { from }: { readonly from: string },
  recordings: readonly (Pick<RecordingInfo, 'labels' | 'restLabel'> & { readonly segments: readonly Segment[] })[],
): Detection | undefined {
  if (from !== stored.name && !segmenters.get(from).detect) return undefined;
  const isFound = recordings.flatMap((recording) =>
    cuesOf(recording).map((cue) => touching(recording.segments, cue).some(({ label }) => label === cue.label)),
  );
  return { labelledMovements: isFound.length, missedMovements: isFound.filter((found) => !found).length };
}
