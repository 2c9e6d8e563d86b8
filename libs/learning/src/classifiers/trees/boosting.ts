import { bestColumn, createMatrix, type Matrix, type Random } from '@sinew/core';
import { z } from 'zod';
import { type Classifier, defineClassifier, type LabelledRows } from '../../estimator.js';
import { normaliseRows } from '../../numerics/probabilities.js';
import { rowsByClass } from '../../rows.js';
import { type Forest, forestSchema, loadForest } from './forest.js';
import { binsOption, Grower, limitOptions } from './grow.js';

const MIN_ERROR = 1e-10;

const options = z.object({
  algorithm: z
    .enum(['samme', 'm2'])
    .default('samme')
    .describe('SAMME (Zhu et al., 2009), or AdaBoost.M2 (Freund and Schapire, 1997)'),
  trees: z.int().min(1).max(5000).default(50).describe('At most'),
  learningRate: z.number().positive().max(2).default(1),
  undersample: z
    .boolean()
    .default(false)
    .describe('RUSBoost: each tree sees as many rows of each class as the smallest has'),
  bins: binsOption,
  ...limitOptions,
  mostSplits: limitOptions.mostSplits.default(20),
});

type Options = z.output<typeof options>;

const state = z.object({
  algorithm: options.shape.algorithm,
  rounds: z.array(z.object({ tree: forestSchema, weight: z.number().positive() })).min(1),
});

export const boosting: Classifier = defineClassifier({
  name: 'adaboost',
  summary: 'Small trees in turn, each weighing most the rows that the last ones got wrong.',
  version: 1,
  options,
  state,
  fit: (training, settings, random) => ({
    algorithm: settings.algorithm,
    rounds: Grower.on(training, settings.bins, (grower) => boost(grower, training, settings, random)),
  }),
  load: ({ algorithm, rounds }) => ({
    predict(features) {
      const votes = createMatrix(features.rows, rounds[0].tree.classes);
      for (const { tree, weight } of rounds) {
        const { data } = votesOf(tree, features, algorithm);
        for (let at = 0; at < data.length; at++) votes.data[at] += weight * data[at];
      }
      return normaliseRows(votes);
    },
  }),
});

/** Under M2 a tree votes with its leaf's shares, and under SAMME for the largest alone. */
function votesOf(tree: Forest, features: Matrix, algorithm: Options['algorithm']): Matrix {
  const votes = loadForest(tree).predict(features);
  for (let row = 0; algorithm === 'samme' && row < votes.rows; row++) {
    const best = bestColumn(votes, row);
    for (let k = 0; k < votes.columns; k++) votes.data[row * votes.columns + k] = Number(k === best);
  }
  return votes;
}

function boost(
  grower: Grower,
  training: LabelledRows,
  settings: Options,
  random: Random,
): z.output<typeof state>['rounds'] {
  const [{ features, labels, classes }, { algorithm, learningRate }] = [training, settings];
  /** A weight for each row and wrong class. SAMME keeps a row's alike. */
  const weights = new Float64Array(labels.length * classes).fill(1);
  labels.forEach((label, row) => (weights[row * classes + label] = 0));
  const rounds: z.output<typeof state>['rounds'] = [];
  while (rounds.length < settings.trees) {
    const ofRows = new Float64Array(labels.length);
    for (let at = 0; at < weights.length; at++) ofRows[Math.floor(at / classes)] += weights[at];
    const total = ofRows.reduce((sum, weight) => sum + weight);
    if (settings.undersample) undersample(ofRows, training, random);
    const tree = grower.grow(features.columns, settings, random, ofRows).harvest();

    const votes = votesOf(tree, features, algorithm).data;
    const losses = weights.map((_, at) => {
      const row = Math.floor(at / classes);
      const missed = 1 - votes[row * classes + labels[row]];
      return algorithm === 'samme' ? missed : (missed + votes[at]) / 2;
    });
    const error = Math.max(MIN_ERROR, losses.reduce((sum, loss, at) => sum + loss * weights[at], 0) / total);
    const weight = learningRate * Math.log(((1 - error) / error) * (algorithm === 'samme' ? classes - 1 : 1));
    // A tree that is no better than chance ends the boosting, as does a perfect one.
    if (!(weight > 0)) return rounds.length > 0 ? rounds : [{ tree, weight: 1 }];
    rounds.push({ tree, weight });
    if (error === MIN_ERROR) break;
    for (let at = 0; at < weights.length; at++) weights[at] *= Math.exp(weight * losses[at]) / total;
  }
  return rounds;
}

/** Zeroes the weights of all but a random few of each class. */
function undersample(weights: Float64Array, training: LabelledRows, random: Random): void {
  const byClass = rowsByClass(training);
  const fewest = Math.min(...byClass.map((rows) => rows.length || Infinity));
  for (const rows of byClass) for (const row of random.shuffle(rows).slice(fewest)) weights[row] = 0;
}
