import type { Method } from '@sinew/core/browser';
import type { Acquisition, Signal } from '@sinew/signal/browser';
import type { z } from 'zod';
import type { BeliefSettings } from './belief-filter.js';

/** A prediction on its way to being a command. */
export interface Decision {
  /** Empty at rest. */
  readonly gesture: string;
  /** Why it is at rest, and else empty. */
  readonly reason: string;
  readonly confidence: number;
  /** From 0 to 1. */
  readonly speed: number;
}

export function resting(reason: string): Decision {
  return { gesture: '', reason, confidence: 1, speed: 1 };
}

/** What the steps may know of the model whose predictions they follow. */
export interface CommandingModel {
  readonly labels: readonly string[];
  readonly restLabel?: string;
  /** The settings of the decoder in its file, if it has one. */
  readonly decoder?: BeliefSettings;
}

/** A post-processor's state in one stream. */
export interface Decider {
  /** Given each chunk of signal before the decisions that it completes. */
  hear?(chunk: Signal): void;
  /** Called before a model's first prediction. */
  useModel?(model: CommandingModel): void;
  /** `probabilities` are the model's own, in the order of its labels. */
  decide(decision: Decision, probabilities?: ArrayLike<number>): Decision;
  /** Drops the decisions so far, which a break in the stream has made stale. */
  forget?(): void;
}

export interface PostProcessor<Options extends z.ZodObject = z.ZodObject> extends Method {
  readonly options: Options;
  open(options: z.output<Options>, acquisition: Acquisition): Decider;
}

export function definePostProcessor<Options extends z.ZodObject>(definition: PostProcessor<Options>): PostProcessor {
  return definition;
}
