import type { Experiment } from '@sinew/pipeline';
import { trimmed } from '@sinew/segmenters';
import type { Segment } from '@sinew/signal';
import type { SitedRecording } from './experiment-data.js';

/** Lets the labels stand in for the segments, as finding those may take as long as a run. */
export function withLabelsAsSegments(
  { segments: method }: Experiment,
  recordings: readonly SitedRecording[],
): (SitedRecording & { segments: Segment[] })[] {
  return recordings.map((recording) => ({
    ...recording,
    segments: trimmed(
      recording.labels.filter(({ label }) => method.rest !== 'exclude' || label !== recording.restLabel),
      Number(method.trimFraction ?? 0),
    ),
  }));
}
