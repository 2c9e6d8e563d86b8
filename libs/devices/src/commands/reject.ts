import { z } from 'zod';
import { definePostProcessor, type PostProcessor, resting } from './post-processor.js';

export const reject: PostProcessor = definePostProcessor({
  name: 'reject',
  summary: 'Rests where the model is not sure of a gesture.',
  version: 1,
  options: z.object({ minConfidence: z.number().min(0).max(1).default(0.7) }),
  open: ({ minConfidence }) => ({
    decide: (decision) => (decision.gesture && decision.confidence < minConfidence ? resting('unsure') : decision),
  }),
});
