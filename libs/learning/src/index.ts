export * from './adaptation/index.js';
export type {
  Classifier,
  Estimator,
  FittedClassifier,
  FittedTransform,
  Regressor,
  TrainingSet,
  Transform,
} from './estimator.js';
export { fitMarginals, Marginals, marginalsSchema } from './marginals/marginals.js';
export { geometricMeanOf } from './numerics/probabilities.js';
export { classifiers, regressors, transforms } from './registry.js';
export { narrowTraining, rowsByClass, spread, takeColumns, takeRows, takeTraining } from './rows.js';
export { chooseMovements, movementsSchema } from './selection/movements.js';
