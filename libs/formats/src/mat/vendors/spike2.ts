import { InputError } from '@sinew/core';
import { joinTrials } from '../../arrays/tracks.js';
import { listedCountOf, numericOf, textsOf, type Variables } from '../../arrays/value.js';
import { runsOfEvents, type TimedEvent } from '../../columns/label-runs.js';
import { kindOf, unitOf } from '../../columns/units.js';
import type { OpenRecording } from '../../reading/reader.js';

/** CED Spike2's export, with a struct for each channel. Its waveforms are read, and its text marks are labels. */
export function openSpike2(variables: Variables, fileName: string): OpenRecording | undefined {
  const structs = [...variables].flatMap(([key, value]) =>
    value.type === 'struct' && value.fields.has('title') ? [{ key, fields: value.fields }] : [],
  );
  const notes: string[] = [];
  const waveforms = structs.flatMap(({ key, fields }) => {
    const [interval, start, scale, offset, stated] = ['interval', 'start', 'scale', 'offset', 'length'].map(
      (name) => numericOf(fields, name)?.values[0],
    );
    // Spike shapes have values too, but with codes.
    const array = interval && !fields.has('codes') ? numericOf(fields, 'values') : undefined;
    if (!interval || !array) return [];
    if (listedCountOf(array) === 0)
      throw new InputError(fileName, 'holds frames, as CED Signal exports them. Name them with variable and axes.');
    const name = textsOf(fields.get('title'))?.at(0) || key;
    const { values, isInteger } = array;
    if (stated !== undefined && stated !== values.length)
      notes.push(`${name} holds ${values.length} samples, but its length is stated as ${stated}.`);
    const unit = unitOf(textsOf(fields.get('units'))?.at(0) ?? '');
    const convert = isInteger && scale ? (code: number) => code * scale + (offset ?? 0) : undefined;
    const channel = { name, unit, kind: kindOf(name), sampleRateHz: Number((1 / interval).toPrecision(10)) };
    return [{ channel, start: start ?? 0, track: { values, length: values.length, convert } }];
  });
  if (waveforms.length === 0) return undefined;

  const [fastest] = waveforms.toSorted((a, b) => b.channel.sampleRateHz - a.channel.sampleRateHz);
  const late = waveforms.find(({ start, channel }) => Math.abs(start - fastest.start) * channel.sampleRateHz > 2);
  if (late) notes.push(`${late.channel.name} starts at another time than ${fastest.channel.name}, and is not moved.`);
  const marks = structs.flatMap(({ fields }): TimedEvent[] => {
    const [times, texts] = [numericOf(fields, 'times')?.values ?? [], textsOf(fields.get('text')) ?? []];
    return texts.slice(0, times.length).map((label, at) => ({ label, onsetSeconds: times[at] - fastest.start }));
  });
  const { labels, warnings } = runsOfEvents(marks, fastest.channel.sampleRateHz, fastest.track.length);
  const [channels, tracks] = [waveforms.map(({ channel }) => channel), waveforms.map(({ track }) => track)];
  return joinTrials('spike2', fileName, channels, [{ tracks, labels }], [...notes, ...warnings]);
}
