import { InputError } from '@sinew/core';
import { SectionFilter } from '@sinew/kernels';
import type { Acquisition } from '@sinew/signal';
import { z } from 'zod';
import { Network, softmax } from '../network.js';
import { scale } from '../scaling.js';
import {
  type ChannelState,
  defineTreatment,
  type Judgement,
  type Treater,
  type Treatment,
  type Truth,
  type Verdict,
} from '../treatment.js';
import { planGuard } from './bands.js';
import { fitGuard, type GuardState, guardStateSchema, requireEnoughSignal } from './fit-guard.js';
import { evidenceLength, History } from './history.js';
import { HopMeter } from './hop-meter.js';

export const guard: Treatment = defineTreatment({
  name: 'guard',
  summary: 'Names what is wrong with each channel, filters out mains and motion, and leaves out a channel past saving.',
  version: 1,
  options: z.object({}),
  state: guardStateSchema,
  leavesOut: true,
  requireEnough: ({ rest, movement }) => requireEnoughSignal(rest + movement),
  fit: (training, _, random) => fitGuard(training, random),
  open: (state, _, acquisition, truth) => openGuard(state, acquisition, truth),
});

/** These leave the upper bands as they were. */
const isSlow = (state: ChannelState): boolean => state === 'ecg' || state === 'motion';

/** The oracle takes every fault for a bad one. Only mains do the filters take out wholly. */
function verdictOn(state: ChannelState): Verdict {
  const isMended = state === 'clean' || state === 'mains';
  return { state, severity: Number(!isMended), used: isMended || isSlow(state), highBandsOnly: isSlow(state) };
}

function openGuard(state: GuardState, acquisition: Acquisition, truth?: Truth): Treater {
  const plan = planGuard(acquisition);
  const kinds = plan.states.length;
  const evidence = new Float32Array(evidenceLength(plan));
  const { inputs, outputs } = state.network;
  if (inputs !== evidence.length || outputs !== kinds + 1 || state.levels.length !== acquisition.channels.length) {
    throw new InputError('guard', 'its saved state does not fit these channels.');
  }
  const [meter, remedy, network] = [new HopMeter(plan), new SectionFilter(plan.remedy), new Network(state.network)];
  const histories = state.levels.map((levels) => new History(plan, levels));
  let end = 0;
  let verdicts: Verdict[] = [];

  const judge = (history: History, channel: number): Verdict => {
    if (truth) return verdictOn(truth(channel, end - 1));
    const output = network.forward(scale(history.describe(evidence), state.scaling));
    const severity = 1 / (1 + Math.exp(-output[kinds]));
    const named = plan.states[softmax(output, kinds)];
    if (!isSlow(named)) return { state: named, severity, used: severity < 0.5 };
    // Between two beats or knocks the channel looks fit, but the next would be in a window before it was noticed.
    return {
      state: named,
      severity,
      used: true,
      highBandsOnly: severity >= 0.5 || verdicts.at(channel)?.highBandsOnly,
    };
  };
  return {
    process(chunk) {
      const readings = meter.read(chunk);
      const judgements: Judgement[] = [];
      for (let hop = 0; hop * meter.width < readings[0].length; hop++) {
        histories.forEach((history, c) => history.add(readings[c], hop));
        end += plan.hop;
        verdicts = histories.map(judge);
        judgements.push({ end, channels: verdicts });
      }
      return { signal: remedy.process(chunk), judgements };
    },
  };
}
