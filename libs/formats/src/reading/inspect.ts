import { InputError, listOf } from '@sinew/core';
import { isSameRate } from '@sinew/signal';
import { shortFloat } from '../export/table-writer.js';
import type { ReadHints } from './reader.js';
import { openRecording } from './registry.js';
import { openSource } from './source.js';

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
  readonly warnings: readonly string[];
}

/** Summarises a file in constant memory. Gaps count as samples, but not towards the figures. */
export async function inspectFile(path: string, options: ReadHints = {}): Promise<Inspection> {
  using source = openSource(path);
  const file = await openRecording(source, options);
  const rates = file.channels.map(({ sampleRateHz = options.sampleRateHz }) => sampleRateHz ?? null);
  const given = options.sampleRateHz;
  if (given !== undefined && !rates.some((rate) => rate !== null && isSameRate(rate, given))) {
    throw new InputError(path, `the file states ${String(rates[0])} Hz, not ${given} Hz.`);
  }

  const totals = file.channels.map(() => ({ samples: 0, present: 0, min: Infinity, max: -Infinity, squares: 0 }));
  const { warnings } = await file.decode((chunk) => {
    chunk.forEach((channel, c) => {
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
    warnings: [
      ...warnings,
      ...(gapped.length > 0 ? [`Samples that are missing, and marked as gaps: ${listOf(gapped)}.`] : []),
      ...(rates.includes(null) ? ['The file states no sampling rate.'] : []),
    ],
  };
}
