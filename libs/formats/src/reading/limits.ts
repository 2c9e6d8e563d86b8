import { InputError } from '@sinew/core';

const [MIB, GIB] = [2 ** 20, 2 ** 30];

/** Well above real use. docs/formats.md states each. */
export const LIMITS = {
  uploadBytes: 64 * GIB,
  channels: 4096,
  sampleRateHz: 1e7,
  lineBytes: MIB,
  /** Of a binary file of arrays, which is held whole, and of what it unpacks to. */
  matBytes: 2 * GIB - 1,
  workbookBytes: 500 * MIB,
  workbookCells: 30_000_000,
  /** Of text that is held whole: JSON, Spike2's, and that with time along its rows. */
  heldTextBytes: 256 * MIB,
  /** Of a table that is held whole. */
  tableCells: 100_000_000,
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

/** Refuses a file of arrays that is too large to hold in memory. `what` is its kind, as in `a MAT-file`. */
export function checkHeldSize({ name, size }: { name: string; size: number }, what: string): void {
  if (size > LIMITS.matBytes)
    throw new InputError(name, `${what} may take ${sizeText(LIMITS.matBytes)}. Split it, or save it as EDF or CSV.`);
}

export function sizeText(bytes: number): string {
  return bytes >= GIB - 1 ? `${Number((bytes / GIB).toFixed(1))} GiB` : `${Number((bytes / MIB).toFixed(1))} MiB`;
}
