import { fastestRateOf, type Stretch } from '@sinew/signal';
import { z } from 'zod';
import { cuesOf, restOption, restOutside, trimFraction, trimmed } from './labelling.js';
import { framesOf, musclesOf, samplesIn } from '../detection/muscles.js';
import { defineSegmenter, type Segmenter } from '../segmenter.js';
import { prefixSums } from '../detection/series.js';

const SHORTEST_PART_SECONDS = 0.1;

/**
 * The movement inside `around` that minimises N_rest ln σ²_rest + N_move ln σ²_move, where both rests share one
 * variance and the movement's is greater. All is in frames, and `sums` are the prefix sums of their power.
 */
function likeliest(
  sums: Float64Array,
  cue: Stretch,
  around: Stretch,
  reach: number,
  part: number,
): Stretch | undefined {
  const [total, frames] = [sums[around.end] - sums[around.start], around.end - around.start];
  // A cue on the edge of its room has no rest on that side, and may stay there.
  const first = Math.max(cue.start - reach, Math.min(cue.start, around.start + part), around.start);
  const last = Math.min(cue.end + reach, Math.max(cue.end, around.end - part), around.end);
  let [best, least]: [Stretch | undefined, number] = [undefined, Infinity];
  for (let start = first; start <= cue.start + reach; start++) {
    for (let end = Math.max(start + part, cue.end - reach); end <= last; end++) {
      const [moving, energy] = [end - start, sums[end] - sums[start]];
      const [move, rest] = [energy / moving, (total - energy) / (frames - moving)];
      if (frames - moving < part || move <= rest) continue;
      const cost = (frames - moving) * Math.log(Math.max(rest, 1e-12 * move)) + moving * Math.log(move);
      if (cost < least) [best, least] = [{ start, end }, cost];
    }
  }
  return best;
}

export const realign: Segmenter = defineSegmenter({
  name: 'realign',
  summary: "Moves each cue's edges to the likeliest onset and offset of rest, movement, rest.",
  version: 1,
  options: z.object({
    reachSeconds: z.number().positive().max(10).default(2).describe('The furthest that an edge may move'),
    rest: restOption.default('exclude'),
    trimFraction,
  }),
  async find(recording, options) {
    const muscles = musclesOf({ acquisition: recording.acquisition, samples: await recording.loadSamples() });
    const { power, size } = framesOf(muscles);
    const pooled = new Float64Array(power[0].length);
    for (const frames of power) {
      for (let i = 0; i < frames.length; i++) if (Number.isFinite(frames[i])) pooled[i] += frames[i];
    }
    const sums = prefixSums(pooled);
    const [reach, part] = [options.reachSeconds, SHORTEST_PART_SECONDS].map((s) => samplesIn(s, muscles.rateHz / size));
    const scale = (size * fastestRateOf(recording.acquisition)) / muscles.rateHz;
    const frameAt = (sample: number): number => Math.min(pooled.length, Math.round(sample / scale));

    const cues = cuesOf(recording);
    const moved = cues.map((cue, i) => {
      // Neighbours share the rest between them equally, so they cannot come to overlap.
      const from = i > 0 ? Math.ceil((cues[i - 1].end + cue.start) / 2) : 0;
      const to = i + 1 < cues.length ? Math.ceil((cue.end + cues[i + 1].start) / 2) : Infinity;
      const inFrames = { start: frameAt(cue.start), end: frameAt(cue.end) };
      const best = likeliest(sums, inFrames, { start: frameAt(from), end: frameAt(to) }, reach, part);
      if (!best) return cue;
      return {
        ...cue,
        start: Math.max(from, Math.round(best.start * scale)),
        end: Math.min(to, Math.round(best.end * scale)),
      };
    });
    const rests = options.rest === 'include' ? restOutside(moved, recording) : [];
    return trimmed(
      [...moved, ...rests].sort((a, b) => a.start - b.start),
      options.trimFraction,
    );
  },
});
