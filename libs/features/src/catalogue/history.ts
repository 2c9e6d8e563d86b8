import { toSamples } from '@sinew/signal';
import { z } from 'zod';
import { type ChunkOperator, defineFeature, type Feature } from '../feature.js';
import { HUDGINS } from './citations.js';

/** Public sets repeat a movement after 3 s of rest, so a longer memory could read the answer from the repetition before. */
const MAX_LOOK_BACK_MS = 1000;

export const history: Feature = defineFeature({
  name: 'HISTORY',
  summary:
    'Mean amplitude over spans that end with the window, and may begin before it. It shows whether a muscle is tensing or letting go.',
  formula: 'For each span, the mean of |x| over it, or over all samples so far where there are fewer',
  citation: HUDGINS,
  options: z.object({
    spansMs: z
      .array(z.number().positive().max(MAX_LOOK_BACK_MS, `a model may look back ${MAX_LOOK_BACK_MS} ms at most.`))
      .min(1)
      .max(16)
      .default([50, 400, 700, 1000])
      .describe('Each is 1000 at most'),
  }),
  lookBackMs: ({ spansMs }) => Math.max(...spansMs),
  columns: ({ spansMs }, { channels }) =>
    spansMs.flatMap((span) => channels.map((_, c) => ({ part: `${span} ms`, channels: [c] }))),
  operators: ({ spansMs }, { sampleRateHz, channels }) =>
    spansMs.map((span) => movingAmplitude(Math.max(1, toSamples(span, sampleRateHz)), channels.length)),
  computeRows([signal, ...spans]) {
    const { start, length, step, count } = signal.grid;
    const rows = signal.pool.take(count * spans.length * signal.channels.length);
    for (let w = 0, at = 0; w < count; w++) {
      for (const { channels } of spans)
        for (const channel of channels) rows[at++] = channel[start + w * step + length - 1];
    }
    return rows;
  },
});

/** At each sample, the mean size of the last `span` samples. */
function movingAmplitude(span: number, channels: number): ChunkOperator {
  const rings = Array.from({ length: channels }, () => new Float32Array(span));
  const sums = new Float64Array(2 * channels);
  let seen = 0;
  return {
    process(chunk, pool) {
      const means = chunk.map((samples, c) => {
        const own = pool?.take(samples.length) ?? new Float32Array(samples.length);
        slide(samples, own, rings[c], sums, 2 * c, seen);
        return own;
      });
      seen += chunk[0].length;
      return means;
    },
  };
}

/**
 * Moves one channel's ring on by `samples`. `sums[at]` is the sum of the ring. `sums[at + 1]` is that of the current turn, and
 * replaces it when the turn is complete, so that rounding leaves no trace of older samples.
 */
function slide(
  samples: Float32Array,
  means: Float32Array,
  ring: Float32Array,
  sums: Float64Array,
  at: number,
  seen: number,
): void {
  const span = ring.length;
  let sum = sums[at];
  let turn = sums[at + 1];
  let slot = (seen % span) | 0;
  let count = Math.min(seen, span) | 0;
  for (let i = 0; i < samples.length; i++) {
    const size = Math.abs(samples[i]);
    sum += size - ring[slot];
    turn += size;
    ring[slot++] = size;
    if (slot === span) {
      sum = turn;
      turn = 0;
      slot = 0;
    }
    if (count < span) count++;
    means[i] = sum < 0 ? 0 : sum / count;
  }
  sums[at] = sum;
  sums[at + 1] = turn;
}
