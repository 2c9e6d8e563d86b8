import { median } from '@sinew/core/statistics';
import { type Stretch, toMilliseconds } from '@sinew/signal';
import { overlapOf, touching } from '../detection/series.js';

export interface EventScore {
  readonly hits: number;
  readonly misses: number;
  readonly extras: number;
  readonly eventF1: number;
  /** Absolute, over the hits. Missing where there is none. */
  readonly medianOnsetErrorMs?: number;
  readonly medianOffsetErrorMs?: number;
}

/** A hit overlaps a labelled movement by at least half their union, one to one. `truth` is in order, without overlap. */
export function scoreEvents(found: readonly Stretch[], truth: readonly Stretch[], sampleRateHz: number): EventScore {
  const pairs = found.flatMap((stretch) =>
    touching(truth, stretch).map((cue) => {
      const union = Math.max(stretch.end, cue.end) - Math.min(stretch.start, cue.start);
      return { stretch, cue, share: overlapOf(stretch, cue) / union };
    }),
  );
  const taken = new Set<Stretch>();
  const hits = pairs
    .filter(({ share }) => share >= 0.5)
    .sort((a, b) => b.share - a.share)
    .filter(({ stretch, cue }) => !taken.has(stretch) && !taken.has(cue) && taken.add(stretch).add(cue));
  const medianError = (edge: keyof Stretch): number | undefined => {
    const errors = hits.map(({ stretch, cue }) => toMilliseconds(Math.abs(stretch[edge] - cue[edge]), sampleRateHz));
    return errors.length > 0 ? median(errors) : undefined;
  };
  const events = found.length + truth.length;
  return {
    hits: hits.length,
    misses: truth.length - hits.length,
    extras: found.length - hits.length,
    eventF1: events > 0 ? (2 * hits.length) / events : 1,
    medianOnsetErrorMs: medianError('start'),
    medianOffsetErrorMs: medianError('end'),
  };
}
