import { z } from 'zod';
import { BayesDecider } from './bayes.js';
import { type Decider, definePostProcessor, type PostProcessor } from './post-processor.js';
import { reject } from './reject.js';
import { vote } from './vote.js';

export const modelDecoder: PostProcessor = definePostProcessor({
  name: 'decoder',
  summary: "Runs the decoder in the model's file. For a model that has none, it is reject and then vote.",
  version: 1,
  options: z.object({}),
  open(_, acquisition) {
    const plain = [reject, vote].map((step) => step.open(step.options.parse({}), acquisition));
    let own: BayesDecider | undefined;
    const current = (): readonly Decider[] => (own ? [own] : plain);
    return {
      useModel(model) {
        if (model.decoder) {
          for (const decider of plain) decider.forget?.();
          (own ??= new BayesDecider(model.decoder)).useModel(model, model.decoder);
        } else own = undefined;
      },
      decide: (decision, probabilities) =>
        current().reduce((soFar, decider) => decider.decide(soFar, probabilities), decision),
      forget: () => current().forEach((decider) => decider.forget?.()),
    };
  },
});
