// A stream does not stop at the edge of a segment, so a model for control also trains on the windows that span two.
import { sliceRows } from '@sinew/core';
import { segmenters } from '@sinew/segmenters';
import { fastestRateOf, lengthOf, type Segment, toSamples } from '@sinew/signal';
import type { Experiment } from '../experiments/experiment.js';
import type { SegmentUnit } from '../experiments/plan.js';
import type { SegmentedSignal } from '../experiments/treated-fold.js';
import type { Example } from '../fitting/training-set.js';
import { tabulate } from '../front-end/feature-table.js';
import { loadTreatment } from '../front-end/treatment.js';
import { labelsAt } from './stream-test.js';

/** Hardly anyone takes longer to answer a cue. */
const LONGEST_REACTION_SECONDS = 1;
/** Undoing a trim may miss by this many samples. */
const ROUNDING = 2;

/** The windows whose last sample is in one segment. */
export interface StreamExample extends Example, SegmentUnit {
  readonly endsMs: Float64Array;
  /** The label at each window's last sample, before any onset was moved. */
  readonly truths: readonly (string | undefined)[];
}

/** No window reaches into a segment that is not among `units`. `treatment` is what the fold's treatment learnt. */
export async function examplesWithTransitions(
  experiment: Experiment,
  units: readonly SegmentUnit[],
  recordingOf: (source: number) => SegmentedSignal,
  treatment: unknown,
): Promise<StreamExample[]> {
  const { window, transitions } = experiment;
  const examples: StreamExample[] = [];
  for (const [source, some] of Map.groupBy(units, (unit) => unit.source)) {
    const recording = recordingOf(source);
    const { acquisition, path } = recording;
    const own = some.toSorted((a, b) => a.segment - b.segment);
    const whole = untrimmed(recording, Number(experiment.segments.trimFraction ?? 0));
    const cued = own.map(({ segment }) => whole[segment]);
    const rateHz = fastestRateOf(acquisition);
    const segments = transitions ? await withMovedOnsets(cued, recording, transitions) : cued;
    const overlap = window === 'segment' ? 0 : toSamples(window.lengthMs - window.stepMs, rateHz);
    const stretches = segments.map(({ start, end }, i) => {
      const before = i > 0 && segments[i - 1].end === start ? segments[i - 1].start : start;
      return { start: Math.max(before, start - Math.max(0, overlap)), end };
    });
    const treater = experiment.treatment && loadTreatment(experiment.treatment, treatment, acquisition, path)();
    const table = tabulate(experiment, recording, stretches, treater ?? undefined);
    const truths = labelsAt({ labels: cued, acquisition }, table.endsMs);
    own.forEach((unit, i) => {
      const first = table.firstRows[i];
      const last = table.firstRows[i + 1];
      const features = sliceRows(table.values, first, last);
      examples.push({
        ...unit,
        features,
        endsMs: table.endsMs.subarray(first, last),
        truths: truths.slice(first, last),
      });
    });
  }
  return examples;
}

/** The segments as they were before `trimFraction` was cut from each end. */
function untrimmed({ segments, samples }: SegmentedSignal, trimFraction: number): readonly Segment[] {
  if (trimFraction === 0) return segments;
  let previousEnd = 0;
  return segments.map((segment, i) => {
    const cut = Math.round((trimFraction * (segment.end - segment.start)) / (1 - 2 * trimFraction));
    const start = segment.start - cut <= previousEnd + ROUNDING ? previousEnd : segment.start - cut;
    previousEnd = Math.min(segment.end + cut, segments.at(i + 1)?.start ?? lengthOf(samples));
    return { ...segment, start, end: previousEnd };
  });
}

/**
 * Moves the start of each movement that follows rest. `realign` gives the rest the time until the muscles answer the cue.
 * `leadMs` then teaches the model to foresee the movement, which wins back the time that a decoder takes to be sure. Offsets
 * stay where they are, so that the model learns to let go as soon as a muscle relaxes.
 */
async function withMovedOnsets(
  segments: readonly Segment[],
  recording: SegmentedSignal,
  { realign, leadMs }: NonNullable<Experiment['transitions']>,
): Promise<readonly Segment[]> {
  const { acquisition, restLabel, samples } = recording;
  const followsRest = (i: number): boolean =>
    i > 0 &&
    i < segments.length &&
    segments[i].label !== restLabel &&
    segments[i - 1].label === restLabel &&
    segments[i - 1].end === segments[i].start;
  if (!segments.some((_, i) => followsRest(i))) return segments;
  const method = segmenters.schema.parse({ from: 'realign', reachSeconds: LONGEST_REACTION_SECONDS });
  const cued = {
    ...recording,
    subject: '',
    session: '',
    labels: segments,
    loadSamples: () => Promise.resolve(samples),
  };
  const found = realign ? await segmenters.get(method.from).find(cued, method) : [];
  const lead = toSamples(leadMs, fastestRateOf(acquisition));
  const middleOf = ({ start, end }: Segment): number => Math.floor((start + end) / 2);
  const onsetOf = (i: number): number => {
    const { start, end, label } = segments[i];
    const moved = found.find((movement) => movement.label === label && movement.start < end && movement.end > start);
    const onset = Math.max(start, moved?.start ?? start) - lead;
    // The rest and the movement each keep half of their length at least.
    return Math.min(Math.max(onset, middleOf(segments[i - 1])), middleOf(segments[i]));
  };
  return segments.map((segment, i) => ({
    ...segment,
    start: followsRest(i) ? onsetOf(i) : segment.start,
    end: followsRest(i + 1) ? onsetOf(i + 1) : segment.end,
  }));
}
