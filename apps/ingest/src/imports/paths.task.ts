// A list of paths may be long, so it is matched off the event loop.
import type {
  PlanImportRequest,
  PlanImportResponse,
  ProposeManifestRequest,
  ProposeManifestResponse,
} from '@sinew/contracts';
import { planPaths, proposeManifest } from '@sinew/formats';
import type { Task } from '@sinew/platform/storage';

export const proposeFromPaths: Task<ProposeManifestRequest, ProposeManifestResponse> = {
  module: import.meta.url,
  name: 'proposeFromPaths',
  run: ({ paths, name }) =>
    Promise.resolve({ manifest: proposeManifest(paths, name || 'recordings'), doubts: [], wantedPaths: [] }),
};

export const planFromPaths: Task<PlanImportRequest, PlanImportResponse> = {
  module: import.meta.url,
  name: 'planFromPaths',
  run({ paths, manifest }) {
    const plan = planPaths(paths, manifest);
    const recordings = plan.recordings.map(({ path, captures, companions }) => {
      const { subject = '', session = '', repetition = '', label = '' } = captures;
      return { path, subject, session, repetition, label, companions: companions.map((file) => file.path) };
    });
    return Promise.resolve({ recordings, unmatched: [...plan.unmatched] });
  },
};
