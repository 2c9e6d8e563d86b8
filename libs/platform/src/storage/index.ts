// All that a worker process needs of the platform. It loads neither Nest nor the database.
export { keys } from './keys.js';
export { MissingObjectError, ObjectStore, type StoreSettings } from './object-store.js';
export { openStore } from './open-store.js';
export { type StoredRecording, storedRecordingOf } from './recording-info.js';
export type { Task } from './task.js';
export { readTargets, writeTargets } from './targets.js';
export { readSignal, SignalWriter } from './zarr.js';
export { ObjectTally } from './object-tally.js';
