import { distinct } from '@sinew/core';
import { joinTrials, trackOf } from '../arrays/tracks.js';
import { numericOf, textsOf, type Value } from '../arrays/value.js';
import { kindOf } from '../columns/units.js';
import type { OpenRecording } from '../reading/reader.js';

/** PLUX OpenSignals has a group for each device, with its analog channels under `raw`. Values stay in ADC counts. */
export function openOpenSignalsHdf5(root: Value, place: string): OpenRecording | undefined {
  const devices = [...(root.type === 'struct' ? root.fields.values() : [])].filter((value) => value.type === 'struct');
  const found = devices.flatMap(({ fields }, d) => {
    const raw = fields.get('raw');
    const sampleRateHz = numericOf(fields, 'sampling rate')?.values[0];
    return [...(raw?.type === 'struct' && sampleRateHz ? raw.fields : [])].flatMap(([key, array]) => {
      if (!/^channel_\d+$/.test(key) || array.type !== 'numeric') return [];
      const [label, sensor] = ['label', 'sensor'].map((name) => textsOf(array.attributes?.get(name))?.at(0));
      const name = `${label ?? key}${devices.length > 1 ? ` (device ${d + 1})` : ''}`;
      return [{ channel: { name, unit: '', kind: kindOf(sensor ?? ''), sampleRateHz }, track: trackOf(array.values) }];
    });
  });
  if (found.length === 0) return undefined;
  const tracks = found.map(({ track }) => track);
  const lengths = distinct(tracks.map(({ length }) => String(length)));
  const notes = lengths.length > 1 ? [`The channels differ in length: ${lengths.join(', ')} samples.`] : [];
  const channels = found.map(({ channel }) => channel);
  return joinTrials('opensignals', place, channels, [{ tracks }], notes);
}
