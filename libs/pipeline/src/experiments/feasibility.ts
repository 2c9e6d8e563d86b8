import { InputError } from '@sinew/core';
import { treatments } from '@sinew/quality';
import { fastestRateOf, type RecordingInfo, type Segment, toMilliseconds } from '@sinew/signal';
import { FrontEnd } from '../front-end/front-end.js';
import type { Experiment } from './experiment.js';
import { planExperiment } from './plan.js';

type Outline = Omit<RecordingInfo, 'labels'> & { readonly segments: readonly Segment[] };

/** Refuses what can be seen to fail without a sample: steps that do not suit the channels, and too little signal for them. */
export function requireFeasible(experiment: Experiment, recordings: readonly Outline[]): void {
  const { treatment, window } = experiment;
  for (const { train } of planExperiment(experiment, recordings)) {
    const { acquisition, restLabel } = recordings[train[0].source];
    new FrontEnd(experiment, acquisition);
    const parts = train.map(({ source, segment, label }) => {
      const { start, end } = recordings[source].segments[segment];
      return { isRest: label === restLabel, lengthMs: toMilliseconds(end - start, fastestRateOf(acquisition)) };
    });
    const longestMs = Math.max(...parts.filter(({ isRest }) => !isRest).map(({ lengthMs }) => lengthMs));
    if (window !== 'segment' && window.lengthMs > longestMs) {
      const problem = `its ${window.lengthMs} ms are more than the ${Math.round(longestMs)} ms of a movement that is trained on.`;
      throw new InputError('window', `${problem} Shorten it, or hold the movements for longer.`);
    }
    const secondsOf = (isRest: boolean): number =>
      parts.reduce((sum, part) => sum + (part.isRest === isRest ? part.lengthMs / 1000 : 0), 0);
    if (!treatment) continue;
    const seconds = { rest: secondsOf(true), movement: secondsOf(false) };
    treatments.get(treatment.type).requireEnough?.(seconds, acquisition, treatment);
  }
}
