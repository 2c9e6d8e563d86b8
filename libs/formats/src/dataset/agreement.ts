// What only a data set as a whole can show: where its files disagree, and the one rate that their time stamps stand for.
import { median } from '@sinew/core/statistics';
import { type Acquisition, fastestRateOf, isSameRate, mismatchOf, type RecordingInfo } from '@sinew/signal';
import { roundRate } from '@sinew/signal/screening';
import type { PlannedFile } from './dataset-plan.js';
import type { Finding } from './findings.js';
import type { Manifest } from './manifest.js';

/** As far as a rate may lie from what uneven stamps give. */
const NEAR = 0.1;

type Read = Pick<RecordingInfo, 'path' | 'acquisition'>;

/** The rate that most files have or, where their stamps scatter, the round one among them. */
function sharedRateOf(rates: readonly number[]): number {
  const middle = median(rates);
  return 2 * rates.filter((rate) => rate === middle).length > rates.length ? middle : roundRate(middle);
}

/**
 * Reads the files with `read`, which may leave some out. Each file's uneven stamps give a slightly different rate, and
 * one model cannot span those, so such files are read again at the rate that they share. A stated rate never changes.
 */
export async function readAtSharedRate<File extends PlannedFile, Recording extends Read>(
  files: readonly File[],
  { sampleRateHz }: Manifest,
  read: (files: readonly File[]) => Promise<Recording[]>,
): Promise<Recording[]> {
  const recordings = await read(files);
  const rates = recordings.map(({ acquisition }) => fastestRateOf(acquisition));
  if (sampleRateHz !== undefined || rates.length < 2) return recordings;
  const middle = median(rates);
  const isNear = (rate: number): boolean => Math.abs(rate / middle - 1) <= NEAR;
  const near = rates.filter(isNear);
  const lowest = near.reduce((least, rate) => Math.min(least, rate), Infinity);
  if (near.every((rate) => isSameRate(rate, lowest))) return recordings;

  const sharedRateHz = sharedRateOf(near);
  const off = new Set(
    recordings.filter((_, at) => isNear(rates[at]) && rates[at] !== sharedRateHz).map(({ path }) => path),
  );
  const again = await read(files.filter(({ path }) => off.has(path)).map((file) => ({ ...file, sharedRateHz })));
  const byPath = new Map(again.map((recording) => [recording.path, recording]));
  return recordings.map((recording) => byPath.get(recording.path) ?? recording);
}

function commonestOf(acquisitions: readonly Acquisition[]): Acquisition {
  const alike = Map.groupBy(acquisitions, ({ channels }) =>
    JSON.stringify(channels.map(({ unit, sampleRateHz }) => [unit, sampleRateHz.toPrecision(3)])),
  );
  return [...alike.values()].reduce((most, group) => (group.length > most.length ? group : most))[0];
}

/** For each recording, its finding if it differs from the others in its count of channels, a rate or a unit. */
export function mismatchFindings(recordings: readonly Read[]): Finding[][] {
  if (recordings.length === 0) return [];
  const usual = commonestOf(recordings.map(({ acquisition }) => acquisition));
  return recordings.map(({ acquisition }) => {
    const mismatch = mismatchOf(acquisition, usual, 'the rest of the data set');
    return mismatch ? [{ kind: 'mismatch', message: `One model cannot span it and the others: ${mismatch}.` }] : [];
  });
}
