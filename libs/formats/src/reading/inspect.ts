import { InputError, listOf } from '@sinew/core';
import { isSameRate } from '@sinew/signal';
import { BehaviourWatch, warningFor } from '@sinew/signal/screening';
import { shortFloat } from '../export/table-writer.js';
import type { LabelRun, ReadHints } from './reader.js';
import { openRecording } from './registry.js';
import { type ByteSource, openSource } from './source.js';

export interface ChannelSummary {
  readonly name: string;
  readonly unit: string;
  /** Null where neither the file nor the caller states it. */
  readonly sampleRateHz: number | null;
  readonly samples: number;
  readonly min: number;
  readonly max: number;
  /** With the mean left in. */
  readonly rms: number;
}

export interface Inspection {
  readonly format: string;
  readonly channels: readonly ChannelSummary[];
  /** As the file writes them, in the order in which they first appear. */
  readonly labels: readonly LabelSummary[];
  /** The channels that behave as no muscle does. Each has a warning too. */
  readonly suspects: readonly SuspectSummary[];
  /** The column that is read as time, as dataset.yaml would name it. */
  readonly timeColumn?: string | number;
  /** Likewise, the column of labels. */
  readonly labelColumn?: string | number;
  readonly warnings: readonly string[];
}

export interface LabelSummary {
  readonly label: string;
  /** How many separate stretches have it. */
  readonly segments: number;
  /** Of the fastest channel. */
  readonly samples: number;
}

export interface SuspectSummary {
  readonly channel: string;
  /** `clock`, `counter`, `class`, `trigger` or `constant`. */
  readonly kind: string;
  /** Its position among the file's columns, from 1, where the file has columns. */
  readonly column?: number;
}

export function summarizeLabels(runs: readonly LabelRun[]): LabelSummary[] {
  return Array.from(
    Map.groupBy(runs, ({ label }) => label),
    ([label, own]) => ({
      label,
      segments: own.length,
      samples: own.reduce((sum, { start, end }) => sum + end - start, 0),
    }),
  );
}

/** Summarises a file in constant memory. Gaps count as samples, but not towards the figures. */
export async function inspectFile(path: string, options: ReadHints = {}): Promise<Inspection> {
  using source = openSource(path);
  return await inspectSource(source, options);
}

export async function inspectSource(source: ByteSource, options: ReadHints): Promise<Inspection> {
  const path = source.name;
  const file = await openRecording(source, options);
  const rates = file.channels.map(({ sampleRateHz = options.sampleRateHz }) => sampleRateHz ?? null);
  const given = options.sampleRateHz;
  if (given !== undefined && !rates.some((rate) => rate !== null && isSameRate(rate, given))) {
    throw new InputError(path, `the file states ${String(rates[0])} Hz, not ${given} Hz.`);
  }

  const totals = file.channels.map(() => ({ samples: 0, present: 0, min: Infinity, max: -Infinity, squares: 0 }));
  const watches = rates.map((rate) => new BehaviourWatch(rate ?? undefined));
  const { labels, warnings } = await file.decode((chunk) => {
    chunk.forEach((channel, c) => {
      watches[c].add(channel);
      const total = totals[c];
      total.samples += channel.length;
      let { present, min, max, squares } = total;
      for (let i = 0; i < channel.length; i++) {
        const value = channel[i];
        if (!Number.isFinite(value)) continue;
        present++;
        if (value < min) min = value;
        if (value > max) max = value;
        squares += value * value;
      }
      Object.assign(total, { present, min, max, squares });
    });
  });
  if (totals.every(({ samples }) => samples === 0)) throw new InputError(path, 'the file holds no samples.');
  const gapped = file.channels.flatMap(({ name }, c) => {
    const missing = totals[c].samples - totals[c].present;
    return missing > 0 ? [`${name} (${missing})`] : [];
  });
  const suspects = file.channels.flatMap(({ name, column }, c) => {
    const { behaviour: kind } = watches[c];
    const warning = options.ignoreChannels?.includes(name) ? undefined : warningFor({ name, column }, kind);
    return warning === undefined ? [] : [{ channel: name, kind, column, warning }];
  });
  return {
    format: file.format,
    channels: file.channels.map(({ name, unit }, c) => {
      const { samples, present, min, max, squares } = totals[c];
      return {
        name,
        unit,
        sampleRateHz: rates[c],
        samples,
        min: shortFloat(min),
        max: shortFloat(max),
        rms: Math.sqrt(squares / present),
      };
    }),
    labels: summarizeLabels(labels),
    suspects: suspects.map(({ warning: _, ...suspect }) => suspect),
    timeColumn: file.timeColumn,
    labelColumn: file.labelColumn,
    warnings: [
      ...warnings,
      ...suspects.map(({ warning }) => warning),
      ...(gapped.length > 0 ? [`Samples that are missing, and marked as gaps: ${listOf(gapped)}.`] : []),
      ...(rates.includes(null) ? ['The file states no sampling rate.'] : []),
    ],
  };
}
