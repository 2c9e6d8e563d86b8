import { arraySchema, type Matrix } from '@sinew/core';
import { Layers } from '@sinew/kernels';
import { z } from 'zod';
import { type Classifier, defineClassifier } from '../../estimator.js';
import { standardizeOption, unitSpreadScaling } from '../../numerics/moments.js';
import { layerSchema, layersFit } from '../network/network.js';
import { type Members, memberSchema } from './members.js';

const waves = z.object({
  means: arraySchema('Float64Array'),
  scales: arraySchema('Float64Array'),
  phases: layerSchema,
});

export const randomFeatures = (members: Members): Classifier =>
  defineClassifier({
    name: 'random-features',
    summary: 'A linear classifier on random cosines, which stand in for an RBF kernel (Rahimi and Recht, 2007).',
    version: members.version(1),
    options: z.object({
      member: members.spec.prefault({ type: 'logistic', standardize: false }),
      count: z.int().min(1).max(16_384).default(2048).describe('Of cosines'),
      width: z.number().positive().default(1).describe('Of the kernel, as for `svm`'),
      standardize: standardizeOption,
    }),
    state: waves.extend({ member: memberSchema }).refine(({ means, phases }) => layersFit(means.length, [phases])),
    async fit({ features, labels, classes, groups, warn }, { member, count, width, standardize }, random) {
      const phases = {
        weights: new Float32Array(features.columns * count).map(() => (Math.SQRT2 * random.normal()) / width),
        biases: new Float32Array(count).map(() => random.uniform(0, 2 * Math.PI)),
      };
      const map = { ...unitSpreadScaling(features, standardize), phases };
      const columns = Array.from({ length: count }, (_, at) => ({
        name: `cosine ${at + 1}`,
        feature: '',
        channels: [],
      }));
      const training = { features: cosinesOf(map)(features), columns, labels, classes, groups, warn };
      return { ...map, member: await members.fit(member, training, random) };
    },
    async load(state) {
      const [cosines, member] = [cosinesOf(state), await members.load(state.member)];
      return { predict: (features) => member.predict(cosines(features)) };
    },
  });

function cosinesOf(map: z.output<typeof waves>): (features: Matrix) => Matrix {
  const [layers, size] = [new Layers(map, [map.phases]), Math.sqrt(2 / map.phases.biases.length)];
  return (features) => {
    const table = layers.apply(features);
    for (let at = 0; at < table.data.length; at++) table.data[at] = size * Math.cos(table.data[at]) || 0;
    return table;
  };
}
