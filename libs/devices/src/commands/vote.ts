import { z } from 'zod';
import { type Decision, definePostProcessor, type PostProcessor, resting } from './post-processor.js';

export const vote: PostProcessor = definePostProcessor({
  name: 'vote',
  summary: 'Takes the gesture that more than half of the last windows had, and else rests.',
  version: 1,
  options: z.object({ windows: z.int().min(1).max(200).default(5) }),
  open({ windows }) {
    let recent: Decision[] = [];
    const hasMajority = ({ gesture }: Decision): boolean =>
      2 * recent.reduce((votes, other) => votes + Number(other.gesture === gesture), 0) > windows;
    return {
      decide(decision) {
        if (recent.push(decision) > windows) recent.shift();
        return recent.findLast(hasMajority) ?? (decision.gesture ? resting('unsure') : decision);
      },
      forget() {
        recent = [];
      },
    };
  },
});
