import type { Cue, Device, StartCalibrationRequest } from '@sinew/contracts';
import { check, InputError, nameSchema } from '@sinew/core';
import { type Experiment, requireFeasible, resolveRuns, stepThatLooksAhead, taskOf } from '@sinew/pipeline';
import { type Acquisition, fastestRateOf, type Segment, toSamples } from '@sinew/signal';
import { z } from 'zod';
import { type Axes, EFFORTS } from './moving-cues.js';

export const REST = 'rest';
/** A recording is held in memory until it is complete. */
const MAX_VALUES = 50_000_000;
/** The wearer waits for all of them. */
const MAX_RUNS = 10;
/** What a calibration for gestures trains, unless its experiment says otherwise. */
const CLASSIFYING = { preset: 'control', segments: { from: 'realign', rest: 'include', trimFraction: 0.1 } };

/** Labels go into a CSV column, and the subject into a file's name. */
const word = z
  .string()
  .regex(
    /^[\p{L}\p{N}](?:[\p{L}\p{N} _-]{0,48}[\p{L}\p{N}])?$/u,
    'must be up to 50 letters and digits, with spaces, "-" and "_" between them.',
  );
const milliseconds = z.int().min(250, 'must be at least 250.').max(60_000, 'must be at most 60000.');

const planSchema = z.object({
  gestures: z
    .array(word)
    .max(64)
    .refine((all) => new Set(all).size === all.length, 'names a gesture twice.')
    .refine((all) => !all.includes(REST), 'rest is cued between the gestures already. Leave it out.'),
  repetitions: z.int().min(2, 'must be at least 2, so that one can be left out to test on.').max(50),
  holdMs: milliseconds,
  restMs: milliseconds,
  name: nameSchema.refine((name) => !name.includes('@'), 'must not hold "@".'),
  subject: word,
});

export interface Plan {
  readonly name: string;
  readonly subject: string;
  readonly cues: readonly Cue[];
  /** Set where the cues move, and the model learns continuous targets. */
  readonly axes?: Axes;
  /** An experiment file's content. */
  readonly spec: Record<string, unknown>;
  /** For each of its runs, whether the model will need a whole attempt at once, and so cannot run in a stream. */
  readonly tryOutOnly: readonly boolean[];
  /** How much of each hold is trained on. */
  readonly segmentMs: number;
  readonly recordOnly: boolean;
}

/** Checks a request as far as it can be before the wearer is put to work. */
export function planOf(request: StartCalibrationRequest, device: Device, acquisition: Acquisition): Plan {
  const { gestures, repetitions, holdMs, restMs, name, subject } = check(
    planSchema,
    {
      gestures: request.gestures,
      repetitions: request.repetitions || 3,
      holdMs: request.holdMs || 3000,
      restMs: request.restMs || 3000,
      name: request.name || device.name,
      subject: request.subject || '1',
    },
    'calibration',
  );
  const asked = { split: { leaveOneOut: 'repetition' }, ...request.spec };
  const axes = axesOf(resolveRuns(asked, 'spec')[0].spec, gestures);
  // The recording holds each axis as the cue moved it, so the experiment reads those and does not make its own from labels.
  const { axes: _, ...withoutAxes }: Record<string, unknown> = asked;
  const spec = axes ? withoutAxes : { ...CLASSIFYING, ...asked };
  const runs = resolveRuns(spec, 'spec');
  if (runs.length > MAX_RUNS)
    throw new InputError('spec, sweep', `makes ${runs.length} runs, and a calibration trains at most ${MAX_RUNS}.`);

  const rest = (repetition: number): Omit<Cue, 'next'> => ({
    label: REST,
    durationMs: restMs,
    repetition,
    efforts: [],
  });
  const rounds = Array.from({ length: repetitions }, (_, round) =>
    gestures.flatMap((label) => [
      rest(round + 1),
      { label, durationMs: holdMs, repetition: round + 1, efforts: axes ? EFFORTS : [] },
    ]),
  );
  const cues = [...rounds.flat(), rest(repetitions)].map((cue, at, all) => ({
    ...cue,
    next: all.at(at + 1)?.label ?? '',
  }));
  const seconds = cues.reduce((sum, { durationMs }) => sum + durationMs / 1000, 0);
  if (seconds * acquisition.channels.length * fastestRateOf(acquisition) > MAX_VALUES)
    throw new InputError(
      'calibration',
      `${Math.round(seconds)} s of this device is too much. Cue fewer or shorter holds.`,
    );

  const { recordOnly = false } = request;
  for (const run of recordOnly ? [] : runs) {
    const recording = { path: 'calibration', subject, session: '', acquisition, restLabel: REST };
    const segments = segmentsOf(cues, run.spec, fastestRateOf(acquisition));
    try {
      requireFeasible(run.spec, [{ ...recording, segments }]);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      throw new InputError(
        'calibration',
        `${run.name} cannot be trained on this device and these cues. ${error.message}`,
      );
    }
  }
  const tryOutOnly = runs.map((run) => stepThatLooksAhead(run.spec) !== undefined);
  return {
    name: tryOutOnly.includes(true) ? nameApartFromStream(name, request, device) : name,
    subject,
    cues,
    axes,
    spec,
    tryOutOnly,
    recordOnly,
    segmentMs: Math.round(holdMs * (1 - 2 * trimOf(runs[0].spec))),
  };
}

/** The targets of an experiment that predicts continuous ones: its axes, or else one for each gesture. */
function axesOf(experiment: Experiment, gestures: readonly string[]): Axes | undefined {
  if (!taskOf(experiment).openTargets) return undefined;
  const axes = experiment.axes ?? Object.fromEntries(gestures.map((gesture) => [gesture, [gesture]]));
  for (const name of Object.keys(axes)) check(word, name, 'spec, axes');
  const moved = Object.values(axes).flat();
  const stray =
    moved.find((gesture) => !gestures.includes(gesture)) ?? gestures.find((gesture) => !moved.includes(gesture));
  if (stray) throw new InputError('spec, axes', `"${stray}" must be both among the gestures and on an axis.`);
  return axes;
}

/** A stream on a bare name follows its newest version, which must not become one that no stream can run. */
function nameApartFromStream(name: string, request: StartCalibrationRequest, device: Device): string {
  const apart = request.name ? name : check(nameSchema, `${name}-try-out`, 'calibration, name');
  if (device.model !== apart) return apart;
  throw new InputError(
    'calibration, name',
    `the device follows the newest version of "${apart}", and this model cannot run in a stream. Give another name.`,
  );
}

const trimOf = ({ segments }: Experiment): number => Number(segments.trimFraction ?? 0);

/** The segments that the experiment would find in a wearer who kept to the cues. */
function segmentsOf(cues: readonly Cue[], experiment: Experiment, sampleRateHz: number): Segment[] {
  let next = 0;
  const all = cues.map(({ label, repetition, durationMs }) => {
    const start = next;
    next += toSamples(durationMs, sampleRateHz);
    const cut = Math.floor(trimOf(experiment) * (next - start));
    return { label, repetition: String(repetition), start: start + cut, end: next - cut };
  });
  return all.filter(({ label }) => label !== REST || experiment.segments.rest === 'include');
}
