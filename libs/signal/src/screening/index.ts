// Finds the channels that are no muscle. The readers, the import and the runs share it; it is not part of the library.
export { type Behaviour, BehaviourWatch, warningFor } from './behaviour.js';
export { screen, Screener, type Screening, SCREENING_VERSION } from './screener.js';
export { findSuspects, type ScreenedRecording, type Suspect } from './suspects.js';
export { roundRate } from '../acquisition.js';
