import { Random } from '@sinew/core';
import { scale } from '../scaling.js';
import type { Verdict } from '../treatment.js';
import { ActorCritic } from './actor-critic.js';
import type { Learner, TosinOptions } from './fit-tosin.js';
import { rewardOf, scoreAction } from './fuzzy-system.js';
import { CLASSES } from '../contamination/schedule.js';
import { type WindowAnalysis } from './window-analysis.js';

/** A learner at work on one channel's windows. */
export class ChannelAgent {
  private readonly learner: ActorCritic;

  constructor(
    private readonly fitted: Learner,
    private readonly options: TosinOptions,
    private readonly analysis: WindowAnalysis,
  ) {
    this.learner = new ActorCritic(fitted, options, new Random('online'));
  }

  treat(window: Float32Array): { samples: Float32Array; verdict: Verdict } {
    const { analysis, fitted, options } = this;
    const before = analysis.stateOf(window);
    // The study has no remedy for a flat channel, and never leaves one out.
    if (!before) return { samples: window, verdict: { state: 'dead', severity: 1, used: true } };
    const score = (action: number): number => {
      const after = analysis.stateOf(analysis.apply(CLASSES[action], window)) ?? before;
      return scoreAction(fitted.systems[action], action, before, after);
    };
    const state = scale(before.slice(), fitted.scaling);
    const { action, policy } =
      options.learner === 'fuzzy-argmax' ? bestOf(CLASSES.map((_, a) => score(a))) : this.learner.choose(state);
    const verdict = { state: CLASSES[action], severity: 1 - policy[0], used: true };
    if (options.online) this.learner.explore(state, (tried) => rewardOf(fitted.systems[tried], score(tried)));
    return { samples: analysis.apply(CLASSES[action], window), verdict };
  }
}

function bestOf(scores: readonly number[]): { action: number; policy: number[] } {
  const action = scores.indexOf(Math.max(...scores));
  return { action, policy: scores.map((_, other) => Number(other === action)) };
}
