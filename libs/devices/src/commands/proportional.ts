import { fastestRateOf, lengthOf, toSamples } from '@sinew/signal/browser';
import { z } from 'zod';
import { definePostProcessor, type PostProcessor } from './post-processor.js';

const level = z.number().min(0).optional();

/** Strength is the smoothed mean over channels of an envelope, or of a raw signal rectified about its offset. */
export const proportional: PostProcessor = definePostProcessor({
  name: 'proportional',
  summary: 'Sets the speed from the strength of the contraction.',
  version: 1,
  options: z
    .object({
      restLevel: level.describe("The strength of speed 0, in the signal's unit. By default the least so far"),
      fullLevel: level.describe('The strength of speed 1. By default the greatest so far'),
      smoothingMs: z.number().positive().default(100),
    })
    .refine(({ restLevel = 0, fullLevel = Infinity }) => restLevel < fullLevel, 'fullLevel must be above restLevel.'),
  open({ restLevel, fullLevel, smoothingMs }, acquisition) {
    const span = Math.max(1, toSamples(smoothingMs, fastestRateOf(acquisition)));
    const isRaw = acquisition.signal === 'raw';
    const offsets = new Float64Array(acquisition.channels.length);
    let [heard, strength, least, greatest] = [0, 0, Infinity, 0];
    return {
      hear(chunk) {
        for (let i = 0, length = lengthOf(chunk); i < length; i++) {
          // Each average is a plain mean until its span has passed, so that it does not start from zero.
          const [offsetWeight, weight] = [1 / Math.min(++heard, 5 * span), 1 / Math.min(heard, span)];
          let sum = 0;
          for (let c = 0; c < chunk.length; c++) {
            if (isRaw) offsets[c] += offsetWeight * (chunk[c][i] - offsets[c]);
            sum += Math.abs(chunk[c][i] - offsets[c]);
          }
          strength += weight * (sum / chunk.length - strength);
        }
        if (heard >= span) [least, greatest] = [Math.min(least, strength), Math.max(greatest, strength)];
      },
      decide(decision) {
        if (!decision.gesture) return decision;
        const [low, high] = [restLevel ?? least, fullLevel ?? greatest];
        const share = high > low ? (strength - low) / (high - low) : 0;
        return { ...decision, speed: Math.min(1, Math.max(0, share)) };
      },
    };
  },
});
