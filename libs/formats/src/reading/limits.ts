import { InputError } from '@sinew/core';

const [MIB, GIB] = [2 ** 20, 2 ** 30];

/** Well above real use. docs/formats.md states each. */
export const LIMITS = {
  uploadBytes: 64 * GIB,
  channels: 4096,
  sampleRateHz: 1e7,
  lineBytes: MIB,
  /** Of what must be held whole: a MAT v5 file or its variables, a workbook, a manifest's or an events file's text. */
  matBytes: 2 * GIB - 1,
  workbookBytes: 500 * MIB,
  workbookCells: 30_000_000,
  pathLength: 1000,
  textBytes: 16 * MIB,
  matNesting: 32,
  zipEntries: 200_000,
  unpackedBytes: 256 * GIB,
  /** How many times its own size a zip may unpack to, once past `smallBytes`. */
  expansion: 200,
  smallBytes: 64 * MIB,
  labelRuns: 200_000,
  /** Of a gap that is filled because time stamps skip it, over all channels. */
  filledValues: 2 ** 27,
} as const;

/** How many values a reader hands over at a time. */
export const CHUNK_VALUES: number = 1 << 18;

export function checkChannelCount(count: number, place: string): void {
  if (!Number.isInteger(count) || count < 1) throw new InputError(place, 'the file holds no channel.');
  if (count > LIMITS.channels) {
    const cure = 'Sinew expects a row for each sample and a column for each channel.';
    throw new InputError(place, `${count} channels is over the limit of ${LIMITS.channels}. ${cure}`);
  }
}

export function sizeText(bytes: number): string {
  return bytes >= GIB - 1 ? `${Number((bytes / GIB).toFixed(1))} GiB` : `${Number((bytes / MIB).toFixed(1))} MiB`;
}
