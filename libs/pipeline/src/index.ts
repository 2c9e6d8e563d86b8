export type { Placement } from '@sinew/learning';
export { adaptModel, type Cued, moveModel, reviewModel } from './adaptation/adapt.js';
export { type Finding, findingsAgree } from './adaptation/finding.js';
export { decodeKeptState, encodeKeptState, type KeptState } from './adaptation/kept-state.js';
export {
  cautionOf,
  type Experiment,
  experimentSchema,
  fillFromPreset,
  resolveExperiment,
} from './experiments/experiment.js';
export { requireFeasible } from './experiments/feasibility.js';
export { decodeFoldReport, encodeFoldReport, type FoldReport } from './experiments/fold-report.js';
export { compareIdentifications, type Identified, scoreIdentifications } from './experiments/identification-scores.js';
export { type IdentificationFold, identifyContaminants, identifyFold } from './experiments/identify.js';
export { type Insights, summarizeFolds } from './experiments/insights.js';
export { planExperiment, type PlannedFold, type SegmentUnit, sourcesOf } from './experiments/plan.js';
export { hashOfSplit, versionsOfMethods } from './experiments/provenance.js';
export { boundOfRun, type RunSize, sizeOfRun } from './experiments/run-size.js';
export { requireMatchingSets } from './experiments/several-sets.js';
export { experimentJsonSchema, resolveRuns } from './experiments/sweep.js';
export { needsSignals, type SegmentedSignal } from './experiments/treated-fold.js';
export * from './actions/index.js';
export {
  decodeFeatureTable,
  encodeFeatureTable,
  FEATURE_TABLE_FORMAT,
  type FeatureTable,
  tabulate,
} from './front-end/feature-table.js';
export { type FoldOutcome, runFold } from './fitting/fold.js';
export { FrontEnd } from './front-end/front-end.js';
export { type ExperimentOutcome, runExperiment } from './experiments/in-memory.js';
export type { ModelData } from './model/model-file.js';
export { Model } from './model/model.js';
export { rankedFeaturesOf } from './model/ranked-features.js';
export { DEFAULT_PRESET, presets } from './presets/registry.js';
export type { Prediction } from './model/prediction.js';
export type { Runner } from './model/runner.js';
export { frontEndOf, frontEndSchema, type FrontEndSpec, identifyFrontEnd, stepThatLooksAhead } from './model/spec.js';
export { taskOf, tasks } from './tasks/registry.js';
export type { Task, TaskFigures, TaskSummary } from './tasks/task.js';
export { requireMuscleInputs } from './experiments/muscle-only.js';
