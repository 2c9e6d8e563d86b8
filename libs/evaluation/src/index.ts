export {
  type CommandScores,
  type CommandTally,
  mergeTallies,
  scoreCommands,
  tallyCommands,
} from './metrics/commands.js';
export { type Confusion, mergeConfusions } from './metrics/confusion.js';
export { FALSE_POSITIVE_RATES } from './metrics/roc.js';
export { averageOverSubjects, type Metric, METRICS, type Scores, scoresOf } from './metrics/scores.js';
export { type Figures, type SubjectSummary, summarize, type Summary } from './metrics/summary.js';
export { confusionOfTrials, type Trial } from './metrics/trial.js';
export { deal } from './splits/deal.js';
export type { Fold, Unit } from './splits/fold.js';
export { innerFolds } from './splits/inner-folds.js';
export { planFolds } from './splits/plan-folds.js';
export { FACTORS, leaksOf, splitSchema, type SplitSpec } from './splits/split-schema.js';
export { compareRuns, type Contender } from './statistics/compare.js';
export type { Comparison } from './statistics/comparison.js';
export { type Intervals, jackknife, jackknifeOf, type NamedIntervals } from './statistics/intervals.js';
export {
  ALL_METRICS,
  averageOf,
  bestFirst,
  CLASSIFICATION_METRICS,
  type MetricDefinition,
  metricNamed,
  REGRESSION_METRICS,
  valuesOf,
} from './metrics/named-metrics.js';
export { type RegressionSummary, type RegressionTrial, summarizeRegression } from './metrics/regression.js';
export { normalTails } from './statistics/distributions.js';
export { mannWhitney, moodsMedian } from './statistics/rank-tests.js';
