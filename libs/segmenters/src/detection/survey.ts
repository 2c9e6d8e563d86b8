import type { MethodSpec } from '@sinew/core';
import { fastestRateOf, type Recording, type Segment } from '@sinew/signal';
import { cuesOf, labellingOptions, nameStretches } from '../labels/labelling.js';
import { segmenters } from '../registry.js';
import { type EventScore, scoreEvents } from '../scoring/score.js';

export interface Survey {
  /** Every movement found. One that belongs to no cue has an empty label. */
  readonly segments: readonly Segment[];
  /** Missing where the recording has no labels. */
  readonly score?: EventScore;
}

/** What a method finds, scored before anything is dropped or trimmed, so that false detections count against it. */
export async function survey(recording: Recording, method: MethodSpec<'from'>): Promise<Survey> {
  const segmenter = segmenters.get(method.from);
  const { acquisition, samples, restLabel } = recording;
  const detected = segmenter.detect?.({ acquisition, samples }, method);
  const lazy = { ...recording, loadSamples: () => Promise.resolve(samples) };
  const segments = detected
    ? nameStretches(detected, recording, labellingOptions('overlap').parse(method).labelBy)
    : cuesOf({ labels: await segmenter.find(lazy, { ...method, trimFraction: 0 }), restLabel });
  if (recording.labels.length === 0) return { segments };
  return { segments, score: scoreEvents(segments, cuesOf(recording), fastestRateOf(acquisition)) };
}
