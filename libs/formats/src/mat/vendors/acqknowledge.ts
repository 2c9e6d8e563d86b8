import { InputError } from '@sinew/core';
import { joinTrials } from '../../arrays/tracks.js';
import { numericOf, textsOf, type Variables } from '../../arrays/value.js';
import { kindOf, perSecondOf, unitOf } from '../../columns/units.js';
import { checkChannelCount } from '../../reading/limits.js';
import type { OpenRecording } from '../../reading/reader.js';

/** BIOPAC AcqKnowledge's export: `data` has a column for each channel, and `isi` is the time between samples. */
export function openAcqKnowledge(variables: Variables, fileName: string): OpenRecording | undefined {
  const [interval, isiUnit] = [numericOf(variables, 'isi'), textsOf(variables.get('isi_units'))?.at(0)];
  const data = interval && isiUnit !== undefined ? numericOf(variables, 'data') : undefined;
  if (!interval || !data) return undefined;
  const perSecond = perSecondOf(isiUnit ?? '');
  if (perSecond === undefined) throw new InputError(fileName, 'isi_units is none of s, ms and µs. Export it again.');
  const [length, count] = data.shape;
  checkChannelCount(count, fileName);
  const [names, units] = ['labels', 'units'].map((key) => textsOf(variables.get(key)) ?? []);
  const sampleRateHz = Number((perSecond / interval.values[0]).toPrecision(10));
  const channels = Array.from({ length: count }, (_, c) => {
    const name = names.at(c) ?? '';
    return { name, alias: `ch${c + 1}`, unit: unitOf(units.at(c) ?? ''), kind: kindOf(name), sampleRateHz };
  });
  const tracks = channels.map((_, c) => ({ values: data.values, offset: c * length, length }));
  const notes = names.length === count ? [] : [`labels names ${names.length} channels, but data has ${count}.`];
  return joinTrials('acqknowledge', fileName, channels, [{ tracks }], notes);
}
