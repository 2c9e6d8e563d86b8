// The part of signal that needs nothing of Node.
export type { Acquisition, Channel, Signal } from '../recording.js';
export { deinterleave, fastestRateOf, interleave, lengthOf, toSamples } from '../samples.js';
