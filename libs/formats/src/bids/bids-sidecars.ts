import { check, InputError, listOf } from '@sinew/core';
import { isSameRate } from '@sinew/signal';
import { z } from 'zod';
import { readSmallFile } from '../dataset/dataset-files.js';
import { readTextTable } from '../dataset/events-file.js';
import type { Manifest } from '../dataset/manifest.js';
import type { PlannedFile } from '../dataset/dataset-plan.js';
import type { FileChannel } from '../reading/reader.js';
import { cleanText } from '../reading/text.js';
import { unitOf } from '../columns/units.js';
import { entitiesOf, parseJson } from './bids-plan.js';

/** Sinew's kinds by BIDS's channel types, where they differ by more than case. */
export const BIDS_TYPES: Readonly<Record<string, string>> = { acc: 'ACCEL', mag: 'MAGN', trigger: 'TRIG' };

const optionalRate = z.number().positive().optional().catch(undefined);
const sidecarSchema = z.object({
  PowerLineFrequency: optionalRate,
  SamplingFrequency: optionalRate,
  RecordingDuration: optionalRate,
});

export interface Described {
  readonly manifest: Manifest;
  readonly channels: readonly FileChannel[];
  readonly warnings: readonly string[];
  /** The label of a recording that has no other. */
  readonly task?: string;
  /** How long it is said to last. */
  readonly seconds?: number;
}

/** A recording as its sidecars describe it. */
export function withSidecars(file: PlannedFile, manifest: Manifest, inFile: readonly FileChannel[]): Described {
  const sidecars = file.companions
    .filter(({ path }) => path.endsWith('emg.json'))
    .map((json) => check(sidecarSchema, parseJson(readSmallFile(json), json.path), json.path));
  const [mainsHz, sampleRateHz, seconds] = (
    ['PowerLineFrequency', 'SamplingFrequency', 'RecordingDuration'] as const
  ).map((key) => sidecars.findLast((sidecar) => sidecar[key])?.[key]);
  const task = entitiesOf(file.path)
    .find((entity) => entity.startsWith('task-'))
    ?.slice('task-'.length);
  const described = { manifest: { ...manifest, mainsHz, sampleRateHz }, channels: inFile, warnings: [], task, seconds };
  const listing = file.companions.findLast(({ path }) => path.endsWith('channels.tsv'));
  if (!listing) return described;

  const { header, rows } = readTextTable(listing, (cells) => cells.includes('name'));
  const listed = rows.filter(({ cells }) => !/^[EB]DF Annotations$/.test(cells[0]));
  if (listed.length !== inFile.length) {
    throw new InputError(listing.path, `lists ${listed.length} channels, but ${file.path} has ${inFile.length}.`);
  }
  const cellOf = (row: number, column: string): string =>
    cleanText(listed[row].cells[header.indexOf(column)] ?? '').replace(/^n\/a$|^'(?=[=+\-@])/, '');
  // Rows should be in the file's order, but where the names all match they are the better guide.
  const byName = inFile.map(({ name }) => listed.findIndex((_, row) => cellOf(row, 'name') === name));
  const rowOf = (c: number): number => (byName.includes(-1) ? c : byName[c]);
  const channels = inFile.map((channel, c) => {
    const cell = (column: string): string => cellOf(rowOf(c), column);
    const type = cell('type').toUpperCase();
    const kind =
      cell('sinew_kind') || (Object.keys(BIDS_TYPES).find((key) => BIDS_TYPES[key] === type) ?? type.toLowerCase());
    // The samples are in the unit of the file's own header.
    return {
      ...channel,
      name: cell('name') || channel.name,
      kind: kind || channel.kind,
      unit: channel.unit || unitOf(cell('units')),
      site: cell('target_muscle') || undefined,
    };
  });
  const bad = channels.filter((_, c) => cellOf(rowOf(c), 'status') === 'bad').map(({ name }) => name);
  const disagreements = channels.flatMap(({ name, unit, sampleRateHz: rate }, c) => {
    const listedUnit = unitOf(cellOf(rowOf(c), 'units'));
    const listedRate = Number(cellOf(rowOf(c), 'sampling_frequency'));
    return [
      ...(listedUnit && listedUnit !== unit ? [{ name, text: `${listedUnit} where the file gives ${unit}` }] : []),
      ...(listedRate && rate && !isSameRate(listedRate, rate)
        ? [{ name, text: `${listedRate} Hz where the file gives ${rate} Hz` }]
        : []),
    ];
  });
  const warnings = [...Map.groupBy(disagreements, ({ text }) => text)].map(
    ([text, group]) =>
      `${listing.path} gives ${text}, for ${listOf(group.map(({ name }) => name))}. The file's is used.`,
  );
  if (bad.length > 0) warnings.push(`Marked bad in ${listing.path}: ${listOf(bad)}.`);
  return { ...described, channels, warnings };
}
