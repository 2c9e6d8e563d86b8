// A treatment learns from the training part's signal, and contaminants are scaled by it. So the feature tables of such
// an experiment belong to one fold, and are made in it.
import {
  type CleanSignal,
  contaminate,
  referencePowersOf,
  sourcesOf,
  type Treater,
  treatments,
  type Truth,
} from '@sinew/quality';
import { GapBridge, type Recording, type Segment, type Signal, sliceSignal } from '@sinew/signal';
import type { Experiment } from './experiment.js';
import { type FeatureTable, tabulate } from '../front-end/feature-table.js';
import { bandFilterOf } from '../front-end/treatment.js';
import type { PlannedFold, SegmentUnit } from './plan.js';
import { fitTreatment, type TreatmentTraining } from './treatment-transfer.js';

/** Cued rest begins with the tail of a contraction, and may end in the start of the next. */
const REST_TRIM = 0.15;

const ALL_CLEAN: Truth = () => 'clean';

export interface SegmentedSignal extends Pick<Recording, 'path' | 'acquisition' | 'samples' | 'labels' | 'restLabel'> {
  readonly segments: readonly Segment[];
}

export interface FoldTables {
  readonly treatment?: unknown;
  tableOf(source: number, isTest: boolean): FeatureTable;
}

export function needsSignals({ treatment, contaminate: spoiling, transitions }: Experiment): boolean {
  return Boolean(treatment ?? spoiling ?? transitions);
}

/** `recordingOf`, kept to the band that the experiment's treatment calls clean. */
export function keptToBand(
  { treatment }: Experiment,
  recordingOf: (source: number) => SegmentedSignal,
): (source: number) => SegmentedSignal {
  const kept: SegmentedSignal[] = [];
  return (source) => {
    const recording = recordingOf(source);
    if (!treatment || !treatments.get(treatment.type).band) return recording;
    return (kept[source] ??= withSamples(recording, bandFilterOf(treatment, recording.acquisition)));
  };
}

/** Changes the samples as if they had no gaps, and leaves the gaps where they were. */
function withSamples(recording: SegmentedSignal, change: (signal: Signal) => Signal): SegmentedSignal {
  const { signal, gaps } = new GapBridge().process(recording.samples);
  const samples = change(signal);
  gaps.forEach((own, c) => own.forEach(({ start, end }) => samples[c].fill(NaN, start, end)));
  return { ...recording, samples };
}

/** The signal of some segments. Where none is rest, rest comes from the labels of their repetitions, unless `barred` has it. */
export function signalOf(
  units: readonly SegmentUnit[],
  barred: readonly SegmentUnit[],
  recordingOf: (source: number) => SegmentedSignal,
): CleanSignal {
  const [rest, movement]: Signal[][] = [[], []];
  for (const [source, own] of Map.groupBy(units, (unit) => unit.source)) {
    const { samples, segments, labels, restLabel } = recordingOf(source);
    const add = (pieces: Signal[], { start, end }: Segment, trim: number): void => {
      const cut = Math.floor(trim * (end - start));
      const piece = sliceSignal(samples, start + cut, end - cut);
      if (!piece.some((channel) => channel.includes(NaN))) pieces.push(piece);
    };
    for (const { segment, label } of own) if (label !== restLabel) add(movement, segments[segment], 0);
    const rests = own.filter(({ label }) => label === restLabel).map(({ segment }) => segments[segment]);
    const others = barred.filter((unit) => unit.source === source).map(({ segment }) => segments[segment]);
    const isSpare = ({ label, repetition, start, end }: Segment): boolean =>
      label === restLabel &&
      own.some((unit) => unit.repetition === repetition) &&
      !others.some((other) => other.start < end && start < other.end);
    for (const stretch of rests.length > 0 ? rests : labels.filter(isSpare)) add(rest, stretch, REST_TRIM);
  }
  return { acquisition: recordingOf(units[0].source).acquisition, rest, movement };
}

export function treatmentTrainingOf(
  { treatmentTransfer }: Experiment,
  { train, test, others }: PlannedFold,
  recordingOf: (source: number) => SegmentedSignal,
): TreatmentTraining {
  const training = signalOf(train, test, recordingOf);
  if (!treatmentTransfer) return { training };
  const donors = [...Map.groupBy(others, ({ subject }) => subject).values()].map((own) =>
    signalOf(own, [], recordingOf),
  );
  return { training, donors, refit: treatmentTransfer.refit };
}

export function treatFold(
  experiment: Experiment,
  fold: PlannedFold,
  rawOf: (source: number) => SegmentedSignal,
): FoldTables {
  const { treatment: spec, contaminate: spoiling, seed } = experiment;
  const recordingOf = keptToBand(experiment, rawOf);
  const learnsFrom = treatmentTrainingOf(experiment, fold, recordingOf);
  const { acquisition } = learnsFrom.training;
  const treatment = spec ? fitTreatment(spec, learnsFrom, seed) : undefined;
  // From the signal as it was recorded, so that every treatment meets the same contaminants.
  const setting = spoiling && {
    sources: sourcesOf(spoiling, acquisition),
    powers: referencePowersOf(signalOf(fold.train, fold.test, rawOf)),
  };

  const open = (truth: Truth): Treater | undefined =>
    spec
      ? treatments.get(spec.type).open(treatment, spec, acquisition, spoiling?.oracle ? truth : undefined)
      : undefined;
  const make = (source: number, isSpoiled: boolean, treater?: Treater): FeatureTable => {
    let recording = recordingOf(source);
    let truth = ALL_CLEAN;
    if (isSpoiled && spoiling && setting) {
      recording = withSamples(recording, (clean) => {
        const spoiled = contaminate(clean, spoiling, { ...setting, seed: [seed, rawOf(source).path] });
        truth = spoiled.truth;
        return spoiled.signal;
      });
    }
    return tabulate(experiment, recording, recording.segments, treater ?? open(truth));
  };
  const clean: FeatureTable[] = [];
  const tested: FeatureTable[] = [];

  // A treatment that learns online meets the test recordings in their order, and keeps what it learns from one to the next.
  let learner = spoiling?.oracle ? undefined : open(ALL_CLEAN);
  const sources = [...new Set(fold.test.map(({ source }) => source))].sort((a, b) => a - b);
  for (let pass = 0; pass < (experiment.treatmentTransfer?.passes ?? 1); pass++) {
    for (const source of sources) {
      learner = learner?.carryOn?.();
      if (learner) tested[source] = make(source, true, learner);
    }
  }
  return {
    treatment,
    tableOf(source, isTest) {
      if (isTest && (spoiling ?? learner)) return (tested[source] ??= make(source, true));
      return (clean[source] ??= make(source, false));
    },
  };
}
