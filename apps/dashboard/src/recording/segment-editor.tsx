import { Button } from '@mantine/core';
import { useHotkeys } from '@mantine/hooks';
import type { v1 } from '@sinew/client';
import { Fragment, type KeyboardEvent, type PointerEvent, type ReactNode, useRef } from 'react';
import { queryClient, sinew, tell } from '../api/queries.js';
import { ActionButton } from '../parts/buttons.js';
import { Choice } from '../parts/choice.js';
import { counted } from '../parts/format.js';
import { fractionAcross } from '../signal/navigation.js';
import { overlaps, type Range, rateOf, spanOf } from '../signal/range.js';
import { type Span, spanStyle, spanText } from '../signal/tracks.js';
import { draftOf, type Edge, editsOf, freeStretch, roomFor, withEdge } from './draft.js';
import type { Editing } from './editing.js';

/** Of the width. A narrower segment shows its handles only once it is chosen. */
const NARROWEST_WITH_HANDLES = 0.025;

interface EditorProps {
  readonly recording: v1.Recording;
  readonly range: Range;
  readonly editing: Editing;
}

export function EditableSpans({ spans, ...props }: EditorProps & { spans: readonly Span[] }): ReactNode {
  const { range, editing } = props;
  return spans.map((span, at) => {
    if (!overlaps(span, range)) return null;
    const isChosen = at === editing.chosen;
    return (
      <Fragment key={at}>
        <button
          type="button"
          className="span"
          style={spanStyle(span, range)}
          aria-label={`Segment ${at + 1}, ${span.text}`}
          aria-pressed={isChosen}
          onClick={() => editing.change(editing.draft, isChosen ? undefined : at)}
        >
          {spanText(span, range)}
        </button>
        {(isChosen || spanOf(span) > NARROWEST_WITH_HANDLES * spanOf(range)) &&
          (['start', 'end'] as const).map((edge) => <Handle key={edge} at={at} edge={edge} {...props} />)}
      </Fragment>
    );
  });
}

function Handle({
  at,
  edge,
  recording,
  range,
  editing: { draft, change },
}: EditorProps & { at: number; edge: Edge }): ReactNode {
  const isDragging = useRef(false);
  const rate = rateOf(recording);
  const sample = draft[at][edge];
  const place = (sample / rate - range.from) / spanOf(range);
  if (place < 0 || place > 1) return null;
  const [least, most] = roomFor(draft, at, edge, recording.sampleCount);
  const moveTo = (to: number, continues = false): void =>
    change(withEdge(draft, at, edge, to, recording.sampleCount), at, continues);

  const onPointerMove = ({ currentTarget, pointerId, clientX }: PointerEvent): void => {
    if (!currentTarget.hasPointerCapture(pointerId) || !currentTarget.parentElement) return;
    const fraction = Math.min(0.999, Math.max(0.001, fractionAcross(currentTarget.parentElement, { clientX })));
    moveTo(rate * (range.from + fraction * spanOf(range)), isDragging.current);
    isDragging.current = true;
  };
  const onKeyDown = (event: KeyboardEvent): void => {
    if (event.key !== 'ArrowLeft' && event.key !== 'ArrowRight') return;
    event.preventDefault();
    const step = event.shiftKey ? 1 : Math.ceil((rate * spanOf(range)) / 200);
    moveTo(sample + (event.key === 'ArrowLeft' ? -step : step));
  };
  return (
    <div
      className="handle"
      data-edge={edge}
      style={{ left: `${100 * place}%` }}
      role="slider"
      tabIndex={0}
      aria-label={`${edge === 'start' ? 'Start' : 'End'} of segment ${at + 1}`}
      aria-valuenow={sample}
      aria-valuemin={least}
      aria-valuemax={most}
      aria-valuetext={`${(sample / rate).toFixed(3)} s`}
      onPointerDown={(event) => {
        isDragging.current = false;
        event.currentTarget.setPointerCapture(event.pointerId);
      }}
      onPointerMove={onPointerMove}
      onKeyDown={onKeyDown}
    />
  );
}

export function EditControls({
  recording,
  range,
  editing,
  labels,
}: EditorProps & { labels: readonly string[] }): ReactNode {
  const { stored, draft, chosen, past, future, change, undo, redo, forget } = editing;
  const { name = '', version = 0 } = stored.segmentation ?? {};
  const edits = editsOf(stored.segments, draft);
  const rate = rateOf(recording);
  const free = freeStretch(draft, range.from * rate, range.to * rate);
  useHotkeys([
    ['mod+Z', undo],
    ['mod+shift+Z', redo],
  ]);

  const add = (): void => {
    if (!free) return;
    const at = draft.filter(({ start }) => start < free.start).length;
    const label = labels.find((one) => one !== recording.restLabel) ?? 'movement';
    change(draft.toSpliced(at, 0, { ...free, label, repetition: '' }), at);
  };
  const save = async (): Promise<void> => {
    const saved = await sinew.editSegments({ recordingId: recording.id, name, baseVersion: version, edits });
    queryClient.setQueryData(['getSegments', { recordingId: recording.id, name }], saved);
    forget();
    tell(`Saved as version ${saved.segmentation?.version ?? ''} of ${name}.`);
  };
  return (
    <div className="row">
      {chosen === undefined ? (
        <span className="muted">Drag a segment's edges, or click it to relabel or delete it.</span>
      ) : (
        <>
          <Choice
            size="xs"
            aria-label="Label of the segment"
            options={labels}
            value={draft[chosen].label}
            onChange={(label) => change(draft.with(chosen, { ...draft[chosen], label }), chosen)}
          />
          <span className="muted">{`${(draft[chosen].start / rate).toFixed(3)} to ${(draft[chosen].end / rate).toFixed(3)} s`}</span>
          <Button size="xs" variant="default" onClick={() => change(draft.toSpliced(chosen, 1))}>
            Delete segment
          </Button>
        </>
      )}
      <Button size="xs" variant="default" ml="auto" disabled={!free} onClick={add}>
        Add a segment
      </Button>
      <Button size="xs" variant="default" disabled={past.length === 0} onClick={undo}>
        Undo
      </Button>
      <Button size="xs" variant="default" disabled={future.length === 0} onClick={redo}>
        Redo
      </Button>
      <Button
        size="xs"
        variant="default"
        disabled={edits.length === 0}
        onClick={() => change(draftOf(stored.segments))}
      >
        Discard
      </Button>
      <ActionButton size="xs" variant="filled" disabled={edits.length === 0} act={save}>
        {edits.length > 0 ? `Save ${counted(edits.length, 'change')}` : 'Save'}
      </ActionButton>
    </div>
  );
}
