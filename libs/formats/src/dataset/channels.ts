import { InputError, suggest } from '@sinew/core';
import { type Channel, isSameRate } from '@sinew/signal';
import { isSameName } from '../delimited/table.js';
import type { FileChannel } from '../reading/reader.js';
import { timeColumnCure } from '../columns/time-stamps.js';
import { splitUnit } from '../columns/units.js';
import { type Manifest, MANIFEST_NAME } from './manifest.js';

/** A channel to keep, and its index in the file. */
export interface KeptChannel extends Channel {
  readonly index: number;
}

/** The channels that the manifest keeps, each with the rate and unit that it or the file states. */
export function keptChannels(
  inFile: readonly FileChannel[],
  manifest: Manifest,
  path: string,
  timeColumn?: string | number,
): KeptChannel[] {
  const names = inFile.map(({ name }) => name);
  const placeOf = (source: string | number): number => {
    const index = indexOfSource(inFile, source);
    if (index >= 0) return index;
    throw new InputError(
      path,
      `has no channel "${source}", which ${MANIFEST_NAME} asks for. ${suggest(String(source), names)}`,
    );
  };
  const targets = (manifest.targets ?? []).map(({ source }) => indexOfSource(inFile, source));
  const ignored = [...(manifest.ignoreChannels?.map(placeOf) ?? []), ...targets];
  const wanted: NonNullable<Manifest['channels']> =
    manifest.channels ?? names.flatMap((_, index) => (ignored.includes(index) ? [] : { source: index + 1 }));
  if (wanted.length === 0)
    throw new InputError(
      path,
      `${manifest.ignoreChannels ? 'ignoreChannels' : 'targets'} in ${MANIFEST_NAME} leaves it no channel.`,
    );
  const channels = wanted.map(({ source, kind, site: givenSite, unit: givenUnit }) => {
    const index = placeOf(source);
    const { name, unit, kind: fileKind, site: fileSite, sampleRateHz = manifest.sampleRateHz } = inFile[index];
    if (targets.includes(index)) {
      const cure = `Take it out of channels or out of targets in ${MANIFEST_NAME}.`;
      throw new InputError(path, `the target "${name}" is also an input, so a model would read its answer. ${cure}`);
    }
    if (sampleRateHz === undefined) {
      throw new InputError(path, `the file states no sampling rate. Give sampleRateHz in ${MANIFEST_NAME}.`);
    }
    if (unit && givenUnit && unit !== givenUnit) {
      throw new InputError(path, `the file has ${name} in ${unit}, but ${MANIFEST_NAME} has unit: ${givenUnit}.`);
    }
    const site = givenSite ?? fileSite;
    return {
      index,
      name,
      kind: kind?.toLowerCase() ?? fileKind ?? 'emg',
      unit: unit || (givenUnit ?? manifest.unit ?? ''),
      sampleRateHz,
      ...(site && { site }),
    };
  });

  const stated = manifest.sampleRateHz;
  if (stated !== undefined && !channels.some(({ sampleRateHz }) => isSameRate(sampleRateHz, stated))) {
    throw new InputError(
      path,
      `the file states ${channels[0].sampleRateHz} Hz, but the data set has sampleRateHz: ${stated}. ${timeColumnCure(timeColumn) ?? ''}`.trim(),
    );
  }
  return channels;
}

/** The manifest's `unit` is for channels that state none, so a muscle that states another is likely an oversight. */
export function unitWarnings(kept: readonly Channel[], { unit }: Manifest): string[] {
  const other = kept.find((channel) => channel.kind === 'emg' && channel.unit !== unit);
  return unit && other
    ? [`The file has ${other.name} in ${other.unit}, which is used, but ${MANIFEST_NAME} has unit: ${unit}.`]
    : [];
}

/** The place of the channel that a manifest names or counts, or −1. */
export function indexOfSource(channels: readonly FileChannel[], source: string | number): number {
  const index = typeof source === 'number' ? source - 1 : indexOfName(channels, source);
  return index < channels.length ? index : -1;
}

/** As written, else in any letter case, else without the unit that its heading has, else as a position in quotes or by its alias. */
function indexOfName(channels: readonly FileChannel[], source: string): number {
  const names = channels.map(({ name }) => name);
  if (names.includes(source)) return names.indexOf(source);
  const index = names.findIndex((name) => isSameName(name, source) || isSameName(name, splitUnit(source).name));
  if (index >= 0) return index;
  return /^\d+$/.test(source) ? Number(source) - 1 : channels.findIndex(({ alias = '' }) => isSameName(alias, source));
}
