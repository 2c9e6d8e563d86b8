import { Injectable } from '@nestjs/common';
import type { Dataset } from '@sinew/contracts';
import { formatSize, hashOf, InputError } from '@sinew/core';
import { type Experiment, frontEndOf, type RunSize } from '@sinew/pipeline';
import { type Call, Peers, Quotas, storedRecordingOf, Workers } from '@sinew/platform';
import { ExperimentData } from './experiment-data.js';
import { boundRuns, sizeRuns } from './size-runs.task.js';

/** What a worker holds before it reads a table, with room for an estimator's own. */
const WORKER_BYTES = 200e6;

/** Refuses, before anything is queued, runs that would not fit the workers' memory or the site's quota. */
@Injectable()
export class RoomForRuns {
  constructor(
    private readonly peers: Peers,
    private readonly data: ExperimentData,
    private readonly workers: Workers,
    private readonly quotas: Quotas,
  ) {}

  async require(specs: Experiment[], datasets: readonly Dataset[], call: Call): Promise<void> {
    const { siteId, signal } = call;
    const api = this.peers.as(call);
    await this.quotas.requireRoom(siteId, 0, 'An experiment');
    const roomBytes = this.workers.memoryBytes - WORKER_BYTES;
    const { storedBytes, storageQuotaBytes } = await this.quotas.usage(siteId);
    // The features of a shared data set are kept at its owner's.
    const isCounted = storageQuotaBytes > 0 && datasets.every(({ sharedBy }) => !sharedBy);
    const fits = (sizes: readonly RunSize[]): boolean =>
      sizes.every(({ memoryBytes }) => memoryBytes <= roomBytes) &&
      (!isCounted || storedBytes + tableBytesOf(specs, sizes) <= storageQuotaBytes);

    // Most runs fit even if one fold holds everything, and those are spared the reading of every recording's row.
    const first = (await api.listRecordings({ datasetId: datasets[0].id, pageSize: 1 })).recordings.at(0);
    // Erasures may have left none, and the run then says so itself.
    if (!first) return;
    const { acquisition } = storedRecordingOf(first);
    const durationMs = datasets.reduce((sum, { durationSeconds }) => sum + 1000 * durationSeconds, 0);
    if (fits(await this.workers.run(boundRuns, { specs, acquisition, durationMs }, signal))) return;

    const recordings = await this.data.recordings(api, siteId, datasets);
    const sizes = await this.workers.run(sizeRuns, { specs, recordings }, signal);
    const at = sizes.findIndex(({ memoryBytes }) => memoryBytes > roomBytes);
    if (at >= 0) throw this.tooLarge(specs.length > 1 ? `run ${at + 1} of the sweep` : 'the run', specs[at], sizes[at]);
    if (isCounted)
      await this.quotas.requireRoom(siteId, tableBytesOf(specs, sizes), "The experiment's cached features");
  }

  private tooLarge(run: string, { window }: Experiment, { memoryBytes, windows, columns }: RunSize): InputError {
    const limitBytes = this.workers.memoryBytes;
    const count = (value: number): string => Math.round(value).toLocaleString('en');
    const problem =
      `${run} would need about ${formatSize(memoryBytes + WORKER_BYTES)} of memory, for ${count(windows)} windows of ` +
      `${count(columns)} values in one fold, and the server allows ${formatSize(limitBytes)}.`;
    const otherwise = 'use fewer features or recordings, or raise SINEW_WORK_MEMORY on the server.';
    if (window === 'segment') return new InputError('features', `${problem} To go on, ${otherwise}`);
    const stepMs = Math.ceil((1.1 * window.stepMs * memoryBytes) / (limitBytes - WORKER_BYTES));
    return new InputError('window.stepMs', `${problem} Set window.stepMs to ${stepMs} or more, ${otherwise}`);
  }
}

/** The runs of a sweep that have the same steps up to the features share their tables. */
function tableBytesOf(specs: readonly Experiment[], sizes: readonly RunSize[]): number {
  const bySteps = new Map(specs.map((spec, at) => [hashOf([spec.segments, frontEndOf(spec)]), sizes[at].tableBytes]));
  return bySteps.values().reduce((sum, bytes) => sum + bytes, 0);
}
