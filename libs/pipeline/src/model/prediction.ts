import type { Verdict } from '@sinew/quality';

export interface Prediction {
  /** From the first sample of the recording or stream. */
  readonly startMs: number;
  readonly endMs: number;
  /** Empty under regression, where `confidence` is 1 and there are no probabilities. */
  readonly label: string;
  /** The probability of `label`. */
  readonly confidence: number;
  /** In the order of the model's labels. */
  readonly probabilities: Float32Array;
  /** Under regression: in the order of the model's targets. */
  readonly values?: Float32Array;
  /** Under a treatment: its verdict on each channel. */
  readonly channels?: readonly Verdict[];
}
