import type { v1 } from '@sinew/client';
import type { CSSProperties, ReactNode } from 'react';
import type { ColourOf } from '../charts/palette.js';
import { overlaps, placeIn, type Range, spanOf } from './range.js';

/** Of the width. A narrower span has no room for a word. */
const NARROWEST_WITH_TEXT = 0.022;
const MAX_IN_A_KEY = 13;

export interface Span extends Range {
  readonly text: string;
  readonly colour: string;
}

/** A strip of named stretches above a signal. */
export interface Track {
  readonly name: string;
  readonly spans: readonly Span[];
  /** Draws the strip in a way of its own. */
  readonly content?: ReactNode;
}

export function spansOf(segments: readonly v1.Segment[], sampleRateHz: number, colourOf: ColourOf): Span[] {
  return segments.map(({ start, end, label }) => ({
    from: start / sampleRateHz,
    to: end / sampleRateHz,
    text: label || 'no label',
    colour: colourOf(label),
  }));
}

export function spanStyle(span: Span, range: Range): CSSProperties {
  return { ...placeIn(range, span), '--colour': span.colour } as CSSProperties;
}

export function spanText(span: Span, range: Range): string {
  return spanOf(span) > NARROWEST_WITH_TEXT * spanOf(range) ? span.text : '';
}

export function Spans({ spans, range }: { spans: readonly Span[]; range: Range }): ReactNode {
  return spans.map(
    (span, index) =>
      overlaps(span, range) && (
        <div
          key={index}
          className="span"
          style={spanStyle(span, range)}
          title={`${span.text}, ${span.from.toFixed(3)} to ${span.to.toFixed(3)} s`}
        >
          {spanText(span, range)}
        </div>
      ),
  );
}

/** The labels' names, for where their spans are too narrow to hold them. */
export function Key({ spans }: { spans: readonly Span[] }): ReactNode {
  const colours = [...new Map(spans.map(({ text, colour }) => [text, colour]))];
  return (
    <div className="key">
      {colours.slice(0, MAX_IN_A_KEY).map(([text, colour]) => (
        <span key={text} style={{ '--colour': colour } as CSSProperties}>
          {text}
        </span>
      ))}
      {colours.length > MAX_IN_A_KEY && `and ${colours.length - MAX_IN_A_KEY} more`}
    </div>
  );
}

export function TrackRow({ track: { name, spans, content }, range }: { track: Track; range: Range }): ReactNode {
  return (
    <div className="timeline">
      <div className="track-name">{name}</div>
      <div className="track" role="group" aria-label={name}>
        {content ?? <Spans spans={spans} range={range} />}
      </div>
    </div>
  );
}
