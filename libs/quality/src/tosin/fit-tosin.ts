import { InputError, type Random } from '@sinew/core';
import type { Acquisition } from '@sinew/signal';
import { z } from 'zod';
import { BLOCK_SECONDS, CLASSES, contaminateInBlocks, windowsOfSchedule } from '../contamination/schedule.js';
import { variedWaveform } from '../contamination/varied.js';
import type { Additive } from '../contamination/waveforms.js';
import { referencePowersOf, spliced } from '../reference.js';
import { fromDecibels } from '../samples.js';
import { scale, scalingOf, scalingSchema } from '../scaling.js';
import type { CleanSignal, TrainingSeconds } from '../treatment.js';
import { ActorCritic, actorCriticSchema, learningSchema } from './actor-critic.js';
import {
  fitFuzzySystem,
  fuzzySystemSchema,
  formSchema,
  type Observation,
  PENALTY,
  REWARD,
  rewardOf,
  scoreAction,
} from './fuzzy-system.js';
import { type Action, WINDOW_MS, WindowAnalysis } from './window-analysis.js';

const TRAINING_SNRS_DB = [-20, -10, 0];
/** About as many as the study has for a channel. Blocks are drawn from the training part, again and again if it is short. */
const TRAINING_WINDOWS = 3000;
const BATCH = 10;

export const tosinOptions = learningSchema.extend({
  windowMs: z
    .number()
    .min(50)
    .max(2500)
    .default(WINDOW_MS)
    .describe('How much of a channel is judged and treated at once'),
  fuzzyInputs: formSchema.describe("Whether the fuzzy systems read negated decibels, or the study's reciprocals"),
  shuffle: z.boolean().default(true).describe('Whether the training windows come in a new order in each episode'),
  episodes: z.int().min(0).max(1000).default(100).describe('Passes over the training windows'),
  learner: z
    .enum(['fuzzy-reward', 'label-reward', 'supervised', 'fuzzy-argmax', 'all-filters', 'none'])
    .default('fuzzy-reward')
    .describe(
      "The study's, or a control: rewarded from true classes, taught them, the best fuzzy score, every remedy always, or none ever",
    ),
  pooled: z.boolean().default(false).describe('One learner for all channels, as for transfer to a new subject'),
  online: z
    .boolean()
    .default(false)
    .describe('Keep learning from the fuzzy reward, through the test recordings or a stream'),
});

export type TosinOptions = z.output<typeof tosinOptions>;

const learnerSchema = actorCriticSchema.extend({
  scaling: scalingSchema,
  systems: z.array(fuzzySystemSchema).length(CLASSES.length),
});
/** A learner for each channel, one for all, or none in a control that does not choose. */
export const tosinStateSchema = z.array(learnerSchema);

export type Learner = z.output<typeof learnerSchema>;

/** The controls that treat every window alike. */
export const FIXED_CHAINS: Partial<Record<TosinOptions['learner'], readonly Action[]>> = {
  'all-filters': ['mains', 'ecg', 'motion', 'white'],
  none: [],
};

