// The BrainVision Core Data Format 1.0: a header (.vhdr), its samples (.eeg) and its markers (.vmrk).
import { InputError } from '@sinew/core';
import type { Signal } from '@sinew/signal';
import { runsOfEvents, type TimedEvent } from '../columns/label-runs.js';
import { kindOf, unitOf } from '../columns/units.js';
import { matrixChunks, type NumberType, sizeOf } from '../reading/binary.js';
import { checkChannelCount, LIMITS, sizeText } from '../reading/limits.js';
import type { Reader } from '../reading/reader.js';
import type { ByteSource } from '../reading/source.js';
import { cleanText, decodeText, headText } from '../reading/text.js';

const TYPES: Partial<Record<string, NumberType>> = {
  INT_16: 'int16',
  UINT_16: 'uint16',
  INT_32: 'int32',
  IEEE_FLOAT_32: 'float32',
};

const isHeader = (head: Buffer): boolean => /^\s*Brain ?Vision.* Header File/i.test(headText(head) ?? '');
const stemOf = ({ name }: ByteSource): string => name.replace(/^.*[/\\]/, '').replace(/\.[^.]*$/, '');

/** The header beside a file of samples or markers, which do not tell their format themselves. */
export function brainVisionHeaderFor(source: ByteSource): ByteSource | undefined {
  const header = /\.(?:eeg|dat|vmrk)$/i.test(source.name) ? source.sibling?.(`${stemOf(source)}.vhdr`) : undefined;
  return header && isHeader(header.read(0, 256)) ? header : undefined;
}

/** The settings by `section/key`, in small letters. The section of comments may name the patient, and is left out. */
function settingsOf(source: ByteSource): Map<string, string> {
  if (source.size > LIMITS.textBytes)
    throw new InputError(source.name, `is over the limit of ${sizeText(LIMITS.textBytes)}.`);
  const settings = new Map<string, string>();
  let section = '';
  for (const line of decodeText(source.read(0, source.size)).split(/\r\n?|\n/)) {
    section = /^\s*\[([^\]]*)\]/.exec(line)?.[1].toLowerCase() ?? section;
    const setting = section === 'comment' ? null : /^(\w+) ?=(.*)$/.exec(line.trim());
    if (setting) settings.set(`${section}/${setting[1].toLowerCase()}`, setting[2].trim());
  }
  return settings;
}

/** A comma inside a field is written `\1`. */
const fieldsOf = (setting = ''): string[] => setting.split(',').map((field) => cleanText(field.replaceAll('\\1', ',')));

export const brainVisionReader: Reader = {
  name: 'brainvision',
  detects: isHeader,
  open(source) {
    const settings = settingsOf(source);
    const common = (key: string): string | undefined => settings.get(`common infos/${key}`);
    const refuse = (problem: string): never => {
      throw new InputError(source.name, problem);
    };
    // Files that were renamed keep their old names in the header, so the header's own name goes first.
    const beside = (key: string, extension: string): ByteSource | undefined => {
      const written = common(key)?.replace('$b', () => stemOf(source));
      const own = stemOf(source) + (/\.\w+$/.exec(written ?? '')?.[0] ?? extension);
      return source.sibling?.(own) ?? (written ? source.sibling?.(written) : undefined);
    };
    const type = TYPES[settings.get('binary infos/binaryformat')?.toUpperCase() ?? ''];
    if (common('dataformat')?.toUpperCase() === 'ASCII' || /FREQUENCY/i.test(common('datatype') ?? '') || !type)
      return refuse('only BrainVision files of binary samples over time are read. Export it so, or as EDF.');
    const count = Number(common('numberofchannels'));
    checkChannelCount(count, source.name);
    const data = beside('datafile', '.eeg') ?? refuse('its BrainVision samples (.eeg) are not in the same folder.');
    const samples = data.size / (count * sizeOf(type));
    const stated = Number(common('datapoints') ?? samples);
    if (!Number.isInteger(samples) || samples < stated)
      throw new InputError(data.name, 'holds fewer samples than its header states. It looks cut off: copy it again.');

    const sampleRateHz = Number((1e6 / Number(common('samplinginterval'))).toPrecision(10));
    const described = Array.from({ length: count }, (_, c) => {
      const [name, , resolution, unit] = [...fieldsOf(settings.get(`channel infos/ch${c + 1}`)), '', '', ''];
      const scale = Number(resolution || 1);
      if (!Number.isFinite(scale)) refuse(`the resolution of channel ${c + 1} is not a number.`);
      return { scale, channel: { name, unit: unitOf(unit || 'µV'), kind: kindOf(name), sampleRateHz } };
    });
    const isPlanar = common('dataorientation')?.toUpperCase() === 'VECTORIZED';
    const isBigEndian = settings.get('binary infos/usebigendianorder')?.toUpperCase() === 'YES';
    const markerFile = beside('markerfile', '.vmrk');
    const { events, segments } = markersOf(markerFile, sampleRateHz);
    const notes = [
      stated < samples && `The header states ${stated} samples, but the file holds ${samples}. All are read.`,
      common('markerfile') && !markerFile && 'Its markers (.vmrk) are not in the same folder, so it has no labels.',
      segments > 1 && `The file holds ${segments} segments, which are joined.`,
    ].filter((note) => typeof note === 'string' && note !== '') as string[];
    const scaled = (chunk: Signal): Signal => chunk.map((codes, c) => codes.map((code) => code * described[c].scale));
    return {
      format: 'brainvision',
      channels: described.map(({ channel }) => channel),
      async decode(sink) {
        for (const chunk of matrixChunks(data, { type, isBigEndian, offset: 0, samples, channels: count, isPlanar }))
          await sink(scaled(chunk));
        const { labels, warnings } = runsOfEvents(events, sampleRateHz, samples);
        return { labels, warnings: [...notes, ...warnings] };
      },
    };
  },
};

/** A marker is a type, a description, a position from 1 and a length, where a length of one sample means a moment. */
function markersOf(file: ByteSource | undefined, sampleRateHz: number): { events: TimedEvent[]; segments: number } {
  const markers = [...(file ? settingsOf(file) : [])]
    .filter(([key]) => /^marker infos\/mk\d+$/.test(key))
    .map(([, setting]) => fieldsOf(setting));
  const events = markers
    .filter(
      ([type, , position]) =>
        !/^(?:New Segment|Bad Interval|Time 0|SyncStatus|DC Correction)$/i.test(type) && Number(position) >= 0,
    )
    .map(([type, description, position, length]) => ({
      label: description || type,
      onsetSeconds: (Number(position) - 1) / sampleRateHz,
      durationSeconds: Number(length) > 1 ? Number(length) / sampleRateHz : undefined,
    }));
  return { events, segments: markers.filter(([type]) => type === 'New Segment').length };
}
