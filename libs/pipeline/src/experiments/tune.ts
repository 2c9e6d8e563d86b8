import { hashOf, Random } from '@sinew/core';
import { bestFirst, innerFolds, metricNamed, type Unit, valuesOf } from '@sinew/evaluation';
import { fitEstimator, fitTransforms } from '../fitting/fit.js';
import type { FitInput } from '../fitting/training-set.js';
import type { PipelineSpec } from '../model/spec.js';
import { BayesianSearch } from '../search/bayesian.js';
import { taskOf } from '../tasks/registry.js';
import type { Tuning } from './fold-report.js';
import { type Candidate, candidateAt, candidatesOf, type SearchSpec, trialsOf } from './search-space.js';

interface Scored extends Candidate {
  readonly score: number;
  readonly hasWarned: boolean;
}

/** Chooses among a search's candidates by validation inside the training part. The earliest wins a tie. */
export async function tune(
  spec: PipelineSpec,
  search: SearchSpec,
  input: FitInput,
): Promise<{ pipeline: PipelineSpec; tuning: Tuning }> {
  const metric = metricNamed(search.metric, taskOf(spec).metrics, 'search.metric');
  const scored: Scored[] = [];
  if (search.method === 'bayesian') {
    // Trials come one at a time, and most share their transforms with the one before.
    const latest: Prepared[] = [];
    await new BayesianSearch(search.space, new Random(input.seed, 'search')).run(trialsOf(search), async (settings) => {
      const [trial] = await validate([candidateAt(spec, settings)], search, input, latest);
      scored.push(trial);
      return metric.higherIsBetter ? trial.score : -trial.score;
    });
  } else scored.push(...(await validate(candidatesOf(spec, search, input.seed), search, input)));

  if (scored.some(({ hasWarned }) => hasWarned))
    input.warn?.('In the search, the solver did not converge for some settings, so their scores may be too low.');
  const ranked = scored.toSorted((a, b) => bestFirst(metric, a.score, b.score));
  return {
    pipeline: ranked[0].pipeline,
    tuning: { trials: ranked.map(({ settings, score }) => ({ settings, score })) },
  };
}

/** An inner fold's fitted transforms. */
interface Prepared {
  readonly hash: string;
  readonly chain: Awaited<ReturnType<typeof fitTransforms>>;
}

/** Scores candidates on the inner folds. `latest`, where it is given, keeps each fold's last transforms for the next call. */
async function validate(
  candidates: readonly Candidate[],
  search: SearchSpec,
  input: FitInput,
  latest?: Prepared[],
): Promise<Scored[]> {
  const { name, seed } = input;
  const task = taskOf(candidates[0].pipeline);
  const metric = metricNamed(search.metric, task.metrics, 'search.metric');
  const tried = candidates.map((candidate) => ({ ...candidate, trials: [] as Unit[], hasWarned: false }));
  const examples = input.examples.filter(({ features }) => features.rows > 0);
  for (const [fold, { round, train, test }] of innerFolds(examples, { ...search, seed, owner: name }).entries()) {
    const { training, ...outputs } = task.trainingSetOf({
      ...input,
      name: `${name}, validating on ${round}`,
      examples: train,
    });
    for (const [hash, alike] of Map.groupBy(tried, ({ pipeline }) => hashOf(pipeline.transforms))) {
      const known = latest?.at(fold);
      const chain =
        known?.hash === hash ? known.chain : await fitTransforms(alike[0].pipeline.transforms, training, seed);
      if (latest) latest[fold] = { hash, chain };
      const held = test.map((example) => ({ ...example, features: chain.apply(example.features) }));
      for (const candidate of alike) {
        const warn = (): boolean => (candidate.hasWarned = true);
        const { fitted } = await fitEstimator(candidate.pipeline, { ...chain.output, warn }, seed);
        for (const example of held) {
          const { features, ...unit } = example;
          candidate.trials.push({ ...unit, ...task.answersOf(outputs, fitted.predict(features), example) });
        }
      }
    }
  }
  return tried.map(({ trials, ...candidate }) => ({
    ...candidate,
    score: valuesOf([metric], task.scoresOf(trials))[metric.name],
  }));
}
