import type { Random } from '@sinew/core';
import { z } from 'zod';
import { Network, networkSchema, softmax } from '../network.js';
import { CLASSES } from '../contamination/schedule.js';

const FEATURES = 6;

/** An action never affects a later state, so discounted future rewards add only variance. The study has 0.05, 0.99 and 0. */
export const learningSchema = z.object({
  learningRate: z.number().positive().default(0.01),
  discount: z.number().min(0).lt(1).default(0),
  entropy: z.number().min(0).default(0.1).describe('The weight of the bonus for keeping actions open'),
  hiddenUnits: z.int().min(1).max(1024).default(8).describe('Of the actor, and of the critic'),
  lookAhead: z.int().min(1).max(1000).default(10).describe('How many rewards go into a return'),
  exploration: z
    .enum(['sampled', 'greedy'])
    .default('sampled')
    .describe('Whether it learns from an action drawn from the policy, or from the most probable'),
  updates: z
    .enum(['batch', 'sliding'])
    .default('batch')
    .describe('One step for every `lookAhead` windows, or one at each window for the oldest of the last `lookAhead`'),
});

export const actorCriticSchema = z.object({ actor: networkSchema, critic: networkSchema });

export type ActorCriticState = z.output<typeof actorCriticSchema>;

interface Step {
  readonly state: Float32Array;
  readonly action: number;
  readonly reward: number;
}

/** One channel's learner. States come standardised. */
export class ActorCritic {
  private readonly actor: Network;
  private readonly critic: Network;
  private steps: Step[] = [];

  /** It learns in a copy of `start`, with Adam's moments at 0. */
  constructor(
    start: ActorCriticState | undefined,
    private readonly settings: z.output<typeof learningSchema>,
    private readonly random: Random,
  ) {
    const copy = (state: ActorCriticState['actor']): Network =>
      new Network({ ...state, weights: state.weights.slice() });
    this.actor = start ? copy(start.actor) : Network.create(FEATURES, settings.hiddenUnits, CLASSES.length, random);
    this.critic = start ? copy(start.critic) : Network.create(FEATURES, settings.hiddenUnits, 1, random);
  }

  get state(): ActorCriticState {
    return { actor: this.actor.state, critic: this.critic.state };
  }

  /** The most probable action, and the probability of each, which the next call overwrites. */
  choose(state: Float32Array): { action: number; policy: Float64Array } {
    const policy = this.actor.forward(state);
    return { action: softmax(policy), policy };
  }

  /** Learns from the steps whose returns this state completes, and then tries an action in it. */
  explore(state: Float32Array, rewardOf: (action: number) => number): void {
    const { lookAhead, updates, exploration } = this.settings;
    if (this.steps.length === lookAhead)
      this.learn(this.critic.forward(state)[0], updates === 'sliding' ? 1 : lookAhead);
    const { action: best, policy } = this.choose(state);
    const action = exploration === 'greedy' ? best : draw(policy, this.random);
    this.steps.push({ state, action, reward: rewardOf(action) });
  }

  /** Learns from the steps that are left, after which there is no value. */
  endEpisode(): void {
    this.learn(0, this.steps.length);
  }

  /** The control: the same network, taught the true class. */
  imitate(state: Float32Array, truth: number, isLastOfBatch: boolean): void {
    this.actor.push(
      state,
      this.choose(state).policy.map((p, a) => Number(a === truth) - p),
    );
    if (isLastOfBatch) this.actor.step(this.settings.learningRate);
  }

  /** Takes one step of Adam for the `count` oldest steps and forgets them, given the value of the state after the newest. */
  private learn(valueAfter: number, count: number): void {
    const { discount, learningRate } = this.settings;
    let outcome = valueAfter;
    for (let at = this.steps.length - 1; at >= 0; at--) {
      outcome = this.steps[at].reward + discount * outcome;
      if (at < count) this.push(this.steps[at], outcome);
    }
    this.actor.step(learningRate);
    this.critic.step(learningRate);
    this.steps = this.steps.slice(count);
  }

  private push({ state, action }: Step, outcome: number): void {
    const bonus = this.settings.entropy;
    const advantage = outcome - this.critic.forward(state)[0];
    this.critic.push(state, [advantage]);
    const { policy } = this.choose(state);
    const logs = policy.map((probability) => Math.log(probability + 1e-300));
    const entropy = -policy.reduce((sum, probability, a) => sum + probability * logs[a], 0);
    this.actor.push(
      state,
      policy.map((p, a) => advantage * (Number(a === action) - p) - bonus * p * (logs[a] + entropy)),
    );
  }
}

function draw(policy: Float64Array, random: Random): number {
  let action = 0;
  let left = random.uniform() - policy[0];
  while (left > 0 && action < policy.length - 1) left -= policy[++action];
  return action;
}
