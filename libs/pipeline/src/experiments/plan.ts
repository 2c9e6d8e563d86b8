import { InputError } from '@sinew/core';
import { type Fold, planFolds, type Unit } from '@sinew/evaluation';
import { mismatchOf, type RecordingInfo, type Segment } from '@sinew/signal';
import { requireNewcomers } from '../adaptation/cohort.js';
import { estimatorSpecOf, taskOf } from '../tasks/registry.js';
import type { Experiment } from './experiment.js';
import { candidatesOf } from './search-space.js';
import { setDonorsAside } from './treatment-transfer.js';

/** Where a recording comes from, as far as that is known. */
export interface Origin {
  readonly site?: string;
  readonly dataset?: string;
  /** Of its file. */
  readonly sha256?: string;
}

type SegmentedRecording = Omit<RecordingInfo, 'labels'> & Origin & { readonly segments: readonly Segment[] };

/** A segment of a recording, which is `source` in the list that the folds were planned from. */
export interface SegmentUnit extends Unit {
  readonly source: number;
  readonly segment: number;
}

export interface PlannedFold extends Fold<SegmentUnit> {
  /** Other subjects' training segments, for a classifier that pre-trains on them; or those that a transferred treatment is fitted on. */
  readonly others: readonly SegmentUnit[];
}

/** The folds of an experiment. What one model cannot span, and a file in two parts, are refused before any work. */
export function planExperiment(experiment: Experiment, recordings: readonly SegmentedRecording[]): PlannedFold[] {
  const { split, seed, treatmentTransfer } = experiment;
  const units = unitsOf(recordings, split.sameSubjects);
  const transfer = treatmentTransfer ? setDonorsAside(treatmentTransfer, units) : undefined;
  const folds = planFolds(split, transfer?.rest ?? units, seed);
  const lenders = wantsOthers(experiment) ? folds : [];
  if (transfer && lenders.length > 0)
    throw new InputError(
      'treatmentTransfer',
      'the classifier also learns from other subjects. Let one of the two do so.',
    );
  return folds.map((own) => {
    const alike = lenders.filter(({ subject, round }) => subject !== own.subject && round === own.round);
    const fold = { ...own, others: transfer?.donorsOf(own) ?? alike.flatMap(({ train }) => train) };
    requireNoCopies(fold, recordings);
    if (experiment.adaptation?.base) requireNewcomers(fold);
    const [first, ...rest] = sourcesOf(fold).map((source) => recordings[source]);
    for (const { path, acquisition } of rest) {
      const mismatch = mismatchOf(acquisition, first.acquisition, first.path);
      if (mismatch) throw new InputError(path, `${mismatch}. One model cannot span both.`);
    }
    return fold;
  });
}

function wantsOthers(experiment: Experiment): boolean {
  const { search, seed } = experiment;
  const pipelines = search ? candidatesOf(experiment, search, seed).map(({ pipeline }) => pipeline) : [experiment];
  const { estimators } = taskOf(experiment);
  return pipelines.map(estimatorSpecOf).some((spec) => estimators.get(spec.type).wantsOthers?.(spec));
}

/** The recordings that a fold reads, a training one first. */
export function sourcesOf({ train, adapt, test, others }: PlannedFold): number[] {
  return [...new Set([...train, ...adapt, ...test, ...others].map(({ source }) => source))];
}

/** Among several data sets, a path or a subject that must stay apart from another set's begins with its set's name. */
function unitsOf(recordings: readonly SegmentedRecording[], sameSubjects?: boolean): SegmentUnit[] {
  const isSpanning = recordings.some(({ dataset }) => dataset !== recordings[0].dataset);
  return recordings.flatMap(({ path, subject, session, segments, site = '', dataset = '' }, source) =>
    segments.map(({ label, repetition }, segment) => ({
      recording: isSpanning ? `${dataset}/${path}` : path,
      subject: isSpanning && sameSubjects === false ? `${dataset}/${subject}` : subject,
      session,
      repetition,
      site,
      dataset,
      source,
      segment,
      label,
    })),
  );
}

/** Segments of one file may be in both parts. Two copies of a file may not. */
function requireNoCopies({ train, adapt, test, others }: PlannedFold, recordings: readonly Origin[]): void {
  const seen = Map.groupBy([...train, ...adapt, ...others], ({ source }) => recordings[source].sha256);
  seen.delete(undefined);
  for (const { source, recording } of test) {
    const copy = seen.get(recordings[source].sha256)?.find((unit) => unit.source !== source);
    if (copy) {
      const problem = `${recording} would test a model fitted on ${copy.recording}, and the two files are byte-identical.`;
      throw new InputError('split', `${problem} Remove one from the data set, or put both in one part.`);
    }
  }
}
