import { InputError, Random } from '@sinew/core';
import { finiteMean, median, sum } from '@sinew/core/statistics';
import { CLASSES, type Identifications, identify, referencePowersOf, sourcesOf, treatments } from '@sinew/quality';
import type { Recording } from '@sinew/signal';
import type { Experiment } from './experiment.js';
import { segmentAll } from './in-memory.js';
import { planExperiment } from './plan.js';
import { keptToBand, signalOf } from './treated-fold.js';

/** What a treatment named the windows of one subject's channel, at one SNR, in one pass over the test part. */
export interface Identified {
  readonly subject: string;
  readonly channel: number;
  readonly snrDb: number;
  readonly episode: number;
  readonly counts: Identifications;
}

interface Protocol {
  readonly snrsDb: readonly number[];
  readonly episodes: number;
  readonly onFold?: (done: number, total: number) => void;
}

/** Tosin's identification test, on an experiment's split: its treatment is fitted on each training part and tried on the test part. */
export async function identifyContaminants(
  experiment: Experiment,
  recordings: readonly Recording[],
  { snrsDb, episodes, onFold }: Protocol,
): Promise<Identified[]> {
  const { treatment: spec, seed, contaminate } = experiment;
  if (!spec) throw new InputError('treatment', 'missing. Use the preset guarded or tosin-2023.');
  const segmented = await segmentAll(experiment, recordings);
  const recordingOf = keptToBand(experiment, (source) => segmented[source]);
  const folds = planExperiment(experiment, segmented).filter(({ test }) => test.length > 0);
  const found = folds.flatMap(({ name, train, test }, done) => {
    onFold?.(done, folds.length);
    const [treatment, training] = [treatments.get(spec.type), signalOf(train, test, recordingOf)];
    const { acquisition } = training;
    const state = treatment.fit(training, spec, new Random(seed, 'treatment'));
    const sources = sourcesOf(contaminate ?? { harmonics: 0, recordings: {} }, acquisition);
    return [...Map.groupBy(test, ({ subject }) => subject)].flatMap(([subject, units]) => {
      // A subject who is new to the treatment has only the test part to give a level of rest.
      const known = train.filter((unit) => unit.subject === subject);
      const restPowers = referencePowersOf(
        known.length > 0 ? signalOf(known, test, recordingOf) : signalOf(units, [], recordingOf),
      ).rest;
      const { movement } = signalOf(units, [], recordingOf);
      return snrsDb.flatMap((snrDb) =>
        identify(treatment.open(state, spec, acquisition), movement, {
          restPowers,
          snrDb,
          sources,
          episodes,
          seed: [seed, name, subject],
        }).flatMap((channels, episode) =>
          channels.map((counts, channel) => ({ subject, channel: channel + 1, snrDb, episode: episode + 1, counts })),
        ),
      );
    });
  });
  const alike = Map.groupBy(found, ({ counts: _, ...key }) => JSON.stringify(key));
  return [...alike.values()].map((same) => ({ ...same[0], counts: sumOf(same) }));
}

function sumOf(found: readonly Identified[]): Identifications {
  return found[0].counts.map((row, truth) =>
    row.map((_, named) => found.reduce((sum, { counts }) => sum + counts[truth][named], 0)),
  );
}

export interface IdentificationScores {
  /** Over subjects, channels and SNRs, of the mean share of each class that was named rightly. */
  readonly accuracy: number;
  readonly medianAccuracy: number;
  /** The share of each class, averaged likewise. */
  readonly classes: Readonly<Record<string, number>>;
  readonly confusion: Identifications;
}

export function scoreIdentifications(found: readonly Identified[]): IdentificationScores {
  const recalls = found.map(({ counts }) => counts.map((row, truth) => row[truth] / sum(row)));
  const accuracies = recalls.map((own) => finiteMean(own));
  return {
    accuracy: finiteMean(accuracies),
    medianAccuracy: median(accuracies),
    classes: Object.fromEntries(CLASSES.map((name, truth) => [name, finiteMean(recalls.map((own) => own[truth]))])),
    confusion: sumOf(found),
  };
}
