import { mkdtempDisposableSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { buffer } from 'node:stream/consumers';
import type { Task } from '@sinew/platform/storage';
import { type Acquisition, fastestRateOf, toMilliseconds } from '@sinew/signal';
import { type Axes, axisValuesAt, lagOf } from './moving-cues.js';
import type { Take } from './recorder.js';

interface Recorded {
  readonly name: string;
  readonly subject: string;
  readonly restLabel: string;
  readonly synthetic: boolean;
  readonly acquisition: Acquisition;
  readonly takes: readonly Take[];
  /** Where the cues moved: each becomes a column, and a target. */
  readonly axes?: Axes;
}

/** A calibration as a lab would upload it: a zip with a CSV file for each unbroken stretch, labelled as it was cued. */
export const packRecording: Task<Recorded, Uint8Array> = {
  module: import.meta.url,
  name: 'packRecording',
  async run({ name, subject, restLabel, synthetic, acquisition, takes, axes }) {
    const { listFolder, packZip } = await import('@sinew/formats');
    using folder = mkdtempDisposableSync(join(tmpdir(), 'sinew-'));
    const { channels, signal, layout, mainsHz } = acquisition;
    const sampleRateHz = fastestRateOf(acquisition);
    const targets = axes && Object.keys(axes);
    const lagMs = axes ? lagOf(takes, sampleRateHz, signal === 'envelope') : 0;
    const targetsAt = (at: number, sample: number): number[] => {
      if (!axes) return [];
      const elapsedMs = toMilliseconds(sample, sampleRateHz) - lagMs;
      // Early in a cue, the wearer is still following the one before.
      const before = elapsedMs < 0 && !takes[at].followsBreak ? takes[at - 1] : undefined;
      return before
        ? axisValuesAt(axes, before, before.cue.durationMs + elapsedMs)
        : axisValuesAt(axes, takes[at], elapsedMs);
    };
    const header = [
      ...channels.map(({ name, unit }) => (unit ? `${name} (${unit})` : name)),
      ...(targets ?? []),
      'label',
    ].join(',');
    for (const [index, { repetition, rows }] of partsOf(takes, targetsAt).entries()) {
      const path = join(folder.path, `subject ${subject}, repetition ${repetition}, part ${index + 1}.csv`);
      writeFileSync(path, `${header}\n${rows.join('\n')}\n`);
    }
    const files = 'subject {subject}, repetition {repetition}, part {*}.csv';
    const manifest = {
      name,
      synthetic,
      files,
      sampleRateHz,
      mainsHz,
      signal,
      layout,
      labelColumn: 'label',
      restLabel,
      targets,
    };
    writeFileSync(join(folder.path, 'dataset.yaml'), JSON.stringify(manifest, null, 2));
    return await buffer(packZip(listFolder(folder.path)));
  },
};

/** The rows of each unbroken stretch of a repetition. */
function partsOf(
  takes: readonly Take[],
  targetsAt: (take: number, sample: number) => number[],
): { repetition: number; rows: string[] }[] {
  const parts: ReturnType<typeof partsOf> = [];
  let part: (typeof parts)[number] | undefined;
  for (const [at, { cue, signal, followsBreak }] of takes.entries()) {
    if (followsBreak || part?.repetition !== cue.repetition) part = undefined;
    for (let i = 0; i < signal[0].length; i++) {
      if (Number.isNaN(signal[0][i])) part = undefined;
      else {
        if (!part) parts.push((part = { repetition: cue.repetition, rows: [] }));
        // Nine digits give back the same float32.
        const values = [...signal.map((channel) => channel[i]), ...targetsAt(at, i)];
        part.rows.push([...values.map((value) => Number(value.toPrecision(9))), cue.label].join(','));
      }
    }
  }
  return parts;
}
