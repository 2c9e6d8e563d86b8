import { distinct, InputError, listOf } from '@sinew/core';
import { fastestRateOf, type RecordingInfo, type Segment, type Stretch } from '@sinew/signal';
import { z } from 'zod';
import { firstEndingAfter, joinNear, overlapOf, touching } from '../detection/series.js';

const LABEL_BY = ['overlap', 'centre', 'file'] as const;
export type LabelBy = (typeof LABEL_BY)[number];

/** Detections nearer than this may be parts of one contraction, and so share a repetition. */
const SAME_CONTRACTION_SECONDS = 0.5;

export const trimFraction = z.number().min(0).lt(0.5).default(0).describe('The share cut from each end of a segment');
export const restOption = z.enum(['include', 'exclude']);

const labelling = z.object({
  labelBy: z.enum(LABEL_BY).default('overlap'),
  rest: restOption.default('exclude').describe('Whether labelled rest outside the movements found gives segments too'),
  trimFraction,
});

export function labellingOptions(byDefault: LabelBy): typeof labelling {
  const description = "The cue that it overlaps most, the last cue begun by its centre, or the file's one label";
  return labelling.extend({ labelBy: z.enum(LABEL_BY).default(byDefault).describe(description) });
}

/** The labelled movements: all labels but rest. */
export function cuesOf({ labels, restLabel }: Pick<RecordingInfo, 'labels' | 'restLabel'>): Segment[] {
  return labels.filter(({ label }) => label !== restLabel);
}

export function trimmed(segments: readonly Segment[], fraction: number): Segment[] {
  return segments
    .map((segment) => {
      const cut = Math.round(fraction * (segment.end - segment.start));
      return { ...segment, start: segment.start + cut, end: segment.end - cut };
    })
    .filter(({ start, end }) => start < end);
}

export function cueByOverlap(stretch: Stretch, cues: readonly Segment[]): Segment | undefined {
  return touching(cues, stretch)
    .sort((a, b) => overlapOf(b, stretch) - overlapOf(a, stretch))
    .at(0);
}

/** Rest inherits the movement before it, and the lead-in takes the first (Cunha, 2015). */
export function cueByCentre({ start, end }: Stretch, cues: readonly Segment[]): Segment | undefined {
  const centre = Math.floor((start + end) / 2);
  const next = firstEndingAfter(cues, centre);
  return cues.at(next < cues.length && cues[next].start <= centre ? next : Math.max(0, next - 1));
}

/** Each stretch with the label and repetition of its cue. Both are empty where it has none. */
export function nameStretches(found: readonly Stretch[], recording: RecordingInfo, labelBy: LabelBy): Segment[] {
  if (labelBy === 'file') return numberContractions(found, recording);
  const cues = cuesOf(recording);
  return found.map((stretch) => {
    const cue = (labelBy === 'centre' ? cueByCentre : cueByOverlap)(stretch, cues);
    return { ...stretch, label: cue?.label ?? '', repetition: cue?.repetition ?? '' };
  });
}

/** The segments that an experiment takes. A stretch without a cue is left out. */
export function labelStretches(
  found: readonly Stretch[],
  recording: RecordingInfo,
  options: z.output<typeof labelling>,
): Segment[] {
  const movements = withoutSharedSamples(nameStretches(found, recording, options.labelBy).filter(({ label }) => label));
  const rests = options.rest === 'include' ? restOutside(found, recording) : [];
  return trimmed(
    [...movements, ...rests].sort((a, b) => a.start - b.start),
    options.trimFraction,
  );
}

function numberContractions(found: readonly Stretch[], { path, labels, acquisition }: RecordingInfo): Segment[] {
  const names = distinct(labels.map(({ label }) => label));
  if (names.length !== 1) {
    const has = names.length > 0 ? listOf(names, 4) : 'none';
    throw new InputError(path, `labelBy: file needs one label for the file, but it has ${has}. Use overlap.`);
  }
  const contractions = joinNear(found, SAME_CONTRACTION_SECONDS * fastestRateOf(acquisition));
  return found.map((stretch) => ({
    ...stretch,
    label: names[0],
    repetition: String(firstEndingAfter(contractions, stretch.start) + 1),
  }));
}

/** Neighbours that overlap could fall on both sides of a split, so they part in the middle of what they share. */
function withoutSharedSamples(segments: readonly Segment[]): Segment[] {
  let taken = 0;
  return segments.flatMap((segment, index) => {
    const next = segments.at(index + 1);
    const start = Math.max(segment.start, taken);
    const end = next && next.start < segment.end ? Math.round((next.start + segment.end) / 2) : segment.end;
    taken = Math.max(taken, end);
    return start < end ? [{ ...segment, start, end }] : [];
  });
}

/** What is left of the labelled rest once the movements are taken out. */
export function restOutside(found: readonly Stretch[], { labels, restLabel }: RecordingInfo): Segment[] {
  const active = joinNear(found, 0);
  return labels
    .filter(({ label }) => label === restLabel)
    .flatMap((rest) => {
      const inside = touching(active, rest);
      return [rest.start, ...inside.map(({ end }) => end)].map((start, i) => ({
        ...rest,
        start,
        end: inside.at(i)?.start ?? rest.end,
      }));
    })
    .filter(({ start, end }) => start < end);
}
