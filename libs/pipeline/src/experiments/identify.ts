import { InputError, type MethodSpec } from '@sinew/core';
import { type CleanSignal, identify, referencePowersOf, sourcesOf, treatments } from '@sinew/quality';
import type { Recording } from '@sinew/signal';
import type { Experiment } from './experiment.js';
import { type Identified, sumOfCounts } from './identification-scores.js';
import { segmentAll } from './in-memory.js';
import { planExperiment } from './plan.js';
import { keptToBand, signalOf, treatmentTrainingOf } from './treated-fold.js';
import { fitTreatment, type TreatmentTraining } from './treatment-transfer.js';

interface Protocol {
  readonly snrsDb: readonly number[];
  readonly episodes: number;
  readonly onFold?: (done: number, total: number) => void;
  /** Runs `identifyFold` elsewhere, as on a worker thread. It is given all folds at once. */
  readonly runFold?: (fold: IdentificationFold) => Promise<Identified[]>;
}

/** One fold's work, as plain data. */
export interface IdentificationFold
  extends Pick<Experiment, 'seed' | 'contaminate'>, Pick<Protocol, 'snrsDb' | 'episodes'> {
  readonly name: string;
  readonly spec: MethodSpec;
  readonly learnsFrom: TreatmentTraining;
  /** `reference` gives a subject's level of rest. */
  readonly tests: readonly { subject: string; reference: CleanSignal; movement: CleanSignal['movement'] }[];
}

/** Tosin's identification test, on an experiment's split: its treatment is fitted on each training part and tried on the test part. */
export async function identifyContaminants(
  experiment: Experiment,
  recordings: readonly Recording[],
  { snrsDb, episodes, onFold, runFold }: Protocol,
): Promise<Identified[]> {
  const { treatment: spec, seed, contaminate } = experiment;
  if (!spec) throw new InputError('treatment', 'missing. Use the preset guarded or tosin-2023.');
  const segmented = await segmentAll(experiment, recordings);
  const recordingOf = keptToBand(experiment, (source) => segmented[source]);
  const folds = planExperiment(experiment, segmented)
    .filter(({ test }) => test.length > 0)
    .map((fold): IdentificationFold => {
      const { name, train, test } = fold;
      const tests = [...Map.groupBy(test, ({ subject }) => subject)].map(([subject, units]) => {
        const known = train.filter((unit) => unit.subject === subject);
        const tested = signalOf(units, [], recordingOf);
        // A subject who is new to the treatment has only the test part to give a level of rest.
        const reference = known.length > 0 ? signalOf(known, test, recordingOf) : tested;
        return { subject, reference, movement: tested.movement };
      });
      return {
        name,
        spec,
        seed,
        contaminate,
        snrsDb,
        episodes,
        learnsFrom: treatmentTrainingOf(experiment, fold, recordingOf),
        tests,
      };
    });

  let done = 0;
  onFold?.(done, folds.length);
  const results = folds.map(async (fold) => {
    const found = runFold ? await runFold(fold) : identifyFold(fold);
    onFold?.(++done, folds.length);
    return found;
  });
  const alike = Map.groupBy((await Promise.all(results)).flat(), ({ counts: _, ...key }) => JSON.stringify(key));
  return [...alike.values()].map((same) => ({ ...same[0], counts: sumOfCounts(same) }));
}

export function identifyFold(fold: IdentificationFold): Identified[] {
  const { name, spec, seed, contaminate, snrsDb, episodes, learnsFrom, tests } = fold;
  const { acquisition } = learnsFrom.training;
  const treatment = treatments.get(spec.type);
  const state = fitTreatment(spec, learnsFrom, seed);
  const sources = sourcesOf(contaminate ?? { harmonics: 0, recordings: {} }, acquisition);
  const windowMs = typeof spec.windowMs === 'number' ? spec.windowMs : undefined;
  return tests.flatMap(({ subject, reference, movement }) => {
    const trial = { restPowers: referencePowersOf(reference).rest, sources, episodes, windowMs };
    return snrsDb.flatMap((snrDb) => {
      const treater = treatment.open(state, spec, acquisition);
      return identify(treater, movement, { ...trial, snrDb, seed: [seed, name, subject] }).flatMap(
        (channels, episode) =>
          channels.map((counts, channel) => ({ subject, channel: channel + 1, snrDb, episode: episode + 1, counts })),
      );
    });
  });
}
