import { InputError, type Matrix } from '@sinew/core';
import {
  type AdaptiveState,
  channelBefore,
  geometricMeanOf,
  inverseOf,
  loadAdapted,
  moverOf,
  Patterns,
  type Placement,
} from '@sinew/learning';
import type { Verdict } from '@sinew/quality';
import { FrontEnd } from '../front-end/front-end.js';
import type { ModelData } from '../model/model-file.js';

/** What a window is taken to last where it is a whole segment. */
const SEGMENT_MS = 1000;

type Verdicts = readonly (readonly Verdict[])[];
export type Estimate = (features: Matrix, verdicts?: Verdicts) => Matrix;

/** How adaptation reads a model's windows. */
export function patternsOf(
  data: Pick<ModelData, 'pipeline' | 'acquisition' | 'labels' | 'restLabel'>,
  stepMs?: number,
): Patterns {
  const { pipeline, acquisition, labels, restLabel } = data;
  return new Patterns({
    columns: new FrontEnd(pipeline, acquisition).columns,
    classes: labels.length,
    rest: labels.findIndex((label) => label === restLabel),
    isRing: acquisition.layout === 'ring',
    flips: pipeline.adaptation?.flips ?? false,
    stepMs: stepMs ?? (pipeline.window === 'segment' ? SEGMENT_MS : pipeline.window.stepMs),
  });
}

/** The trained steps, for a band at `placement`: its channels are put back in the order of training first. */
export function turnedBack(trained: Estimate, { setup, ring }: Patterns, placement: Placement): Estimate {
  const back = inverseOf(placement);
  const move = moverOf(setup.columns, ring, back);
  return (features, verdicts) =>
    trained(
      move(features),
      verdicts?.map((channels) => channels.map((_, channel) => channels[channelBefore(channel, ring, back)])),
    );
}

/** The trained steps together with the sitting's own classifier, if there is one. */
export function adaptedEstimate(data: ModelData, trained: Estimate, place: string): Estimate {
  const state = data.states.adaptation;
  if (!state?.adapted) return trained;
  const { adapted } = state;
  const patterns = patternsOf(data);
  requireFitting(state, patterns, place);
  const first = turnedBack(trained, patterns, adapted.placement);
  const second = loadAdapted(adapted, patterns);
  return (features, verdicts) => {
    const alone = first(features, verdicts);
    const mean = geometricMeanOf([
      [1 - adapted.weight, alone],
      [adapted.weight, second(features)],
    ]);
    // The sitting's classifier reads every channel, so it has no say while one is left out.
    verdicts?.forEach((channels, row) => {
      const [start, end] = [row * mean.columns, (row + 1) * mean.columns];
      if (channels.some(({ used, highBandsOnly }) => !used || highBandsOnly))
        mean.data.set(alone.data.subarray(start, end), start);
    });
    return mean;
  };
}

export function requireFitting({ memory, adapted }: AdaptiveState, { columns, setup }: Patterns, place: string): void {
  const isFitting =
    memory.usual.rows === setup.classes &&
    memory.usual.columns === columns.length &&
    (!adapted || (adapted.axes.rows === columns.length && adapted.biases.length === setup.classes));
  if (!isFitting) throw new InputError(place, 'its adapted state is for other features or labels than the model has.');
}
