import type {
  Adaptation,
  ChannelQuality,
  CuedGesture,
  Model as ModelEntry,
  Notice,
  Prediction,
} from '@sinew/contracts';
import type { Matrix } from '@sinew/core';
import type { Model } from '@sinew/pipeline';
import type { Workers } from '@sinew/platform';
import type { Signal } from '@sinew/signal';

/** What an extension may do to its stream, at any time. Each takes effect with the answer to the next frame. */
export interface StreamHost {
  /** For work that is too heavy for a frame's path. */
  readonly workers: Workers;
  /** Aborted when the stream ends, or goes on with another registered model. */
  readonly signal: AbortSignal;
  readonly entry: ModelEntry;
  /** Whether the model may adapt, as it is taken up. */
  readonly adapts: boolean;
  /** How this version had adapted before the stream broke. */
  readonly resumes?: Adaptation;
  /** What the device has learnt so far, perhaps with another model. */
  readonly adaptationState?: Uint8Array;
  /** A row for each of the predictions that are being observed. */
  readonly features?: Matrix;
  reportAdaptation(adaptation: Adaptation): void;
  keepAdaptation(state: Uint8Array): void;
  notify(notice: Notice): void;
  reportQuality(channels: ChannelQuality[]): void;
  /** Goes on with a variant of the registered model, without missing a window. */
  run(model: Model): void;
}

/** Something that a model does in a stream besides predicting. */
export interface StreamExtension {
  /** Sees each frame with its predictions, which it may amend. `followsGap` is set where samples were lost before it. */
  observe(chunk: Signal, predictions: Prediction[], followsGap: boolean): void;
  /** Turns adaptation on, or undoes it and turns it off. */
  adapt?(isOn: boolean): void;
  /** Goes on from a kept state, or from none if it is empty. */
  restore?(state: Uint8Array): void;
  /** Learns from the signal so far, without waiting for more. */
  review?(cued: readonly CuedGesture[]): Promise<void>;
}
