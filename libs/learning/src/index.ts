export { type Examination, examine, movedRows } from './adaptation/examine.js';
export { distanceBetween, type Placement } from './adaptation/ring.js';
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
export { classifiers, regressors, transforms } from './registry.js';
export { narrowTraining, rowsByClass, spread, takeColumns, takeRows, takeTraining } from './rows.js';
export { chooseMovements, movementsSchema } from './selection/movements.js';
