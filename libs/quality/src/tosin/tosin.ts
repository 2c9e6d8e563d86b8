import { InputError, withDefaults } from '@sinew/core';
import { type Acquisition, joinSignals, lengthOf, type Signal } from '@sinew/signal';
import { CLASSES } from '../contamination/schedule.js';
import {
  defineTreatment,
  type Judgement,
  type Treater,
  type Treatment,
  type Truth,
  type Verdict,
} from '../treatment.js';
import { ChannelAgent } from './channel-agent.js';
import {
  fitTosin,
  FIXED_CHAINS,
  type Learner,
  requireEnoughMovement,
  type TosinOptions,
  tosinOptions,
  tosinStateSchema,
} from './fit-tosin.js';
import { type Action, WindowAnalysis } from './window-analysis.js';

export const tosin: Treatment = defineTreatment({
  name: 'tosin',
  summary: 'An actor-critic with a fuzzy reward picks a filter for each short window of each channel (Tosin, 2023).',
  version: 1,
  options: tosinOptions,
  state: tosinStateSchema,
  leavesOut: false,
  band(acquisition) {
    const { highpass, lowpass } = new WindowAnalysis(acquisition);
    return [...highpass, ...lowpass];
  },
  requireEnough: requireEnoughMovement,
  fit: fitTosin,
  resume: (start, training, options, random) => fitTosin(training, options, random, start),
  open: openTosin,
});

/** The study's own algorithm, which takes no action but its likeliest and sees each block's windows one after another. */
const THESIS = {
  learningRate: 0.05,
  discount: 0.99,
  entropy: 0,
  exploration: 'greedy',
  updates: 'sliding',
  shuffle: false,
  fuzzyInputs: 'reciprocal',
};

export const tosinThesis: Treatment = {
  ...tosin,
  name: 'tosin-thesis',
  summary: '`tosin` with the learning algorithm and the constants that the thesis gives.',
  options: withDefaults(tosinOptions, THESIS),
};

type Treat = (window: Float32Array, start: number) => { samples: Float32Array; verdict: Verdict };

function openTosin(learners: Learner[], options: TosinOptions, acquisition: Acquisition, truth?: Truth): Treater {
  const analysis = new WindowAnalysis(acquisition, options.windowMs);
  const { length } = analysis;
  const chained = (window: Float32Array, actions: readonly Action[]): Float32Array =>
    actions.reduce((samples, action) => analysis.apply(action, samples), window);
  const channels = acquisition.channels.map((_, c): Treat => {
    const [chain, learner] = [FIXED_CHAINS[options.learner], learners.at(options.pooled ? 0 : c)];
    if (truth) {
      return (window, start) => {
        const state = truth(c, start + (length >> 1));
        const verdict = { state, severity: Number(state !== 'clean'), used: true };
        return {
          samples: chained(
            window,
            CLASSES.filter((action) => action === state),
          ),
          verdict,
        };
      };
    }
    if (chain)
      return (window) => ({ samples: chained(window, chain), verdict: { state: 'clean', severity: 0, used: true } });
    if (!learner) throw new InputError('tosin', 'its saved state does not fit these channels.');
    const agent = new ChannelAgent(learner, options, analysis);
    return (window) => agent.treat(window);
  });
  return treaterOf(channels, length, options.online);
}

function treaterOf(channels: readonly Treat[], length: number, isLearning: boolean): Treater {
  let pending: Signal[] = [];
  let end = 0;
  return {
    carryOn: isLearning ? () => treaterOf(channels, length, isLearning) : undefined,
    process(chunk) {
      const signal = joinSignals([...pending, chunk], channels.length);
      const whole = lengthOf(signal) - (lengthOf(signal) % length);
      const judgements: Judgement[] = [];
      for (let start = 0; start < whole; start += length) {
        const verdicts = channels.map((treat, c) => {
          const { samples, verdict } = treat(signal[c].subarray(start, start + length), end);
          signal[c].set(samples, start);
          return verdict;
        });
        judgements.push({ end: (end += length), channels: verdicts });
      }
      pending = [signal.map((channel) => channel.slice(whole))];
      return { signal: signal.map((channel) => channel.subarray(0, whole)), judgements };
    },
  };
}
