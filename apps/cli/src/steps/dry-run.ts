import { distinct, SinewError } from '@sinew/core';
import {
  checkRestLabel,
  duplicateFindings,
  type Manifest,
  mismatchFindings,
  openDataset,
  readAtSharedRate,
  planDataset,
  planDatasetAs,
  type ReadRecording,
  readRecording,
  sha256OfFile,
} from '@sinew/formats';
import { findSuspects } from '@sinew/signal/screening';
import { interrupt } from '../interrupt.js';
import type { Reported } from '../output/import-report.js';
import { ProgressBar } from '../output/progress.js';

export interface DryRecording
  extends Reported, Pick<ReadRecording, 'subject' | 'session' | 'format' | 'sampleCount' | 'acquisition'> {
  readonly labels: readonly string[];
}

export interface DryRun {
  readonly name: string;
  readonly recordings: readonly DryRecording[];
  readonly unmatched: readonly string[];
  /** Why the import would fail, for every file at once. */
  readonly errors: readonly string[];
}

/** Reads every file on this machine as an import would, and keeps nothing. */
export async function dryRun(path: string, given?: Manifest): Promise<DryRun> {
  using progress = new ProgressBar();
  await using dataset = await openDataset(path);
  const {
    manifest,
    recordings: planned,
    unmatched,
  } = given ? planDatasetAs(dataset.files, given) : planDataset(dataset.files, path);
  const errors: string[] = [];
  const noting = async (work: () => unknown): Promise<void> => {
    try {
      await work();
    } catch (error) {
      if (!(error instanceof SinewError)) throw error;
      errors.push(error.message);
    }
  };

  const read = await readAtSharedRate(planned, manifest, async (files) => {
    const whole: (ReadRecording & { sha256: string })[] = [];
    for (const [done, file] of files.entries()) {
      interrupt.throwIfAborted();
      progress.show({ step: 'reading files', done, total: files.length });
      await noting(async () =>
        whole.push({
          ...(await readRecording(file, manifest, () => ({ write: () => undefined }))),
          sha256: await sha256OfFile(file),
        }),
      );
    }
    return whole;
  });
  const duplicates = duplicateFindings(read);
  const mismatches = mismatchFindings(read);
  const suspects = Map.groupBy(findSuspects(read), (suspect) => suspect.path);
  const recordings = read.map(
    ({ path, subject, session, format, sampleCount, acquisition, labels, warnings, findings }, at) => ({
      path,
      subject,
      session,
      format,
      sampleCount,
      acquisition,
      labels: distinct(labels.map(({ label }) => label)),
      findings: [
        ...(suspects.get(path) ?? []).map(({ kind, channel, message }) => ({ kind, channel, message })),
        ...warnings.map((message) => ({ kind: 'reading', message })),
        ...findings,
        ...duplicates[at],
        ...mismatches[at],
      ],
    }),
  );
  await noting(() =>
    checkRestLabel(
      manifest,
      recordings.flatMap(({ labels }) => labels),
    ),
  );
  return { name: manifest.name, recordings, unmatched, errors };
}
