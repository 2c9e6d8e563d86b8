// A list of paths may be long, so it is matched off the event loop.
import { mkdtempDisposable, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type {
  PlanImportRequest,
  PlanImportResponse,
  ProposeManifestRequest,
  ProposeManifestResponse,
} from '@sinew/contracts';
import { InputError } from '@sinew/core';
import { planPaths, proposeFromSamples } from '@sinew/formats';
import type { Task } from '@sinew/platform/storage';

const MAX_SAMPLES = 32;

export const proposeFromPaths: Task<ProposeManifestRequest, ProposeManifestResponse> = {
  module: import.meta.url,
  name: 'proposeFromPaths',
  async run({ paths, name, samples }) {
    if (samples.length > MAX_SAMPLES) throw new InputError('samples', `at most ${MAX_SAMPLES} files are taken.`);
    await using scratch = await mkdtempDisposable(join(tmpdir(), 'sinew-'));
    const files = new Map<string, { localPath: string; isPartial: boolean }>();
    for (const [index, { path, content, isPartial }] of samples.entries()) {
      const localPath = join(scratch.path, String(index));
      await writeFile(localPath, content);
      files.set(path, { localPath, isPartial });
    }
    const { manifest, doubts, wantedPaths } = await proposeFromSamples(paths, name || 'recordings', (path) =>
      files.get(path),
    );
    return { manifest, doubts: [...doubts], wantedPaths: [...wantedPaths] };
  },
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
