import { openArrays } from '../../arrays/open-arrays.js';
import type { Value, Variables } from '../../arrays/value.js';
import type { OpenRecording } from '../../reading/reader.js';

/** The file states no units. These are those in which Consensys gives calibrated signals. */
const UNITS: readonly (readonly [RegExp, string])[] = [
  [/_Status\d?_/i, ''],
  [/_(?:EMG|ECG|ExG\d?)_/i, 'mV'],
  [/_Accel_/i, 'm/s²'],
  [/_Gyro_/i, 'deg/s'],
];

/** Shimmer's Consensys export: a vector for each signal, such as `S1_EMG_CH1_24BIT_CAL`, and one of stamps in ms. */
export function openShimmer(variables: Variables, fileName: string): OpenRecording | undefined {
  const calibrated = [...variables].filter(([name]) => name.endsWith('_CAL'));
  const stamps = calibrated.filter(([name]) => /_Timestamp(?:Sync)?_/.test(name));
  if (stamps.length === 0) return undefined;
  const fields = calibrated.map(([name, value]): [string, Value] => {
    const unit = UNITS.find(([pattern]) => pattern.test(name))?.[1] ?? '';
    const attributes = new Map<string, Value>([['unit', { type: 'text', rows: [unit] }]]);
    return [name, value.type === 'numeric' ? { ...value, attributes } : value];
  });
  return openArrays('shimmer', { type: 'struct', isTable: true, fields: new Map(fields) }, fileName, {
    timeUnit: 'ms',
  });
}
