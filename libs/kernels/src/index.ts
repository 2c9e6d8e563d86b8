export { areFinite } from './signal/finite.js';
export { framePower } from './signal/frame-power.js';
export { packedLength, replaceByWhitenedLogs, whitenedLogs, writeCovariances } from './windows/covariance.js';
export { ArrayPool, WindowBatch, type WindowGrid } from './windows/batch.js';
export { type Section, SectionFilter } from './signal/section-filter.js';
export { pairDistances, sortedWindows } from './windows/sorting.js';
export {
  burgCoefficients,
  countSteps,
  countTemplates,
  familyOf,
  likenessSums,
  logarithms,
  logSums,
  shapes,
  SUMS,
  windowSums,
} from './windows/window-sums.js';
export * from './learning/index.js';
export { powerSpectra, type WaveletBand, waveletTransform } from './windows/window-transforms.js';
