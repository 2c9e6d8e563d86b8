import { z } from 'zod';
import { defineDetector } from '../detection/detector.js';
import type { Segmenter } from '../segmenter.js';
import { ActivityGate } from './activity-gate.js';

export const live: Segmenter = defineDetector({
  name: 'live',
  summary: 'The causal form of auto: what the activity gate of a stream finds.',
  version: 1,
  options: z.object({}),
  detect({ acquisition, samples, length }) {
    const { changes } = new ActivityGate(acquisition).push(samples);
    return changes.flatMap(({ active, sample }, i) =>
      active ? [{ start: sample, end: changes.at(i + 1)?.sample ?? length }] : [],
    );
  },
});
