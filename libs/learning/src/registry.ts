import { Registry } from '@sinew/core';
import { blend } from './classifiers/blend/blend.js';
import { catalogue } from './classifiers/catalogue.js';
import { cohort } from './classifiers/cohort.js';
import type { Classifier, Regressor, Transform } from './estimator.js';
import { regressorCatalogue } from './regressors/catalogue.js';
import { selectors } from './selection/index.js';
import { floorLogs } from './transforms/floor-logs.js';
import { normalize } from './transforms/normalize.js';
import { pca } from './transforms/pca.js';
import { reduceChannels } from './transforms/reduce-channels.js';
import { standardize } from './transforms/standardize.js';
import { tangent } from './transforms/tangent-space.js';

export const classifiers: Registry<Classifier> = new Registry('classifier', [...catalogue, blend, cohort]);
export const regressors: Registry<Regressor> = new Registry('regressor', regressorCatalogue);
export const transforms: Registry<Transform> = new Registry('transform', [
  standardize,
  normalize,
  floorLogs,
  reduceChannels,
  tangent,
  pca,
  ...selectors,
]);
