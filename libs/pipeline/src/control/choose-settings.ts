// Chooses a pipeline's temperature and its decoder's power, by validation inside the training part.
import { createMatrix, InputError, type Matrix, rowOf, stackRows } from '@sinew/core';
import { BeliefFilter, type BeliefSettings, DEFAULT_BELIEF_SETTINGS } from '@sinew/devices';
import { innerFolds, mergeTallies, scoreCommands, tallyCommands } from '@sinew/evaluation';
import { fitEstimator, fitTransforms } from '../fitting/fit.js';
import { type Example, type FitInput, stackExamples } from '../fitting/training-set.js';
import type { PipelineSpec } from '../model/spec.js';
import { augmented } from './augment.js';
import { stepMsOf } from './stream-test.js';
import { atTemperature, chooseTemperature } from './temperature.js';
import type { StreamExample } from './transitions.js';

const INNER_FOLDS = 2;
/** The steadiest first, which wins a tie. */
const POWERS = [0.25, 0.3, 0.35, 0.42, 0.5, 0.6, 0.7, 0.85, 1, 1.2, 1.4];
/** One wrong command a minute costs as much as this share of windows with the wrong command. */
const COST_OF_WRONG_COMMAND = 0.015;

/** An example with the probabilities of a model that was not fitted on it. */
type HeldOut = Example & Partial<StreamExample> & { readonly probabilities: Matrix };

/** The pipeline with its open settings filled in. Where the training part cannot be divided, they take their defaults. */
export async function withControlSettings(spec: PipelineSpec, input: FitInput): Promise<PipelineSpec> {
  const choosesPower = Boolean(spec.decoder) && spec.decoder?.power === undefined;
  if (!spec.decoder && spec.temperature !== 'auto') return spec;
  const examples = input.examples.filter(({ features }) => features.rows > 0);
  const labels = [...new Set(examples.map(({ label }) => label))];
  const held = choosesPower || spec.temperature === 'auto' ? await holdOut(spec, { ...input, examples }, labels) : [];
  const temperature = spec.temperature === 'auto' ? temperatureOf(held, labels) : spec.temperature;
  if (!spec.decoder) return { ...spec, temperature };

  const decoder = { ...DEFAULT_BELIEF_SETTINGS, ...spec.decoder };
  if (!choosesPower || held.length === 0 || spec.window === 'segment') return { ...spec, temperature, decoder };
  const stepMs = stepMsOf({ pipeline: spec, acquisition: input.acquisition });
  const streams = streamsOf(held, stepMs).map((stream) => {
    const probabilities = stackRows(
      stream.map((example) => example.probabilities),
      labels.length,
    );
    return {
      probabilities: temperature === undefined ? probabilities : atTemperature(probabilities, temperature),
      truths: stream.flatMap(truthsOf).map((label) => (label === input.restLabel && label !== undefined ? '' : label)),
    };
  });
  const rest = labels.findIndex((label) => label === input.restLabel);
  const costOf = (settings: BeliefSettings): number => {
    const tallies = streams.map(({ probabilities, truths }) => {
      const filter = new BeliefFilter(settings, labels.length, rest);
      const commands = truths.map((_, row) => labels[filter.step(rowOf(probabilities, row))] ?? '');
      return tallyCommands({ truths, commands, stepMs });
    });
    const { right, wrongPerMinute } = scoreCommands([mergeTallies(tallies)]);
    return 1 - right + COST_OF_WRONG_COMMAND * wrongPerMinute;
  };
  const costs = POWERS.map((power) => costOf({ ...decoder, power }));
  return { ...spec, temperature, decoder: { ...decoder, power: POWERS[costs.indexOf(Math.min(...costs))] } };
}

function truthsOf({ truths, label, features }: HeldOut): readonly (string | undefined)[] {
  return truths ?? Array<string>(features.rows).fill(label);
}

function temperatureOf(held: readonly HeldOut[], labels: readonly string[]): number {
  const probabilities = stackRows(
    held.map((example) => example.probabilities),
    labels.length,
  );
  return chooseTemperature(
    probabilities,
    held.flatMap(truthsOf).map((label) => labels.indexOf(label ?? '')),
  );
}

/** The examples whose label another inner fold could train on. */
async function holdOut(spec: PipelineSpec, input: FitInput, labels: readonly string[]): Promise<HeldOut[]> {
  const { name, seed } = input;
  const held: HeldOut[] = [];
  for (const { train, test } of innerFoldsOf(input.examples, name, seed)) {
    const known = stackExamples({ ...input, examples: train, unlabelled: [], warn: undefined });
    if (known.labels.length < 2) continue;
    const chain = await fitTransforms(spec.transforms, augmented(spec, input, known), seed);
    const { fitted } = await fitEstimator(spec, chain.output, seed);
    const places = known.labels.map((label) => labels.indexOf(label));
    for (const example of test.filter(({ label }) => known.labels.includes(label))) {
      const { rows, columns, data } = fitted.predict(chain.apply(example.features));
      const probabilities = createMatrix(rows, labels.length);
      data.forEach(
        (value, at) => (probabilities.data[Math.floor(at / columns) * labels.length + places[at % columns]] = value),
      );
      held.push({ ...example, probabilities });
    }
  }
  return held;
}

function innerFoldsOf(
  examples: readonly Example[],
  owner: string,
  seed: number,
): ReturnType<typeof innerFolds<Example>> {
  try {
    return innerFolds(examples, { folds: INNER_FOLDS, seed, owner });
  } catch (error) {
    if (error instanceof InputError) return [];
    throw error;
  }
}

/** Puts examples that followed each other in a recording back together. */
function streamsOf(held: readonly HeldOut[], stepMs: number): HeldOut[][] {
  const streams: HeldOut[][] = [];
  let previous: HeldOut | undefined;
  for (const example of held.toSorted(
    (a, b) => (a.source ?? -1) - (b.source ?? -1) || (a.segment ?? 0) - (b.segment ?? 0),
  )) {
    const gapMs = (example.endsMs?.[0] ?? NaN) - (previous?.endsMs?.at(-1) ?? NaN);
    if (example.source === previous?.source && gapMs <= 2 * stepMs) streams[streams.length - 1].push(example);
    else streams.push([example]);
    previous = example;
  }
  return streams;
}
