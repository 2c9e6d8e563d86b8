import { hashOf } from '@sinew/core';
import { averageOverSubjects, confusionOfTrials, innerFolds, scoresOf, type Trial } from '@sinew/evaluation';
import { fitClassifier, type FitInput, fitTransforms, trainingSetOf } from '../fitting/fit.js';
import type { PipelineSpec } from '../model/spec.js';
import type { Tuning } from './fold-report.js';
import { candidatesOf, type SearchSpec } from './search-space.js';

/** Chooses among a search's candidates by validation inside the training part. The earliest wins a tie. */
export async function tune(
  spec: PipelineSpec,
  search: SearchSpec,
  input: FitInput,
): Promise<{ pipeline: PipelineSpec; tuning: Tuning }> {
  const { name, seed } = input;
  const candidates = candidatesOf(spec, search, seed).map((candidate) => ({ ...candidate, trials: [] as Trial[] }));
  const examples = input.examples.filter(({ features }) => features.rows > 0);
  for (const { round, train, test } of innerFolds(examples, { ...search, seed, owner: name })) {
    const { training, labels } = trainingSetOf({ ...input, name: `${name}, validating on ${round}`, examples: train });
    for (const alike of Map.groupBy(candidates, ({ pipeline }) => hashOf(pipeline.transforms)).values()) {
      const { output, apply } = await fitTransforms(alike[0].pipeline.transforms, training, seed);
      const held = test.map((example) => ({ ...example, features: apply(example.features) }));
      for (const { pipeline, trials } of alike) {
        const { fitted } = await fitClassifier(pipeline.classifier, output, seed);
        for (const { features, ...unit } of held)
          trials.push({ ...unit, labels, probabilities: fitted.predict(features) });
      }
    }
  }
  const ranked = candidates
    .map(({ trials, ...candidate }) => {
      const subjects = [...Map.groupBy(trials, ({ subject }) => subject).values()];
      const scores = averageOverSubjects(subjects.map((own) => scoresOf(confusionOfTrials(own))));
      return { ...candidate, score: scores[search.metric] };
    })
    .sort((a, b) => b.score - a.score);
  return {
    pipeline: ranked[0].pipeline,
    tuning: { trials: ranked.map(({ settings, score }) => ({ settings, score })) },
  };
}
