import { joinTrials } from '../../arrays/tracks.js';
import { numericOf, textsOf, type Variables } from '../../arrays/value.js';
import { kindOf } from '../../columns/units.js';
import type { OpenRecording } from '../../reading/reader.js';

/** The Delsys File Utility's export: a row of `Data` and of `Time` for each channel, the slower ones padded at the end. */
export function openDelsys(variables: Variables, fileName: string): OpenRecording | undefined {
  const names = textsOf(variables.get('Channels'));
  const [rates, data, time] = ['Fs', 'Data', 'Time'].map((key) => (names ? numericOf(variables, key) : undefined));
  if (!names || !rates || !data || rates.values.length !== names.length || data.shape[0] !== names.length)
    return undefined;
  const [count, width] = data.shape;
  const fastest = Array.from(rates.values).reduce((a, b) => Math.max(a, b));
  const lengthOf = (c: number): number => {
    if (time?.values.length !== data.values.length) return Math.round((width * rates.values[c]) / fastest);
    let length = 1;
    while (length < width && time.values[c + length * count] > time.values[c + (length - 1) * count]) length++;
    return length;
  };
  const channels = names.map((name, c) => ({
    name,
    alias: `ch${c + 1}`,
    unit: '',
    kind: kindOf(name.slice(name.lastIndexOf(':') + 1)),
    sampleRateHz: rates.values[c],
  }));
  const tracks = names.map((_, c) => ({ values: data.values, offset: c, stride: count, length: lengthOf(c) }));
  return joinTrials('delsys', fileName, channels, [{ tracks }]);
}
