import type { ImportFinding } from '@sinew/contracts';
import { distinct, hashOf } from '@sinew/core';
import { duplicateFindings } from '@sinew/formats';
import { keys, type Rows, toJson, type Transaction } from '@sinew/platform';
import type { Acquisition, Segment } from '@sinew/signal';
import { totalsOf } from '../imports/dataset-rows.js';

/** Takes a subject out of a data set's rows, and gives the keys of the objects that must follow. */
export async function removeSubject(transaction: Transaction, datasetId: string, subject: string): Promise<string[]> {
  const dataset = await transaction.dataset.findUnique({
    where: { id: datasetId },
    include: { recordings: { orderBy: { position: 'asc' } } },
  });
  const { erased = [], kept = [] } = Object.groupBy(dataset?.recordings ?? [], (row) =>
    row.subject === subject ? 'erased' : 'kept',
  );
  if (!dataset || erased.length === 0) return [];
  const datasetKey = keys.dataset(dataset.siteId, datasetId);
  if (kept.length === 0) {
    await transaction.dataset.delete({ where: { id: datasetId } });
    return [datasetKey];
  }

  await transaction.recording.deleteMany({ where: { datasetId, subject } });
  const remaining = kept.map((row) => ({
    ...row,
    sampleCount: Number(row.sampleCount),
    acquisition: row.acquisition as unknown as Acquisition,
    labels: row.labels as unknown as Segment[],
  }));
  // A new hash keeps a run from passing for a repeat of an earlier one, and the old files from passing for this set.
  const contentHash = hashOf([dataset.contentHash, datasetId, 'without', subject]);
  // The comments in the manifest's text may name the subject.
  await transaction.dataset.update({
    where: { id: datasetId },
    data: { ...totalsOf(remaining), contentHash, manifestText: '' },
  });

  // These findings name other files, which may be the subject's.
  const duplicates = duplicateFindings(remaining);
  for (const [index, { id, findings }] of kept.entries()) {
    const all = findings as unknown as ImportFinding[];
    const others = all.filter(({ kind }) => kind !== 'duplicate');
    if (others.length === all.length) continue;
    const renewed = [...others, ...duplicates[index].map((finding) => ({ channel: '', ...finding }))];
    await transaction.recording.update({ where: { id }, data: { findings: toJson(renewed) } });
  }

  const stillUsed = new Set(kept.flatMap(filesOf));
  return [
    ...erased.map(({ position }) => keys.recording(datasetKey, position)),
    ...distinct(erased.flatMap(filesOf))
      .filter((sha256) => !stillUsed.has(sha256))
      .map((sha256) => keys.original(datasetKey, sha256)),
  ];
}

function filesOf({ sha256, companions }: Rows.Recording): string[] {
  return [sha256, ...companions];
}
