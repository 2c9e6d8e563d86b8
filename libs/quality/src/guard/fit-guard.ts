import { arraySchema, InputError, type Random } from '@sinew/core';
import { median } from '@sinew/core/statistics';
import { SectionFilter } from '@sinew/kernels';
import { joinSignals, lengthOf, type Signal, sliceSignal } from '@sinew/signal';
import { z } from 'zod';
import { Network, networkSchema, softmax } from '../network.js';
import { referencePowersOf, spliced } from '../reference.js';
import { fromDecibels } from '../samples.js';
import { scale, scalingOf, scalingSchema } from '../scaling.js';
import type { CleanSignal } from '../treatment.js';
import { type GuardPlan, planGuard } from './bands.js';
import { evidenceLength, History } from './history.js';
import { EXTRAS, HopMeter } from './hop-meter.js';
import { rehearse } from './rehearsal.js';

export const guardStateSchema = z.object({
  /** For each channel, its usual power in each band. */
  levels: z.array(arraySchema('Float64Array')),
  scaling: scalingSchema,
  /** Its outputs are a score for each state, and last the log-odds that the channel is past saving. */
  network: networkSchema,
});

export type GuardState = z.output<typeof guardStateSchema>;

/** Channel-seconds of rehearsal, and the longest stretch between two changes of gain. */
const [REHEARSED_SECONDS, ROUND_SECONDS] = [4000, 30];
/** An electrode's gain differs by about this much from one day to the next, which is no fault. */
const GAIN_SPREAD_DB = 3;
const [HOPS_AN_EXAMPLE, HIDDEN, BATCH, STEPS, RATE] = [3, 32, 32, 6000, 0.01];
/** A channel is past saving when, after the remedy, any band's noise over these hops is this share of its signal. */
const [DAMAGE_HOPS, MAX_DAMAGE] = [10, 0.5];

interface Example {
  readonly evidence: Float32Array;
  readonly state: number;
  readonly isSpoiled: boolean;
}

export function fitGuard(training: CleanSignal, random: Random): GuardState {
  const plan = planGuard(training.acquisition);
  const channels = training.acquisition.channels.length;
  const pieces = random.shuffle([...training.rest, ...training.movement]);
  const clean = training.acquisition.signal === 'raw' ? spliced(pieces, channels) : joinSignals(pieces, channels);
  requireEnoughSignal(lengthOf(clean) / plan.sampleRateHz);

  const levels = new HopMeter(plan).read(clean).map((readings) => levelsOf(readings, plan));
  const restPowers = referencePowersOf(training).rest;
  const examples: Example[] = [];
  const length = Math.min(lengthOf(clean), Math.round(ROUND_SECONDS * plan.sampleRateHz));
  for (let done = 0; done < REHEARSED_SECONDS; done += (channels * length) / plan.sampleRateHz) {
    const start = random.below(lengthOf(clean) - length + 1);
    const round = sliceSignal(clean, start, start + length).map((channel) => {
      const gain = Math.sqrt(fromDecibels(GAIN_SPREAD_DB * random.normal()));
      return channel.map((value) => gain * value);
    });
    for (const example of examplesOf(round, restPowers, levels, plan, random)) examples.push(example);
  }
  const scaling = scalingOf(examples.map(({ evidence }) => evidence));
  for (const { evidence } of examples) scale(evidence, scaling);
  return { levels, scaling, network: train(examples, plan, random).state };
}

function levelsOf(readings: Float64Array, { bands }: GuardPlan): Float64Array {
  const width = bands.length + EXTRAS;
  return Float64Array.from(bands, (_, b) => median(readings.filter((_, at) => at % width === b)) || 1e-30);
}

function* examplesOf(
  clean: Signal,
  restPowers: readonly number[],
  levels: Float64Array[],
  plan: GuardPlan,
  random: Random,
): Generator<Example> {
  const rehearsals = clean.map((channel, c) => rehearse(channel, restPowers[c], plan, random));
  const readings = new HopMeter(plan).read(rehearsals.map(({ spoiled }) => spoiled));
  const muscle = { ...plan, bands: plan.bands.slice(plan.firstMuscleBand), mainsBand: 0 };
  const mended = (signal: Signal): Float64Array[] =>
    new HopMeter(muscle).read(new SectionFilter(plan.remedy).process(signal));
  const [wanted, unwanted] = [
    mended(clean),
    mended(rehearsals.map(({ spoiled }, c) => spoiled.map((value, i) => value - clean[c][i]))),
  ];

  for (const [c, { states }] of rehearsals.entries()) {
    const history = new History(plan, levels[c]);
    for (let hop = 0; hop < states.length; hop++) {
      history.add(readings[c], hop);
      if (hop % HOPS_AN_EXAMPLE !== 0) continue;
      const isSpoiled = damageAt(hop, wanted[c], unwanted[c], muscle.bands.length) > MAX_DAMAGE;
      yield { evidence: history.describe(new Float32Array(evidenceLength(plan))), state: states[hop], isSpoiled };
    }
  }
}

/** The worst band's noise over its signal. The top band is left out where there are others, as muscle hardly reaches it. */
function damageAt(hop: number, wanted: Float64Array, unwanted: Float64Array, bands: number): number {
  let worst = 0;
  for (let b = 0; b < Math.max(1, bands - 1); b++) {
    let [signal, noise] = [1e-30, 0];
    for (let past = Math.max(0, hop + 1 - DAMAGE_HOPS); past <= hop; past++) {
      signal += wanted[past * (bands + EXTRAS) + b];
      noise += unwanted[past * (bands + EXTRAS) + b];
    }
    worst = Math.max(worst, noise / signal);
  }
  return worst;
}

/** Cross-entropy on both heads, at a rate that falls to nothing. */
function train(examples: readonly Example[], plan: GuardPlan, random: Random): Network {
  const kinds = plan.states.length;
  const network = Network.create(evidenceLength(plan), HIDDEN, kinds + 1, random);
  const direction = new Float64Array(kinds + 1);
  for (let step = 0; step < STEPS; step++) {
    for (let drawn = 0; drawn < BATCH; drawn++) {
      const { evidence, state, isSpoiled } = examples[random.below(examples.length)];
      const output = network.forward(evidence);
      softmax(output, kinds);
      for (let k = 0; k < kinds; k++) direction[k] = Number(k === state) - output[k];
      direction[kinds] = Number(isSpoiled) - 1 / (1 + Math.exp(-output[kinds]));
      network.push(evidence, direction);
    }
    network.step(RATE * (1 - step / STEPS));
  }
  return network;
}

export function requireEnoughSignal(seconds: number): void {
  if (seconds < 5) throw new InputError('guard', `it needs 5 s of training signal, and has ${seconds.toFixed(1)} s.`);
}
