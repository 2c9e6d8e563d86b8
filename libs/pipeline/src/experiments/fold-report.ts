import { decodeContainer, encodeContainer, type MethodSpec } from '@sinew/core';
import type { Confusion, Trial } from '@sinew/evaluation';
import type { Finding } from '../adaptation/finding.js';
import type { StepFinding } from '../adaptation/walk.js';
import type { StreamedCommands } from '../control/stream-test.js';
import type { Settings } from './settings.js';

const FORMAT = { kind: 'fold report', version: 1 };

/** A model's answers to one segment, and when each window was. Another task's answers replace `labels` and `probabilities`. */
export interface TestedSegment extends Trial {
  readonly source: number;
  readonly startsMs: Float64Array;
  readonly endsMs: Float64Array;
  /** Under `split.forward`: its value of `by`. */
  readonly step?: string;
  /** Where the model adapted: how many of the windows it would have named rightly as it was trained. */
  readonly rightBeforeAdapting?: number;
}

/** The features of a training part, the best first. */
export interface FeatureView {
  /** The transform that ranked them, or the task's own score where none does. */
  readonly method: string;
  readonly ranking: readonly { readonly name: string; readonly score: number }[];
  /** Some training windows, each with its values of the first few features. */
  readonly sample: readonly { readonly label: string; readonly values: readonly number[] }[];
}

export interface Tuning {
  /** The best first. `score` is from the inner folds. */
  readonly trials: readonly { readonly settings: Settings; readonly score: number }[];
}

/** All that a fold found, besides its model. */
export interface FoldReport {
  readonly name: string;
  readonly subject?: string;
  readonly restLabel?: string;
  readonly tested: readonly TestedSegment[];
  readonly tuning?: Tuning;
  /** From solvers that did not converge. */
  readonly warnings?: readonly string[];
  /** What the unlabelled part showed, where the pipeline adapts. Reports of release 0.1.0 have `adaptation` instead. */
  readonly findings?: readonly StepFinding[];
  readonly adaptation?: Finding;
  /** Where the test part is whole recordings: what a device would have been sent. */
  readonly streamed?: readonly StreamedCommands[];
  /** Of a fold whose model is kept: the steps that make its decoder quicker or steadier. */
  readonly pacedSteps?: readonly MethodSpec[];
  /** Of a fold whose model is kept. */
  readonly features?: FeatureView;
  readonly featureCounts: readonly {
    readonly count: number;
    readonly subject: string;
    readonly confusion: Confusion;
  }[];
}

export function encodeFoldReport(report: FoldReport): Uint8Array {
  return encodeContainer(FORMAT, report);
}

export function decodeFoldReport(bytes: Uint8Array, place: string): FoldReport {
  return decodeContainer(FORMAT, bytes, place).content as FoldReport;
}
