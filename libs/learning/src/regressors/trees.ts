import type { Random } from '@sinew/core';
import { z } from 'zod';
import { type Forest, forestSchema, loadForest } from '../classifiers/trees/forest.js';
import { limitOptions } from '../classifiers/trees/grow.js';
import { defineRegressor, type RegressionSet, type Regressor } from '../estimator.js';
import { range, takeColumns } from '../rows.js';
import { type Planting, RegressionGrower } from './grow.js';
import { scaleTargets } from './target-scaling.js';

const trees = z.int().min(1).max(5000).default(100);
const tries = z.int().min(1).optional().describe('The columns drawn for each cut. By default a third of them');

const forestOptions = z.object({ trees, tries, ...limitOptions, fewestInLeaf: limitOptions.fewestInLeaf.default(5) });

const aThird = (columns: number): number => Math.max(1, Math.floor(columns / 3));

export const randomForestRegressor: Regressor = defineRegressor({
  name: 'random-forest',
  summary: 'Trees of all targets on bootstrap samples, each cut the best of some random columns (Breiman, 2001).',
  version: 1,
  options: forestOptions,
  state: forestSchema,
  fit: (training, options, random) => fitForest(training, options, random, false),
  load: loadForest,
});

export const extraTreesRegressor: Regressor = defineRegressor({
  name: 'extra-trees',
  summary:
    'Trees of all targets on all rows, each cut the best of some random cuts (Geurts, Ernst and Wehenkel, 2006).',
  version: 1,
  options: forestOptions,
  state: forestSchema,
  fit: (training, options, random) => fitForest(training, options, random, true),
  load: loadForest,
});

function fitForest(
  { features, targets }: RegressionSet,
  options: z.output<typeof forestOptions>,
  random: Random,
  isRandom: boolean,
): Forest {
  const { scaled, means, deviations } = scaleTargets(targets);
  const grower = new RegressionGrower(features);
  const leaf: Planting['leaf'] = (_, own) => own.map((mean, t) => means[t] + deviations[t] * mean).entries();
  for (let grown = 0; grown < options.trees; grown++) {
    const members = range(features.rows).map((row) => (isRandom ? row : random.below(features.rows)));
    grower.grow(
      scaled,
      { ...options, tries: options.tries ?? aThird(features.columns), isRandom, members, leaf },
      random,
    );
  }
  return grower.harvest(targets.columns);
}

export const gradientBoosting: Regressor = defineRegressor({
  name: 'gradient-boosting',
  summary: 'For each target, small trees in turn, each fitted to the errors that are left (Friedman, 2001).',
  version: 1,
  options: z.object({
    trees: trees.describe('For each target'),
    learningRate: z.number().positive().max(1).default(0.1),
    tries,
    ...limitOptions,
    mostDepth: limitOptions.mostDepth.default(3),
  }),
  state: forestSchema,
  fit({ features, targets }, options, random) {
    const { scaled, means, deviations } = scaleTargets(targets);
    const grower = new RegressionGrower(features);
    // A forest gives the mean of its trees, where boosting needs their sum.
    const count = options.trees * targets.columns;
    for (let t = 0; t < targets.columns; t++) {
      const errors = takeColumns(scaled, [t]);
      const leaf: Planting['leaf'] = (rows, [mean]) => {
        const step = options.learningRate * mean;
        for (const row of rows) errors.data[row] -= step;
        return [[t, count * (means[t] / options.trees + deviations[t] * step)]];
      };
      for (let grown = 0; grown < options.trees; grown++) {
        const members = range(features.rows);
        grower.grow(errors, { ...options, tries: options.tries ?? aThird(features.columns), members, leaf }, random);
      }
    }
    return grower.harvest(targets.columns);
  },
  load: loadForest,
});
