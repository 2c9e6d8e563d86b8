import { distinct, InputError, listOf, suggest } from '@sinew/core';
import type { RecordingInfo, Segment } from '@sinew/signal';
import type { LabelRun } from '../reading/reader.js';
import { cleanText } from '../reading/text.js';
import { type Manifest, MANIFEST_NAME } from './manifest.js';

/** A label column's `2.0` is read as `2`. */
const foldedOf = (label: string): string => label.toLowerCase().replace(/^(-?\d+)\.0+$/, '$1');

/** Labels such as `Rest` and `rest.` stay two, as only their writer knows, but are nearly always one mistyped. */
export function lookAlikeWarnings(runs: readonly LabelRun[]): string[] {
  const labels = distinct(runs.map(({ label }) => label));
  const groups = Map.groupBy(labels, (label) =>
    label
      .normalize('NFKC')
      .toLowerCase()
      .replace(/[\s_]|\.$/g, ''),
  );
  const alike = [...groups.values()].filter(({ length }) => length > 1);
  const cure = `If they are one, give them one name under labels in ${MANIFEST_NAME}.`;
  return alike.slice(0, 5).map((group) => `Labels that look alike are kept apart: ${listOf(group)}. ${cure}`);
}

/** A file that has a label in its path may repeat it in a column, but not hold several there. */
export function pathLabelWarnings(
  label: string | undefined,
  own: readonly LabelRun[],
  { labelColumn }: Manifest,
  path: string,
): string[] {
  const labels = distinct(own.map((run) => run.label));
  if (label === undefined || labels.length < 2) return [];
  const problem = `path gives it the label ${label}, but the file holds several: ${listOf(labels, 4)}.`;
  if (labelColumn === undefined) return [`Its ${problem} To use those, write {*} for {label} in ${MANIFEST_NAME}.`];
  throw new InputError(path, `its ${problem} Keep one of the two: {label} in files, or labelColumn.`);
}

/** Gives each label the name that the manifest has for it, and joins neighbours that come to share one. */
export function nameLabels(
  runs: readonly LabelRun[],
  { labels }: Manifest,
  path: string,
  restLabel?: string,
): LabelRun[] {
  const names = labels && new Map(Object.entries(labels).map(([written, name]) => [cleanText(written), name]));
  const folded = new Map([...(names ?? [])].map(([written, name]) => [foldedOf(written), name]));
  const named: LabelRun[] = [];
  for (const run of runs) {
    const given = names?.has(run.label) ? names.get(run.label) : folded.get(foldedOf(run.label));
    if (given === null) continue;
    const label = given ?? (!names || run.label === restLabel ? run.label : undefined);
    if (label === undefined) {
      const known = listOf([...(names?.keys() ?? [])]);
      throw new InputError(path, `label "${run.label}" is not under labels in ${MANIFEST_NAME}, which has: ${known}.`);
    }
    const last = named.at(-1);
    const continues = last?.label === label && last.end === run.start && last.repetition === run.repetition;
    if (continues) named[named.length - 1] = { ...last, end: run.end };
    else named.push({ ...run, label });
  }
  return named;
}

/** Gives the samples between the runs a label of their own, where the manifest has one for them. */
export function fillUnlabelled(
  runs: readonly LabelRun[],
  label: string | undefined,
  sampleCount: number,
): readonly LabelRun[] {
  if (label === undefined) return runs;
  const last = { start: runs.at(-1)?.end ?? 0, end: sampleCount, label, repetition: runs.at(-1)?.repetition };
  const filled = runs.flatMap((run, at) => [
    { start: at > 0 ? runs[at - 1].end : 0, end: run.start, label, repetition: run.repetition },
    run,
  ]);
  return [...filled, last].filter(({ start, end }) => start < end);
}

/** A misspelt restLabel would silently make rest a movement. */
export function checkRestLabel({ restLabel, labels }: Manifest, found: readonly string[]): void {
  const known = [...found, ...Object.values(labels ?? {}).filter((name) => name !== null)];
  if (restLabel === undefined || known.length === 0 || known.includes(restLabel)) return;
  throw new InputError(
    `${MANIFEST_NAME}, restLabel`,
    `no label is named "${restLabel}". ${suggest(restLabel, distinct(known))}`,
  );
}

type Unnumbered = Pick<RecordingInfo, 'subject' | 'session'> & { readonly labels: readonly LabelRun[] };

/** Where neither path nor file gave a repetition, it is the count of that label so far in the subject's session. */
export function numberRepetitions<R extends Unnumbered>(
  recordings: readonly R[],
): (Omit<R, 'labels'> & { labels: Segment[] })[] {
  const counts = new Map<string, number>();
  return recordings.map((recording) => ({
    ...recording,
    labels: recording.labels.map((run) => {
      const key = JSON.stringify([recording.subject, recording.session, run.label]);
      const count = (counts.get(key) ?? 0) + 1;
      counts.set(key, count);
      return { ...run, repetition: run.repetition ?? String(count) };
    }),
  }));
}
