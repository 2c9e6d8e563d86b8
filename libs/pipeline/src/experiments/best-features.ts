import { Random } from '@sinew/core';
import { confusionOfTrials } from '@sinew/evaluation';
import { type FittedTransform, narrowTraining, takeColumns, type TrainingSet } from '@sinew/learning';
import { type Fit, fitEstimator, fitTransforms } from '../fitting/fit.js';
import type { Example } from '../fitting/training-set.js';
import { taskOf } from '../tasks/registry.js';
import type { FeatureView, FoldReport } from './fold-report.js';

const [RANKS_KEPT, SAMPLE_FEATURES, SAMPLE_ROWS] = [100, 6, 300];

interface Ranked {
  readonly method: string;
  /** The columns of `training`, the best first. */
  readonly ranking: NonNullable<FittedTransform['ranking']>;
  readonly training: TrainingSet;
  /** The transforms before this place lead to `training`. */
  readonly step: number;
}

/** By the pipeline's last selector, or else by its task's score on what the estimator is given. */
export function rankFeatures({ model, chain }: Fit): Ranked {
  for (const [step, { fitted, input }] of [...chain.steps.entries()].reverse()) {
    const method = model.data.pipeline.transforms[step].type;
    if (fitted.ranking) return { method, ranking: fitted.ranking, training: input, step };
  }
  const { featureScore } = taskOf(model.data.pipeline);
  const ranking = Array.from(featureScore.of(chain.output), (score, column) => ({ column, score }));
  ranking.sort((a, b) => b.score - a.score);
  return { method: featureScore.name, ranking, training: chain.output, step: chain.steps.length };
}

export function viewOfFeatures({ method, ranking, training }: Ranked, labels: readonly string[]): FeatureView {
  const { rows, columns, data } = training.features;
  const chosen = new Random('sample').shuffle([...Array(rows).keys()]).slice(0, SAMPLE_ROWS);
  const named = ranking
    .slice(0, RANKS_KEPT)
    .map(({ column, score }) => ({ name: training.columns[column].name, score }));
  const sample = chosen.map((row) => ({
    label: labels.at(training.labels[row]) ?? '',
    values: ranking.slice(0, SAMPLE_FEATURES).map(({ column }) => Number(data[row * columns + column].toPrecision(5))),
  }));
  return { method, ranking: named, sample };
}

/** Refits what follows the ranking on each number of the best features, and tests each. */
export async function testFeatureCounts(
  { model, chain }: Fit,
  { ranking, training, step }: Ranked,
  tests: readonly Example[],
  { counts, seed }: { counts: readonly number[]; seed: number },
): Promise<FoldReport['featureCounts']> {
  const { pipeline, labels } = model.data;
  const inputs = tests.map(({ features }) => chain.apply(features, step));
  const points: FoldReport['featureCounts'][number][] = [];
  for (const count of new Set(counts.map((wanted) => Math.min(wanted, ranking.length)))) {
    const best = ranking.slice(0, count).map(({ column }) => column);
    const narrowed = narrowTraining(training, best);
    const { output, apply } = await fitTransforms(pipeline.transforms.slice(step + 1), narrowed, seed);
    const { fitted } = await fitEstimator(pipeline, output, seed);
    const trials = tests.map((unit, at) => ({
      ...unit,
      labels,
      probabilities: fitted.predict(apply(takeColumns(inputs[at], best))),
    }));
    for (const [subject, own] of Map.groupBy(trials, (trial) => trial.subject)) {
      points.push({ count, subject, confusion: confusionOfTrials(own) });
    }
  }
  return points;
}
