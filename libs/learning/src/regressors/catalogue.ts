import { check, createMatrix, Random, Registry } from '@sinew/core';
import { z } from 'zod';
import { defineRegressor, type Regressor } from '../estimator.js';
import { kernelRidge, svr } from './kernel-machines.js';
import { knnRegressor } from './knn.js';
import { leastSquares, ridge } from './linear.js';
import { mlpRegressor } from './network.js';
import { extraTreesRegressor, gradientBoosting, randomForestRegressor } from './trees.js';

const single = new Registry('regressor', [
  leastSquares,
  ridge,
  kernelRidge,
  svr,
  knnRegressor,
  randomForestRegressor,
  extraTreesRegressor,
  gradientBoosting,
  mlpRegressor,
]);

const average: Regressor = defineRegressor({
  name: 'average',
  summary: "The mean of several regressors' predictions.",
  version: single.methods.reduce((sum, { version }) => sum + version - 1, 1),
  options: z.object({ members: z.array(single.schema).min(1).max(32).describe('Each draws its own random numbers') }),
  state: z.array(z.object({ type: z.string(), state: z.unknown() })).min(1),
  async fit(training, { members }, random) {
    const fitted = [];
    for (const spec of members) {
      const state: unknown = await single.get(spec.type).fit(training, spec, new Random(random.below(2 ** 31)));
      fitted.push({ type: spec.type, state });
    }
    return fitted;
  },
  async load(members) {
    const loading = members.map(async ({ type, state }) =>
      single.get(type).load(check(single.get(type).state, state, type)),
    );
    const fitted = await Promise.all(loading);
    return {
      predict(features) {
        const parts = fitted.map((member) => member.predict(features));
        const mean = createMatrix(features.rows, parts[0].columns);
        for (const { data } of parts) for (let at = 0; at < data.length; at++) mean.data[at] += data[at] / parts.length;
        return mean;
      },
    };
  },
});

export const regressorCatalogue: readonly Regressor[] = [...single.methods, average];
