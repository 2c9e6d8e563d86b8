// For formats that store a bare matrix, in which a count or the labels may be a column like any other.
import { InputError } from '@sinew/core';
import { isSameRate, lengthOf, type Signal } from '@sinew/signal';
import { columnOf } from '../delimited/table.js';
import { findClocks } from './clocks.js';
import { LabelRuns } from './label-runs.js';
import type { OpenRecording, ReadHints } from '../reading/reader.js';
import { isUnixTime, paceOf, rateOf } from './time-stamps.js';

const MIN_RAMP_SAMPLES = 20;

function isRamp(values: Float32Array): boolean {
  const step = (values[values.length - 1] - values[0]) / (values.length - 1);
  return step > 0 && values.every((value, at) => Math.abs(value - values[0] - at * step) < step / 4);
}

/**
 * Takes the label column and the time or count out of a file's channels. `head` is its first samples, where the file
 * does not name its columns.
 */
export function withColumnRoles(file: OpenRecording, place: string, hints: ReadHints, head?: Signal): OpenRecording {
  const headings = file.channels.map(({ name }) => ({ name, text: name }));
  const label = columnOf(hints.labelColumn, 'labelColumn', headings, place);
  const rises =
    head &&
    head.length > 1 &&
    lengthOf(head) >= MIN_RAMP_SAMPLES &&
    ((isRamp(head[0]) && !isRamp(head[1])) || isUnixTime([...head[0]]));
  const isFound = hints.timeColumn === undefined && rises === true && label !== 0;
  const named = isFound ? 0 : columnOf(hints.timeColumn || undefined, 'timeColumn', headings, place);
  const others = file.channels
    .map((channel, at) => ({ ...channel, column: at + 1 }))
    .filter((_, at) => at !== label && at !== named)
    .map((channel, c) => (head && /^ch\d+$/.test(channel.name) ? { ...channel, name: `ch${c + 1}` } : channel));
  const clocks =
    head &&
    findClocks(
      others,
      others.map(({ column }) => head[column - 1]),
      hints,
      named === undefined,
    );
  const time = clocks?.time === undefined ? named : others[clocks.time].column - 1;
  const channels = others.filter((_, c) => !clocks?.places.includes(c));
  if (channels.length === file.channels.length) return { ...file, channels };

  const stated = channels.at(0)?.sampleRateHz;
  const pace = head && time !== undefined ? paceOf(head[time]) : undefined;
  const isCount = pace?.step === 1 && hints.timeUnit === undefined;
  const timed = pace && !isCount ? rateOf(pace, hints.timeUnit ?? '', stated ?? hints.sampleRateHz) : undefined;
  const kept = channels.map(({ column }) => column - 1);
  const notes = [
    isFound && 'Column 1 rises evenly, so it is taken as time or a count. If it is a channel, give timeColumn: false.',
    ...(clocks?.warnings ?? []),
    stated === undefined
      ? timed?.warning
      : timed &&
        !isSameRate(timed.sampleRateHz, stated) &&
        `It states ${stated} Hz, which is used, but its time column runs at ${timed.sampleRateHz} Hz.`,
  ].filter((note) => typeof note === 'string');
  return {
    ...file,
    channels: channels.map(({ sampleRateHz = timed?.sampleRateHz, ...channel }) => ({ ...channel, sampleRateHz })),
    timeColumn: timed && time !== undefined ? time + 1 : undefined,
    async decode(sink) {
      const runs = new LabelRuns(place);
      const found = await file.decode((chunk) => {
        if (label !== undefined) for (const value of chunk[label]) runs.add(labelOf(value, place));
        return sink(kept.map((column) => chunk[column]));
      });
      if (label === undefined) return { ...found, warnings: [...notes, ...found.warnings] };
      const fastest = Math.max(...kept.map((column) => file.channels[column].sampleRateHz ?? 1));
      const scale = fastest / (file.channels[label].sampleRateHz ?? 1);
      const labels = runs.runs.map((run) => ({
        ...run,
        start: Math.round(run.start * scale),
        end: Math.round(run.end * scale),
      }));
      return { ...found, labels, warnings: [...notes, ...found.warnings] };
    },
  };
}

/** A scaled format such as EDF stores a whole number only nearly. */
function labelOf(value: number, place: string): string {
  if (Number.isNaN(value)) return '';
  if (Math.abs(value - Math.round(value)) < 0.05) return String(Math.round(value) + 0);
  throw new InputError(place, `labelColumn holds ${value}, which is no whole number. Is that column a signal?`);
}
