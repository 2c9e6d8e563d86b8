// EDF (Kemp et al., 1992), EDF+ (Kemp and Olivan, 2003) and BioSemi's 24-bit BDF.
import { InputError } from '@sinew/core';
import { checkChannelCount } from '../reading/limits.js';
import { type ByteSource, readExactly } from '../reading/source.js';
import { fieldText } from '../reading/text.js';

/** The fields of each signal, in the header's order, with their widths. */
export const SIGNAL_FIELDS = {
  label: 16,
  transducer: 80,
  unit: 8,
  physicalMin: 8,
  physicalMax: 8,
  digitalMin: 8,
  digitalMax: 8,
  prefilter: 80,
  samplesPerRecord: 8,
  reserved: 32,
} as const;

/** In the reserved field of a signal that Sinew wrote: its length without padding. Its lowest code then marks a gap. */
export const LENGTH_MARK = 'Sinew/1 samples=';

export interface EdfSignal {
  readonly label: string;
  readonly transducer: string;
  readonly unit: string;
  readonly isAnnotations: boolean;
  readonly samplesPerRecord: number;
  /** Where its samples start in a record, counted in samples. */
  readonly start: number;
  readonly gain: number;
  readonly offset: number;
  readonly markedLength?: number;
}

export interface EdfHeader {
  readonly format: 'edf' | 'edf+' | 'bdf' | 'bdf+';
  readonly isDiscontinuous: boolean;
  readonly sampleBytes: 2 | 3;
  readonly headerBytes: number;
  /** -1 where the recorder never wrote it. */
  readonly records: number;
  readonly recordSeconds: number;
  readonly recordSamples: number;
  readonly signals: readonly EdfSignal[];
}

/** The patient and recording fields, and the start date, are never read. */
export function readEdfHeader(source: ByteSource): EdfHeader {
  const top = readExactly(source, 0, 256, 'its header');
  const numberOf = (text: string, name: string, isValid: (value: number) => boolean = Number.isFinite): number => {
    const value = text === '' ? NaN : Number(text.replace(',', '.'));
    if (isValid(value)) return value;
    throw new InputError(source.name, `the header's ${name} is not valid. The file looks damaged: export it again.`);
  };
  const isCount = (value: number): boolean => Number.isInteger(value) && value > 0;
  const count = numberOf(fieldText(top.subarray(252, 256)), 'number of signals', isCount);
  checkChannelCount(count, source.name);
  const fields = readExactly(source, 256, 256 * count, 'its header');

  let start = 0;
  const signals = Array.from({ length: count }, (_, s): EdfSignal => {
    let at = 0;
    const entries = Object.entries(SIGNAL_FIELDS).map(([name, width]) => {
      const from = at + s * width;
      at += count * width;
      return [name, fieldText(fields.subarray(from, from + width))];
    });
    const field = Object.fromEntries(entries) as Record<keyof typeof SIGNAL_FIELDS, string>;
    const isAnnotations = /^[EB]DF Annotations$/.test(field.label);
    const [low, high, lowCode, highCode] = isAnnotations
      ? [0, 1, 0, 1]
      : [field.physicalMin, field.physicalMax, field.digitalMin, field.digitalMax].map((text) =>
          numberOf(text, `range of signal ${s + 1}`),
        );
    const gain = numberOf(String((high - low) / (highCode - lowCode)), `digital range of signal ${s + 1}`);
    const samplesPerRecord = numberOf(field.samplesPerRecord, `number of samples of signal ${s + 1}`, isCount);
    const markedLength = field.reserved.startsWith(LENGTH_MARK)
      ? numberOf(
          field.reserved.slice(LENGTH_MARK.length),
          `length of signal ${s + 1}`,
          (value) => Number.isInteger(value) && value >= 0,
        )
      : undefined;
    start += samplesPerRecord;
    const { label, transducer, unit } = field;
    return {
      label,
      transducer,
      unit,
      isAnnotations,
      samplesPerRecord,
      start: start - samplesPerRecord,
      gain,
      offset: low - gain * lowCode,
      markedLength,
    };
  });

  const variant = /^[EB]DF\+([CD])/.exec(top.toString('latin1', 192, 197))?.[1];
  const isBdf = top[0] === 0xff;
  return {
    format: `${isBdf ? 'bdf' : 'edf'}${variant ? '+' : ''}`,
    isDiscontinuous: variant === 'D',
    sampleBytes: isBdf ? 3 : 2,
    headerBytes: numberOf(fieldText(top.subarray(184, 192)), 'own length', (value) => value === 256 * (count + 1)),
    records: numberOf(
      fieldText(top.subarray(236, 244)),
      'number of records',
      (value) => Number.isInteger(value) && value >= -1,
    ),
    recordSeconds: numberOf(fieldText(top.subarray(244, 252)), 'record duration', (value) => value >= 0),
    recordSamples: start,
    signals,
  };
}
