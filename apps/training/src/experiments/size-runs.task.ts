import { InputError } from '@sinew/core';
import { boundOfRun, type Experiment, type RunSize, sizeOfRun } from '@sinew/pipeline';
import type { Task } from '@sinew/platform/storage';
import { segmenters } from '@sinew/segmenters';
import type { Acquisition } from '@sinew/signal';
import type { SitedRecording } from './experiment-data.js';
import { withLabelsAsSegments } from './stand-in-segments.js';

/** A detector keeps only part of what is labelled, and a run must not be refused for the rest. */
const DETECTED_SHARE = 0.5;
const UNKNOWN: RunSize = { memoryBytes: 0, windows: 0, columns: 0, tableBytes: 0 };

export const boundRuns: Task<{ specs: Experiment[]; acquisition: Acquisition; durationMs: number }, RunSize[]> = {
  module: import.meta.url,
  name: 'boundRuns',
  run: ({ specs, acquisition, durationMs }) =>
    Promise.resolve(specs.map((spec) => unlessRefused(() => boundOfRun(spec, acquisition, durationMs)))),
};

export const sizeRuns: Task<{ specs: Experiment[]; recordings: SitedRecording[] }, RunSize[]> = {
  module: import.meta.url,
  name: 'sizeRuns',
  run({ specs, recordings }) {
    const sizeOf = (spec: Experiment): RunSize => {
      const { memoryBytes, windows, columns, tableBytes } = sizeOfRun(spec, withLabelsAsSegments(spec, recordings));
      const share = 'detect' in segmenters.get(spec.segments.from) ? DETECTED_SHARE : 1;
      return { columns, memoryBytes: share * memoryBytes, windows: share * windows, tableBytes: share * tableBytes };
    };
    return Promise.resolve(specs.map((spec) => unlessRefused(() => sizeOf(spec))));
  },
};

/** A run that cannot be planned on its labels may still be on its segments, and otherwise says why itself. */
function unlessRefused(estimate: () => RunSize): RunSize {
  try {
    return estimate();
  } catch (error) {
    if (error instanceof InputError) return UNKNOWN;
    throw error;
  }
}
