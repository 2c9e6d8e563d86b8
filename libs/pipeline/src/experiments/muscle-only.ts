import { InputError, type MethodSpec } from '@sinew/core';
import { FrontEnd } from '../front-end/front-end.js';
import type { Acquisition, Recording } from '@sinew/signal';
import { findSuspects, screen, type Suspect } from '@sinew/signal/screening';
import type { FrontEndSpec } from '../model/spec.js';
import type { Experiment } from './experiment.js';
import { candidatesOf } from './search-space.js';

type Accused = Pick<Suspect, 'channel' | 'path' | 'message' | 'isRefused' | 'isCuredByHighpass'>;
type Located = { readonly path: string; readonly acquisition: Acquisition };

const MAX_NAMED = 5;
/** A slower high-pass filter takes longer than a window to remove a level. */
const MIN_CUTOFF_HZ = 1;

export function suspectsIn(recordings: readonly Recording[]): Suspect[] {
  return findSuspects(recordings.map((recording) => ({ ...recording, screening: screen(recording) })));
}

/** Refuses an experiment in which a clock, a counter, a class, a trigger or a telling level would reach the model. */
export function requireMuscleInputs(
  experiment: Experiment,
  suspects: readonly Accused[],
  recordings: readonly Located[],
): void {
  const { search, seed } = experiment;
  const inputs = suspects.filter((suspect) => {
    const acquisition = suspect.isRefused && recordings.find(({ path }) => path === suspect.path)?.acquisition;
    if (!acquisition) return false;
    const pipelines = search ? candidatesOf(experiment, search, seed).map(({ pipeline }) => pipeline) : [experiment];
    return pipelines.some((pipeline) => reachesModel(suspect, pipeline, acquisition));
  });
  if (inputs.length === 0) return;
  const more = inputs.length > MAX_NAMED ? [`${inputs.length - MAX_NAMED} more channels are in doubt too.`] : [];
  const lines = [...inputs.slice(0, MAX_NAMED).map(({ message }) => message), ...more];
  throw new InputError(
    inputs[0].path,
    `a model could score well here without reading any muscle.\n${lines.join('\n')}`,
  );
}

function reachesModel({ channel, isCuredByHighpass }: Accused, spec: FrontEndSpec, acquisition: Acquisition): boolean {
  const place = acquisition.channels.findIndex(({ name }) => name === channel);
  const { kind } = acquisition.channels[place];
  if (isCuredByHighpass && spec.filters.some((filter) => (filter.kind ?? kind) === kind && removesLevel(filter)))
    return false;
  return new FrontEnd(spec, acquisition).columns.some(({ channels }) => channels.includes(place));
}

function removesLevel({ type, cutoffHz, lowHz }: MethodSpec): boolean {
  return Number(type === 'highpass' ? cutoffHz : type === 'bandpass' ? lowHz : 0) >= MIN_CUTOFF_HZ;
}
