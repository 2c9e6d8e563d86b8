import type { Method, Random } from '@sinew/core';
import type { Section } from '@sinew/kernels';
import type { Acquisition, Signal } from '@sinew/signal';
import type { z } from 'zod';

/** What can be wrong with a channel. */
export type ChannelState = 'clean' | 'ecg' | 'motion' | 'mains' | 'white' | 'saturated' | 'dead';

export interface Verdict {
  readonly state: ChannelState;
  /** From 0 to 1. */
  readonly severity: number;
  /** Whether the channel is fit to decide on. */
  readonly used: boolean;
  /** Set where only its bands above a heartbeat and motion are. */
  readonly highBandsOnly?: boolean;
}

/** A verdict on each channel, which holds for windows that end from sample `end` until the next judgement. */
export interface Judgement {
  readonly end: number;
  readonly channels: readonly Verdict[];
}

/** What an experiment added to a channel at a sample. Only the oracle control is given it. */
export type Truth = (channel: number, sample: number) => ChannelState;

/** Stretches of a training part. Nothing of the test part is among them. */
export interface CleanSignal {
  readonly acquisition: Acquisition;
  readonly rest: readonly Signal[];
  readonly movement: readonly Signal[];
}

export type TrainingSeconds = Readonly<Record<'rest' | 'movement', number>>;

/** A treatment at work on one recording or stream. */
export interface Treater {
  /** Gives the next of the treated signal, which may lag behind what has been given, and the judgements on it. */
  process(chunk: Signal): { signal: Signal; judgements: Judgement[] };
  /** Of one that learns as it goes: a treater for the next recording, or for after a gap, which takes over all it has learned. */
  readonly carryOn?: () => Treater;
}

/** A step that learns from the training part's signal how to judge and clean each channel. Its state is plain data. */
export interface Treatment<Options extends z.ZodObject = z.ZodObject, State = unknown> extends Method {
  readonly options: Options;
  readonly state: z.ZodType<State>;
  /** Whether it may judge a channel unfit to decide on. */
  readonly leavesOut: boolean;
  /** The band that it calls clean. Signal passes this before `fit` or a treater sees it, and before an experiment spoils it. */
  band?(acquisition: Acquisition): Section[];
  /** Refuses a training part that `fit` would refuse, from its channels and its seconds of signal alone. */
  requireEnough?(seconds: TrainingSeconds, acquisition: Acquisition, options: z.output<Options>): void;
  fit(training: CleanSignal, options: z.output<Options>, random: Random): State;
  /** Goes on from a fitted state, which it must not change. */
  resume?(start: State, training: CleanSignal, options: z.output<Options>, random: Random): State;
  open(state: State, options: z.output<Options>, acquisition: Acquisition, truth?: Truth): Treater;
}

export function defineTreatment<Options extends z.ZodObject, State>(treatment: Treatment<Options, State>): Treatment {
  return treatment;
}
