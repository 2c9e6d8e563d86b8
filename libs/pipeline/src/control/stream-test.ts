// Scores what a wearer would get: whole test recordings, streamed through the model and the steps of a device.
import type { MethodSpec } from '@sinew/core';
import { DEFAULT_BELIEF_SETTINGS } from '@sinew/devices';
import { type CommandTally, mergeTallies, tallyCommands } from '@sinew/evaluation';
import type { LazyRecording } from '@sinew/segmenters';
import { fastestRateOf, lengthOf, type RecordingInfo, type Signal, sliceSignal, toSamples } from '@sinew/signal';
import type { Experiment } from '../experiments/experiment.js';
import type { PlannedFold } from '../experiments/plan.js';
import { FrontEnd } from '../front-end/front-end.js';
import type { ModelData } from '../model/model-file.js';
import type { Model } from '../model/model.js';
import type { Prediction } from '../model/prediction.js';
import { stepThatLooksAhead } from '../model/spec.js';
import { commandsOf, decoderOf } from './commands.js';

/** The points of the trade between delay and wrong commands, as multiples of the decoder's power, the quickest first. */
export const PACES = [4, 2.8, 2, 1.4, 1, 0.7, 0.5, 0.35, 0.25];
/** A recording is streamed in chunks of this many samples, so that its filtered copies never exist whole. */
const CHUNK_SAMPLES = 16_384;

/** One subject's test recordings in one fold. */
export interface StreamedCommands {
  readonly subject: string;
  /** Of a device with no action settings of its own. */
  readonly tally: CommandTally;
  /** One for each of `PACES`. */
  readonly points: readonly CommandTally[];
  /** The windows of movements that the model never learnt, and how many of them gave rest. */
  readonly unlearnt: { readonly windows: number; readonly atRest: number };
}

export interface StreamSources {
  /** Gives a recording for stream measures. Without it, a fold takes none. */
  readonly wholeRecordingOf?: (source: number) => LazyRecording;
}

/** Empty unless the test part is whole recordings, in one of which the label changes. */
export async function testStreams(
  experiment: Experiment,
  fold: PlannedFold,
  modelOf: (source: number) => Model,
  { wholeRecordingOf, segmentsIn }: StreamSources & { readonly segmentsIn: (source: number) => number },
): Promise<StreamedCommands[]> {
  const isScoredOnTest = !fold.windows && (experiment.split.score ?? 'test') === 'test';
  if (!wholeRecordingOf || !isScoredOnTest || experiment.contaminate) return [];
  const tested = [...Map.groupBy(fold.test, ({ source }) => source)];
  const canStream = ({ data }: Model): boolean => data.labels.length > 0 && !stepThatLooksAhead(data.pipeline);
  if (!tested.every(([source]) => canStream(modelOf(source)))) return [];
  if (tested.some(([source, units]) => units.length < segmentsIn(source))) return [];
  const recordings = tested.map(([source, [{ subject }]]) => ({
    source,
    subject,
    recording: wholeRecordingOf(source),
  }));
  if (!recordings.some(({ recording: { labels } }) => labels.some(({ label }) => label !== labels[0].label))) return [];

  const streamed: StreamedCommands[] = [];
  for (const { source, subject, recording } of recordings) {
    const model = modelOf(source);
    const predictions = predictInChunks(model, await recording.loadSamples());
    streamed.push({ subject, ...scoreRecording(model.data, recording, predictions) });
  }
  return mergeBySubject(streamed).filter(({ tally }) => tally.windows > 0);
}

export function mergeBySubject(streamed: readonly StreamedCommands[]): StreamedCommands[] {
  return [...Map.groupBy(streamed, ({ subject }) => subject)].map(([subject, own]) => ({
    subject,
    tally: mergeTallies(own.map(({ tally }) => tally)),
    points: PACES.map((_, at) => mergeTallies(own.map(({ points }) => points[at]))),
    unlearnt: {
      windows: own.reduce((sum, { unlearnt }) => sum + unlearnt.windows, 0),
      atRest: own.reduce((sum, { unlearnt }) => sum + unlearnt.atRest, 0),
    },
  }));
}

/** A decoder's steps at each of `PACES`. A model with no decoder is given the default one. */
export function pacedStepsOf(data: Pick<ModelData, 'pipeline'>): MethodSpec[] {
  const decoder = decoderOf(data) ?? DEFAULT_BELIEF_SETTINGS;
  return PACES.map((pace) => {
    const power = pace === 1 ? decoder.power : Math.min(10, Number((pace * decoder.power).toPrecision(3)));
    return { type: 'bayes', ...decoder, power };
  });
}

/** The time from one window of a model to the next. */
export function stepMsOf({ pipeline, acquisition }: Pick<ModelData, 'pipeline' | 'acquisition'>): number {
  const { window, sampleRateHz } = new FrontEnd(pipeline, acquisition);
  return (1000 * (window?.step ?? 0)) / sampleRateHz;
}

/** The label at the last sample of each window, given the windows' ends in order. */
export function labelsAt(
  { labels, acquisition }: Pick<RecordingInfo, 'labels' | 'acquisition'>,
  endsMs: Iterable<number>,
): (string | undefined)[] {
  const rateHz = fastestRateOf(acquisition);
  let next = 0;
  return Array.from(endsMs, (endMs) => {
    const last = toSamples(endMs, rateHz) - 1;
    while (next < labels.length && labels[next].end <= last) next++;
    return next < labels.length && labels[next].start <= last ? labels[next].label : undefined;
  });
}

function scoreRecording(
  data: ModelData,
  recording: RecordingInfo,
  predictions: readonly Prediction[],
): Omit<StreamedCommands, 'subject'> {
  const labels = labelsAt(
    recording,
    predictions.map(({ endMs }) => endMs),
  );
  const isUnlearnt = (label?: string): boolean =>
    label !== undefined && label !== data.restLabel && !data.labels.includes(label);
  const truths = labels.map((label) =>
    label !== undefined && (label === data.restLabel || isUnlearnt(label)) ? '' : label,
  );
  const stepMs = stepMsOf(data);
  const commands = commandsOf(data, predictions);
  const duringUnlearnt = commands.filter((_, at) => isUnlearnt(labels[at]));
  return {
    tally: tallyCommands({ truths, commands, stepMs }),
    points: pacedStepsOf(data).map((step) =>
      tallyCommands({ truths, commands: commandsOf(data, predictions, [step]), stepMs }),
    ),
    unlearnt: { windows: duringUnlearnt.length, atRest: duringUnlearnt.filter((command) => !command).length },
  };
}

function predictInChunks(model: Model, samples: Signal): Prediction[] {
  if (samples.some(({ length }) => length !== samples[0].length)) return model.predict(samples);
  const runner = model.openStream();
  const length = lengthOf(samples);
  return Array.from({ length: Math.ceil(length / CHUNK_SAMPLES) }, (_, chunk) =>
    runner.push(sliceSignal(samples, chunk * CHUNK_SAMPLES, Math.min(length, (chunk + 1) * CHUNK_SAMPLES))),
  ).flat();
}
