import { InputError } from '@sinew/core';
import type { RecordingInfo, Segment } from '@sinew/signal';
import { cueByCentre, cueByOverlap, cuesOf } from './labelling.js';

/** `index` counts from 0 in the list as it was before any of the edits. */
export type SegmentEdit =
  | { action: 'add'; start: number; end: number; label: string; repetition?: string }
  | { action: 'move'; index: number; start?: number; end?: number }
  | { action: 'relabel'; index: number; label: string; repetition?: string }
  | { action: 'delete'; index: number };

type Edited = Pick<RecordingInfo, 'labels' | 'restLabel'> & { readonly sampleCount: number };

/** The segments after all of the edits, in order. They must lie inside the recording and share no sample. */
export function applyEdits(segments: readonly Segment[], edits: readonly SegmentEdit[], recording: Edited): Segment[] {
  const edited: (Segment | undefined)[] = [...segments];
  const cues = cuesOf(recording);
  const repetitionAt = (stretch: Pick<Segment, 'start' | 'end'>): string | undefined =>
    (cueByOverlap(stretch, cues) ?? cueByOverlap(stretch, recording.labels))?.repetition;

  edits.forEach((edit, position) => {
    const refuse = (problem: string): never => {
      throw new InputError(`edits[${position}]`, problem);
    };
    const inside = (segment: Segment): Segment =>
      segment.start < segment.end && segment.end <= recording.sampleCount
        ? segment
        : refuse(`${segment.start} to ${segment.end} must run forwards and end by sample ${recording.sampleCount}.`);
    if (edit.action === 'add') {
      const { start, end, label } = edit;
      const repetition =
        edit.repetition ??
        repetitionAt(edit) ??
        cueByCentre(edit, cues)?.repetition ??
        refuse('the recording has no cues to take a repetition from. Give one.');
      edited.push(inside({ start, end, label, repetition }));
      return;
    }
    const old =
      (edit.index < segments.length ? edited[edit.index] : undefined) ??
      refuse(`there is no segment ${edit.index}. There were ${segments.length}, counted from 0.`);
    if (edit.action === 'delete') edited[edit.index] = undefined;
    else if (edit.action === 'relabel')
      edited[edit.index] = { ...old, label: edit.label, repetition: edit.repetition ?? old.repetition };
    else {
      const moved = inside({ ...old, start: edit.start ?? old.start, end: edit.end ?? old.end });
      // A segment that is dragged onto another cue joins that cue's side of a split.
      const repetition = repetitionAt(moved) === repetitionAt(old) ? undefined : repetitionAt(moved);
      edited[edit.index] = { ...moved, repetition: repetition ?? old.repetition };
    }
  });

  const ordered = edited.filter((segment) => segment !== undefined).sort((a, b) => a.start - b.start);
  const clash = ordered.findIndex(({ start }, i) => i > 0 && start < ordered[i - 1].end);
  if (clash < 0) return ordered;
  const [a, b] = [ordered[clash - 1], ordered[clash]];
  throw new InputError(
    'edits',
    `${a.start} to ${a.end} would overlap ${b.start} to ${b.end}. Move or delete one in the same call.`,
  );
}
