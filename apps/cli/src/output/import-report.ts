import type { Client, v1 } from '@sinew/client';
import { listOf } from '@sinew/core';
import { marked, print, tell } from './print.js';

export interface Reported {
  readonly path: string;
  readonly findings: readonly { readonly kind: string; readonly message: string }[];
}

const SHOWN_OF_A_KIND = 5;

/** The first findings of each kind, on standard error. */
export function tellFindings(recordings: readonly Reported[]): void {
  const all = recordings.flatMap(({ path, findings }) => findings.map((finding) => ({ path, ...finding })));
  for (const [kind, found] of Map.groupBy(all, (finding) => finding.kind)) {
    for (const { path, message } of found.slice(0, SHOWN_OF_A_KIND)) tell(`${path}: ${message}`);
    if (found.length > SHOWN_OF_A_KIND)
      tell(`  and ${found.length - SHOWN_OF_A_KIND} more of kind "${kind}"; --json lists all.`);
  }
}

export type Imported = v1.Dataset & { readonly report: readonly v1.RecordingReport[] };

export async function withReport(client: Client, dataset: v1.Dataset): Promise<Imported> {
  return { ...dataset, report: (await client.getImportReport({ datasetId: dataset.id })).recordings };
}

export function printImported(dataset: Imported): void {
  tellFindings(dataset.report);
  print(
    `${marked(dataset.name, dataset)}, data set ${dataset.id}${dataset.versionNumber > 1 ? `, version ${dataset.versionNumber}` : ''}`,
  );
  print(`Recordings: ${dataset.recordingCount}, ${(dataset.durationSeconds / 60).toFixed(1)} minutes in all`);
  print(`Subjects: ${listOf(dataset.subjects)}\nSessions: ${listOf(dataset.sessions)}`);
  print(`Labels: ${listOf(dataset.labels, 20) || 'none'}`);
}
