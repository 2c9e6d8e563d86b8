import { InputError } from '@sinew/core/browser';
import type { Board, BoardOptions, Decoder, Reading } from './protocol.js';

const LATIN_1 = new TextDecoder('latin1');
const LONGEST_LINE = 1 << 14;
/** A number, perhaps after a name as the Arduino serial plotter writes it. */
const FIELD = /^(?:[^:]+:)?([-+]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[-+]?\d+)?)$/i;

/** A line of numbers for each sample, as `Serial.println` writes it. */
export function lines({ channels, sampleRateHz }: BoardOptions): Board {
  if (!channels || !sampleRateHz)
    throw new InputError(
      '--protocol lines',
      'lines state neither their rate nor their shape. Give --channels and --sample-rate-hz.',
    );
  return {
    channels,
    sampleRateHz,
    unit: '',
    signal: 'raw',
    begin: [],
    end: [],
    decoder: (midway) => lineDecoder(channels, midway),
  };
}

/** Lines from MyoWare sensors, which are rectified and smoothed already: by default four of them, at 250 Hz. */
export function myoware({ channels = 4, sampleRateHz = 250 }: BoardOptions): Board {
  return { ...lines({ channels, sampleRateHz }), signal: 'envelope' };
}

function lineDecoder(channels: number, midway: boolean): Decoder {
  let unread = '';
  let skipsLine = midway;
  return (bytes) => {
    const whole = (unread + LATIN_1.decode(bytes)).split(/[\r\n]/);
    unread = whole.pop() ?? '';
    if (skipsLine && whole.shift() !== undefined) skipsLine = false;
    const readings = whole
      .map((line) => line.trim())
      .filter(Boolean)
      .map((line) => readLine(line, channels));
    if (unread.length <= LONGEST_LINE) return readings;
    [unread, skipsLine] = ['', true];
    return [...readings, { lost: 1, why: 'a line does not end. Check --baud and --protocol' }];
  };
}

function readLine(line: string, channels: number): Reading {
  const fields = line
    .replace(/[,;]$/, '')
    .replaceAll(': ', ':')
    .split(/\s*[,;]\s*|\s+/);
  const values = fields.map((field) => Math.fround(Number(FIELD.exec(field)?.[1])));
  if (values.length === channels && values.every(Number.isFinite)) return values;
  return { lost: 1, why: `${JSON.stringify(line.slice(0, 60))} is not ${channels} numbers` };
}
