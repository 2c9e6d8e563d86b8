import { arraySchema, type Column, createMatrix, type Matrix, type Random, rowOf, sliceRows } from '@sinew/core';
import { z } from 'zod';
import { meansOf } from '../adaptation/holds.js';
import { moverOf, ringOf } from '../adaptation/ring.js';
import { type Classifier, defineClassifier, type LabelledRows, type TrainingSet } from '../estimator.js';
import { geometricMeanOf } from '../numerics/probabilities.js';
import { range, takeColumns } from '../rows.js';
import { discriminantOf, fitGaussians } from './lda.js';
import { fitNetwork, mlpOptions } from './network/mlp.js';
import { loadNetwork, networkSchema } from './network/network.js';

/** How many varied rows are drawn, and how often the networks are shown each. */
const VARIED_ROWS = 20_000;
const EPOCHS = 3;
const TURNS = [-0.8, -0.4, 0, 0.4, 0.8];
const WEIGHTS = { discriminant: 2, network: 1 };
/** Amplitudes differ between people by a factor, so their logarithms alone are read. */
const PLAIN_AMPLITUDE = /^(MAV|WL) /;

const state = z.object({
  discriminant: networkSchema,
  networks: z.array(z.object({ columns: arraySchema('Int32Array'), network: networkSchema })),
});

export const cohort: Classifier = defineClassifier({
  name: 'cohort',
  summary:
    'For people it was not fitted on: LDA and two networks, fitted on turned and mixed wearers. It keeps no windows.',
  version: 1,
  options: z.object({}),
  state,
  fit(training, _, random) {
    const where = (keeps: (column: Column) => boolean): Int32Array =>
      range(training.columns.length).filter((j) => keeps(training.columns[j]));
    const isLog = ({ name }: Column): boolean => !PLAIN_AMPLITUDE.test(name);
    const views = [where(isLog), where((column) => isLog(column) && new Set(column.channels).size === 1)];
    const varied = vary(training, random);
    const steps = { batchSize: 64, learningRate: 0.004, schedule: 'linear', epochs: EPOCHS, patience: EPOCHS };
    const options = mlpOptions.parse({ hidden: [128], noise: 0.5, ...steps });
    return {
      discriminant: discriminantOf(fitGaussians(varied), {
        shrinkage: 0.1,
        priors: 'equal',
        columns: views[0].length > 0 ? views[0] : undefined,
      }),
      networks: views
        .filter(({ length }) => length > 0)
        .map((columns) => ({
          columns,
          network: fitNetwork({ ...varied, features: takeColumns(varied.features, columns) }, options, random),
        })),
    };
  },
  load({ discriminant, networks }) {
    const linear = loadNetwork(discriminant);
    const members = networks.map(({ columns, network }) => ({ columns, fitted: loadNetwork(network) }));
    return {
      predict: (features) =>
        geometricMeanOf([
          [WEIGHTS.discriminant, linear.predict(features)],
          ...members.map(
            ({ columns, fitted }) => [WEIGHTS.network, fitted.predict(takeColumns(features, columns))] as const,
          ),
        ]),
    };
  },
});

/** Rows drawn at random, each moved some of the way to another subject's mean, and on a ring turned a little. */
function vary({ features, columns, labels, classes, groups, isRing }: TrainingSet, random: Random): LabelledRows {
  const subjects = [...new Set(groups.subject)];
  const { means } = meansOf(features, groups.subject, Math.max(...subjects) + 1);
  const count = Math.min(VARIED_ROWS, 20 * features.rows);
  const sources = Int32Array.from({ length: count }, () => random.below(features.rows));
  const varied: Matrix = createMatrix(count, features.columns);
  sources.forEach((source, at) => {
    const given = rowOf(features, source);
    const own = rowOf(means, groups.subject[source]);
    const other = rowOf(means, subjects[random.below(subjects.length)]);
    const share = random.uniform(0, 1);
    for (let j = 0; j < given.length; j++) varied.data[at * given.length + j] = given[j] + share * (other[j] - own[j]);
  });
  (isRing ? TURNS : []).forEach((turn, at) => {
    const part = sliceRows(
      varied,
      Math.floor((at * count) / TURNS.length),
      Math.floor(((at + 1) * count) / TURNS.length),
    );
    part.data.set(moverOf(columns, ringOf(columns), { turn, flipped: false })(part).data);
  });
  return { features: varied, labels: sources.map((source) => labels[source]), classes };
}
