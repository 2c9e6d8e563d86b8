// For formats that store a bare matrix, in which a count or the labels may be a column like any other.
import { InputError } from '@sinew/core';
import { lengthOf, type Signal } from '@sinew/signal';
import { columnOf } from '../delimited/table.js';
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
  const time = isFound ? 0 : head && columnOf(hints.timeColumn || undefined, 'timeColumn', headings, place);
  if (label === undefined && time === undefined) return file;

  const pace = head && time !== undefined ? paceOf(head[time]) : undefined;
  const isCount = pace?.step === 1 && hints.timeUnit === undefined;
  const timed = pace && !isCount ? rateOf(pace, hints.timeUnit ?? '', hints.sampleRateHz) : undefined;
  const kept = [...headings.keys()].filter((column) => column !== label && column !== time);
  const notes = [
    isFound && 'Column 1 rises evenly, so it is taken as time or a count. If it is a channel, give timeColumn: false.',
    timed?.warning,
  ].filter((note) => typeof note === 'string');
  return {
    ...file,
    channels: kept.map((column, c) => {
      const { name, sampleRateHz = timed?.sampleRateHz, ...channel } = file.channels[column];
      return { ...channel, sampleRateHz, name: /^ch\d+$/.test(name) && head ? `ch${c + 1}` : name };
    }),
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
