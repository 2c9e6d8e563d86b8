import { features } from '@sinew/features';
import { classifiers, regressors, transforms } from '@sinew/learning';
import { filters } from '@sinew/signal';
import { estimatorEmitterOf } from './emitters/estimators.js';
import { featureEmitterOf } from './emitters/features.js';
import { filterEmitters } from './emitters/filters.js';
import { transformEmitterOf } from './emitters/transforms.js';

/** The names of the methods that have an emitter. A group of features, or an ensemble, exports where its members do. */
export function exportableMethods(): Record<
  'filters' | 'features' | 'transforms' | 'classifiers' | 'regressors',
  string[]
> {
  return {
    filters: filters.names.filter((name) => filterEmitters[name]),
    features: features.names.filter(featureEmitterOf),
    transforms: transforms.names.filter(transformEmitterOf),
    classifiers: classifiers.names.filter(estimatorEmitterOf.classifier),
    regressors: regressors.names.filter(estimatorEmitterOf.regressor),
  };
}
