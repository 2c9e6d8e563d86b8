import { ActivityGate } from '@sinew/segmenters';
import { z } from 'zod';
import { definePostProcessor, type PostProcessor, resting } from '@sinew/devices';

export const gate: PostProcessor = definePostProcessor({
  name: 'gate',
  summary: 'Rests while no muscle is active, whatever the model says.',
  version: 1,
  options: z.object({}),
  open(_, acquisition) {
    const activity = new ActivityGate(acquisition);
    let isActive = false;
    return {
      hear(chunk) {
        isActive = activity.push(chunk).active;
      },
      decide: (decision) => (decision.gesture && !isActive ? resting('inactive') : decision),
    };
  },
});
