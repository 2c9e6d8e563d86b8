import { z } from 'zod';
import { BeliefFilter, type BeliefSettings } from './belief-filter.js';
import {
  type CommandingModel,
  type Decider,
  type Decision,
  definePostProcessor,
  type PostProcessor,
  resting,
} from './post-processor.js';

/** Each setting of the decoder, with no default. */
export const beliefSettingsSchema = z.strictObject({
  power: z.number().positive().max(10).describe('How much one window counts. More is quicker, and less is steadier'),
  changeProbability: z
    .number()
    .positive()
    .max(0.25)
    .describe('The chance, at each window, that a gesture starts or ends'),
  startAbove: z.number().min(0.5).lt(1).describe('The belief at which a gesture is commanded'),
  stopBelow: z.number().positive().max(0.5).describe('The belief at which its command ends'),
});

export const DEFAULT_BELIEF_SETTINGS: BeliefSettings = {
  power: 0.6,
  changeProbability: 0.05,
  startAbove: 0.9,
  stopBelow: 0.3,
};

const { shape } = beliefSettingsSchema;

export const bayes: PostProcessor = definePostProcessor({
  name: 'bayes',
  summary: "Weighs the model's probabilities over time, and commands a gesture once it is likely enough.",
  version: 1,
  options: z.object({
    power: shape.power.default(DEFAULT_BELIEF_SETTINGS.power),
    changeProbability: shape.changeProbability.default(DEFAULT_BELIEF_SETTINGS.changeProbability),
    startAbove: shape.startAbove.default(DEFAULT_BELIEF_SETTINGS.startAbove),
    stopBelow: shape.stopBelow.default(DEFAULT_BELIEF_SETTINGS.stopBelow),
  }),
  open: (settings) => new BayesDecider(settings),
});

export class BayesDecider implements Decider {
  private model?: CommandingModel;
  private filter?: BeliefFilter;

  constructor(private settings: BeliefSettings) {}

  /** A new version with the same labels takes over the beliefs, so that a promotion does not drop a grip. */
  useModel(model: CommandingModel, settings: BeliefSettings = this.settings): void {
    const { labels, restLabel } = model;
    const isAlike = JSON.stringify([labels, restLabel]) === JSON.stringify([this.model?.labels, this.model?.restLabel]);
    const rest = labels.findIndex((label) => label === restLabel);
    if (this.filter && isAlike) this.filter.settings = settings;
    else this.filter = new BeliefFilter(settings, labels.length, rest);
    this.model = model;
    this.settings = settings;
  }

  decide(decision: Decision, probabilities?: ArrayLike<number>): Decision {
    const { model, filter } = this;
    if (!model || !filter || probabilities?.length !== model.labels.length) return resting('withheld');
    const commanded = filter.step(probabilities);
    const isStoppedByEarlierStep = !decision.gesture && decision.reason !== 'rest';
    if (isStoppedByEarlierStep) return decision;
    if (commanded < 0) return decision.gesture ? resting('unsure') : decision;
    const confidence = filter.beliefIn(commanded);
    return { gesture: model.labels[commanded], reason: '', confidence, speed: decision.speed };
  }

  forget(): void {
    this.filter?.reset();
  }
}