/** For each channel, `wanted` windows or a few more of the training movement, contaminated equally often at each SNR. */
function observe(training: CleanSignal, windowMs: number, wanted: number, random: Random): Observation[][] {
  const analysis = new WindowAnalysis(training.acquisition, windowMs);
  const { sampleRateHz, mainsHz } = analysis;
  const blockLength = Math.round(BLOCK_SECONDS * sampleRateHz);
  const waveformOf = (kind: Additive, length: number): Float32Array =>
    variedWaveform(kind, { length, sampleRateHz }, mainsHz, random);
  const { rest } = referencePowersOf(training);
  const blocksACopy = Math.ceil(wanted / TRAINING_SNRS_DB.length / Math.floor(blockLength / analysis.length));
  return spliced(training.movement, rest.length).map((channel, c) => {
    if (channel.length < CLASSES.length * blockLength || !analysis.stateOf(channel.subarray(0, analysis.length))) {
      throw new InputError(
        'tosin',
        `channel ${c + 1} needs ${CLASSES.length * BLOCK_SECONDS} s of live movement signal to train on.`,
      );
    }
    return TRAINING_SNRS_DB.flatMap((snrDb) => {
      const copy = new Float32Array(blocksACopy * blockLength);
      for (let at = 0; at < copy.length; at += blockLength) {
        const start = random.below(channel.length - blockLength + 1);
        copy.set(channel.subarray(start, start + blockLength), at);
      }
      const schedule = contaminateInBlocks(
        copy,
        { blockLength, power: rest[c] * fromDecibels(-snrDb), waveformOf },
        random,
      );
      return windowsOfSchedule(schedule, analysis.length).flatMap(({ start, truth }) =>
        observationOf(schedule.spoiled.subarray(start, start + analysis.length), truth, analysis),
      );
    });
  });
}

function observationOf(window: Float32Array, truth: number, analysis: WindowAnalysis): Observation | [] {
  const before = analysis.stateOf(window);
  if (!before) return [];
  // The systems of these two actions read no feature after them.
  const after = CLASSES.map((action) =>
    action === 'clean' || action === 'white' ? before : (analysis.stateOf(analysis.apply(action, window)) ?? before),
  );
  return { truth, before, after };
}

/** One that goes on from `start` keeps its fuzzy systems and its scaling. */
function fitLearner(
  observations: readonly Observation[],
  options: TosinOptions,
  random: Random,
  start?: Learner,
): Learner {
  const systems =
    start?.systems ?? CLASSES.map((_, action) => fitFuzzySystem(action, observations, options.fuzzyInputs));
  const scaling = start?.scaling ?? scalingOf(observations.map(({ before }) => before));
  // Every action is a function of its window alone, so all rewards are known beforehand.
  const windows = observations.map(({ truth, before, after }) => ({
    truth,
    state: scale(before.slice(), scaling),
    rewards: systems.map((system, action) => {
      if (options.learner === 'label-reward') return action === truth ? REWARD : PENALTY;
      return rewardOf(system, scoreAction(system, action, before, after[action]));
    }),
  }));
  const learner = new ActorCritic(start, options, random);
  for (let episode = 0; episode < options.episodes && options.learner !== 'fuzzy-argmax'; episode++) {
    // A block's windows share a class, and a step on those alone would swing the policy to it.
    if (options.shuffle) random.shuffle(windows);
    windows.forEach(({ truth, state, rewards }, at) => {
      if (options.learner === 'supervised') learner.imitate(state, truth, (at + 1) % BATCH === 0);
      else learner.explore(state, (action) => rewards[action]);
    });
    learner.endEpisode();
  }
  return { ...learner.state, scaling, systems };
}

/** Each class needs a block of movement. */
export function requireEnoughMovement(
  { movement }: TrainingSeconds,
  acquisition: Acquisition,
  options: TosinOptions,
): void {
  new WindowAnalysis(acquisition);
  const needed = CLASSES.length * BLOCK_SECONDS;
  if (movement >= needed || FIXED_CHAINS[options.learner]) return;
  throw new InputError(
    'tosin',
    `it needs ${needed} s of movement to train on, and has ${movement.toFixed(1)} s. Record more.`,
  );
}

/** Fits new learners, or goes on from those of `start`. */
export function fitTosin(training: CleanSignal, options: TosinOptions, random: Random, start?: Learner[]): Learner[] {
  if (FIXED_CHAINS[options.learner]) return [];
  const sharers = options.pooled ? training.acquisition.channels.length : 1;
  const channels = observe(training, options.windowMs, TRAINING_WINDOWS / Math.sqrt(sharers), random);
  return (options.pooled ? [channels.flat()] : channels).map((observations, c) =>
    fitLearner(observations, options, random, start?.at(start.length === 1 ? 0 : c)),
  );
}
