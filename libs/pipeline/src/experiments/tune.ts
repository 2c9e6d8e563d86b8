import { hashOf } from '@sinew/core';
import { bestFirst, innerFolds, metricNamed, type Unit, valuesOf } from '@sinew/evaluation';
import { fitEstimator, fitTransforms } from '../fitting/fit.js';
import type { FitInput } from '../fitting/training-set.js';
import type { PipelineSpec } from '../model/spec.js';
import { taskOf } from '../tasks/registry.js';
import type { Tuning } from './fold-report.js';
import { candidatesOf, type SearchSpec } from './search-space.js';

/** Chooses among a search's candidates by validation inside the training part. The earliest wins a tie. */
export async function tune(
  spec: PipelineSpec,
  search: SearchSpec,
  input: FitInput,
): Promise<{ pipeline: PipelineSpec; tuning: Tuning }> {
  const { name, seed } = input;
  const task = taskOf(spec);
  const metric = metricNamed(search.metric, task.metrics, 'search.metric');
  const candidates = candidatesOf(spec, search, seed).map((candidate) => ({ ...candidate, trials: [] as Unit[] }));
  const examples = input.examples.filter(({ features }) => features.rows > 0);
  for (const { round, train, test } of innerFolds(examples, { ...search, seed, owner: name })) {
    const { training, ...outputs } = task.trainingSetOf({
      ...input,
      name: `${name}, validating on ${round}`,
      examples: train,
    });
    for (const alike of Map.groupBy(candidates, ({ pipeline }) => hashOf(pipeline.transforms)).values()) {
      const { output, apply } = await fitTransforms(alike[0].pipeline.transforms, training, seed);
      const held = test.map((example) => ({ ...example, features: apply(example.features) }));
      for (const { pipeline, trials } of alike) {
        const { fitted } = await fitEstimator(pipeline, output, seed);
        for (const example of held) {
          const { features, ...unit } = example;
          trials.push({ ...unit, ...task.answersOf(outputs, fitted.predict(features), example) });
        }
      }
    }
  }
  const ranked = candidates
    .map(({ trials, ...candidate }) => ({
      ...candidate,
      score: valuesOf([metric], task.scoresOf(trials))[metric.name],
    }))
    .sort((a, b) => bestFirst(metric, a.score, b.score));
  return {
    pipeline: ranked[0].pipeline,
    tuning: { trials: ranked.map(({ settings, score }) => ({ settings, score })) },
  };
}
