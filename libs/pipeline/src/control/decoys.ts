// A classifier names one of its gestures for any movement. Shown movements that are none of them, labelled as rest, it learns not
// to (outlier exposure; Hendrycks et al., 2019). Real movements with their channels shuffled stand in for those.
import { Random, stackRows } from '@sinew/core';
import { moverOf, spread, takeRows, takeTraining, type TrainingSet } from '@sinew/learning';
import type { Acquisition } from '@sinew/signal';

const SHUFFLES = 32;

/** The training set with `share` times as many decoys as it has windows of movement. `rest` is the class of rest, or −1. */
export function withDecoys(
  training: TrainingSet,
  { share = 0, rest, acquisition, seed }: { share?: number; rest: number; acquisition: Acquisition; seed: number },
): TrainingSet {
  const muscles = acquisition.channels.flatMap(({ kind }, c) => (kind === 'emg' ? c : []));
  if (share === 0 || rest < 0 || muscles.length < 3) return training;
  const random = new Random(seed, 'decoys');
  const all = [...training.labels.keys()];
  const moving = all.filter((row) => training.labels[row] !== rest);
  const chosen = spread(moving, Math.ceil(share * moving.length));
  const batches = [...Map.groupBy(chosen, (_, at) => at % SHUFFLES).values()];
  const decoys = batches.map((rows) => {
    // One turn of a ring in a random order moves every channel.
    const order = [...muscles];
    random.shuffle(order);
    return moverOf(training.columns, order, { turn: 1, flipped: false })(takeRows(training.features, rows));
  });
  const grown = takeTraining(training, [...all, ...batches.flat()]);
  grown.labels.fill(rest, all.length);
  grown.features.data.set(stackRows(decoys, training.columns.length).data, training.features.data.length);
  return grown;
}
