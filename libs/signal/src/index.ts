export { ArrayPool, type WindowGrid } from '@sinew/kernels';
export { acquisitionSchema, channelsOfKind, isSameRate, mismatchOf } from './acquisition.js';
export type { Filter, SignalOperator } from './filters/filter.js';
export { chainFilters, filters } from './filters/registry.js';
export { GapBridge, type Stretch } from './gaps.js';
export type { Acquisition, Channel, Recording, RecordingInfo, Segment, Signal, TargetSignal } from './recording.js';
export {
  commonRateOf,
  deinterleave,
  fastestRateOf,
  interleave,
  joinSignals,
  lengthOf,
  sliceSignal,
  toMilliseconds,
  toSamples,
} from './samples.js';
export {
  cueFollower,
  SIMULATED_GESTURES,
  SimulatedArm,
  simulateRecordings,
  type SimulationOptions,
} from './simulator.js';
export { MOTION_HZ, movingAverage, powerOf, QualityMeter, type SpectralQuality } from './spectral/quality-meter.js';
export {
  FEWEST_SAMPLES,
  windowSchema,
  type WindowShape,
  windowShapeOf,
  type WindowSpec,
  windowsWithin,
} from './windows.js';
export { designBandpass, designButterworth } from './filters/butterworth-design.js';
export { designNotch } from './filters/notch.js';
export { resampled } from './filters/resample.js';
export { forwardAndBack } from './filters/sections.js';
export { nextPowerOfTwo } from './spectral/fourier.js';
export { periodogram, type Spectrum, welch, welchOfWindows } from './spectral/spectra.js';
export { decompose, decomposeWindows, waveletSchema } from './spectral/wavelets.js';
