import { arraySchema, type Column, type Matrix, type Random } from '@sinew/core';
import { Layers } from '@sinew/kernels';
import { z } from 'zod';
import {
  type Classifier,
  defineClassifier,
  type FittedClassifier,
  type LabelledRows,
  type TrainingSet,
} from '../../estimator.js';
import { geometricMeanOf } from '../../numerics/probabilities.js';
import { range, takeColumns, takeLabelled, takeTraining, thin } from '../../rows.js';
import { discriminantOf, fitGaussians } from '../lda.js';
import { fitNetwork, mlpOptions } from '../network/mlp.js';
import { loadNetwork, type Network, networkSchema } from '../network/network.js';
import { fitQda, loadQda, qdaSchema } from '../qda.js';
import { fitSvm, loadSvm, svmOptions, svmSchema } from '../svm/svm.js';
import { forestSchema, loadForest } from '../trees/forest.js';
import { extraTreesOptions, fitExtraTrees } from '../trees/trees.js';
import { chooseSetting } from './choose.js';

const [MAX_ROWS, MAX_SVM_ROWS] = [12_000, 3000];
/** How many rows a network is shown in all, however many there are. */
const [SHOWN_ROWS, MAX_EPOCHS] = [60_000, 100];
const HUDGINS = /^(MAV|WL|ZC|SSC) /;
/** The trees' votes are the most spread out, so they count more. */
const WEIGHTS = { quadratic: 1, margin: 1, wide: 1, deep: 1, trees: 2, plain: 0.5 };

const options = z.object({
  shrinkages: z
    .array(z.number().min(0.001).max(1))
    .min(1)
    .max(20)
    .default([0.2, 0.05, 0.5])
    .describe('For inner validation to choose from. Another must beat the first by a point'),
  trees: z.int().min(0).max(1000).default(50).describe('0 leaves the trees out'),
  hiddenUnits: z.int().min(0).max(1024).default(128).describe('0 leaves the networks out'),
});

const state = z.object({
  /** Its scores are the few directions that tell the classes apart. `quadratic` and `margin` read those. */
  discriminant: networkSchema,
  quadratic: qdaSchema,
  margin: svmSchema,
  wide: networkSchema.optional(),
  /** It reads only the columns of one channel each. */
  deep: z.object({ columns: arraySchema('Int32Array'), network: networkSchema }).optional(),
  trees: forestSchema.optional(),
  /** On the Hudgins features alone. It is the weakest member, and steadies the others when the electrodes have moved. */
  plain: networkSchema.optional(),
});

type State = z.output<typeof state>;

export const blend: Classifier = defineClassifier({
  name: 'blend',
  summary:
    "A weighted geometric mean of QDA and an SVM on LDA's scores, two small networks, extra trees and plain LDA.",
  version: 1,
  options,
  state,
  fit,
  load,
});

function fit(given: TrainingSet, { shrinkages, trees, hiddenUnits }: z.output<typeof options>, random: Random): State {
  const training = takeTraining(given, thin(given, MAX_ROWS));
  const all = range(given.columns.length);
  const where = (keeps: (column: Column) => boolean): Int32Array => all.filter((j) => keeps(given.columns[j]));
  const single = where(({ channels }) => channels.every((channel) => channel === channels[0]));
  const hudgins = where(({ name }) => HUDGINS.test(name));

  const blocks = single.length > 0 && single.length < all.length ? [all, single] : [all];
  const setting = chooseSetting(
    training,
    blocks.flatMap((columns) => shrinkages.map((shrinkage) => ({ shrinkage, columns }))),
  );
  const gaussians = fitGaussians(training);
  const discriminant = discriminantOf(gaussians, { ...setting, priors: 'equal' });
  const scores = { ...training, features: scorerOf(discriminant)(training.features) };

  const network = (rows: LabelledRows, hidden: number[], noise: number): Network => {
    const epochs = Math.min(MAX_EPOCHS, Math.ceil(SHOWN_ROWS / rows.labels.length));
    const steps = { batchSize: 64, learningRate: 0.004, schedule: 'linear', epochs, patience: epochs };
    return fitNetwork(rows, mlpOptions.parse({ hidden, noise, ...steps }), random);
  };
  const narrow = { ...training, features: takeColumns(training.features, single) };
  return {
    discriminant,
    quadratic: fitQda(scores, { shrinkage: 0.001, pooling: 0.5, priors: 'empirical' }),
    margin: fitSvm(
      { ...takeLabelled(scores, thin(scores, MAX_SVM_ROWS)), warn: training.warn },
      svmOptions.parse({ cost: 3, width: 0.7 }),
    ),
    wide: hiddenUnits > 0 ? network(training, [hiddenUnits], 0.5) : undefined,
    deep:
      hiddenUnits > 0 && single.length > 0
        ? { columns: single, network: network(narrow, [hiddenUnits, Math.ceil(hiddenUnits / 2)], 0.3) }
        : undefined,
    trees: trees > 0 ? fitExtraTrees(training, extraTreesOptions.parse({ trees, fewestInLeaf: 2 }), random) : undefined,
    // Overlapping windows make a discriminant far too sure, and it would outvote the others.
    plain:
      hudgins.length > 0
        ? discriminantOf(gaussians, { columns: hudgins, shrinkage: 0.01, priors: 'empirical', temperature: 4 })
        : undefined,
  };
}

function scorerOf(discriminant: Network): (features: Matrix) => Matrix {
  const layers = new Layers(discriminant, discriminant.layers);
  return (features) => layers.apply(features);
}

function load({ discriminant, quadratic, margin, wide, deep, trees, plain }: State): FittedClassifier {
  const members = [
    { fitted: loadQda(quadratic), weight: WEIGHTS.quadratic, readsScores: true },
    { fitted: loadSvm(margin), weight: WEIGHTS.margin, readsScores: true },
    wide && { fitted: loadNetwork(wide), weight: WEIGHTS.wide },
    deep && { fitted: loadNetwork(deep.network), weight: WEIGHTS.deep, columns: deep.columns },
    trees && { fitted: loadForest(trees), weight: WEIGHTS.trees },
    plain && { fitted: loadNetwork(plain), weight: WEIGHTS.plain },
  ].filter((member) => member !== undefined);
  const scoresOf = scorerOf(discriminant);
  return {
    predict(features) {
      const scores = scoresOf(features);
      return geometricMeanOf(
        members.map(({ fitted, weight, readsScores, columns }) => [
          weight,
          fitted.predict(readsScores ? scores : columns ? takeColumns(features, columns) : features),
        ]),
      );
    },
  };
}
