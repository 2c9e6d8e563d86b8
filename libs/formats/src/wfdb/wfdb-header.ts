// WFDB header files, by header(5) of the WFDB Applications Guide.
import { InputError } from '@sinew/core';
import { checkChannelCount } from '../reading/limits.js';
import type { ByteSource } from '../reading/source.js';
import { cleanText, decodeText } from '../reading/text.js';

const [DEFAULT_RATE_HZ, DEFAULT_GAIN, DEFAULT_UNIT] = [250, 200, 'mV'];
const MAX_HEADER_BYTES = 1 << 20;
const SIGNAL =
  /^(\S+)\s+(\d+)(?:x(\d+))?(?::(\d+))?(?:\+(\d+))?(?:\s+([-+\d.eE]+)(?:\((-?\d+)\))?(?:\/(\S+))?)?(?:\s+(.*))?$/;

export interface WfdbSignal {
  readonly fileName: string;
  readonly format: number;
  readonly samplesPerFrame: number;
  readonly byteOffset: number;
  readonly gain: number;
  readonly baseline: number;
  readonly unit: string;
  readonly checksum?: number;
  readonly description: string;
}

export interface WfdbHeader {
  readonly frameRateHz: number;
  /** Where the header states it. */
  readonly frames?: number;
  readonly signals: readonly WfdbSignal[];
}

/** Comments, which describe the patient, are dropped here. */
function linesOf(text: string): string[] {
  return text
    .split(/[\r\n]+/)
    .map((line) => line.trim())
    .filter((line) => line !== '' && !line.startsWith('#'));
}

export function isWfdbHeader(text: string): boolean {
  const [record = '', signal = ''] = linesOf(text);
  return (
    /^[\w.-]+(?:\/\d+\s+\d+\s|\s+\d+(?:\s|$))/.test(record) &&
    (/^\S+\.[a-z]\w*\s+\d/i.test(signal) || (/^\w+\/\d+\s/.test(record) && /^[\w~]+\s+\d+$/.test(signal)))
  );
}

export function readWfdbHeader(source: ByteSource): WfdbHeader {
  const [record, ...lines] = linesOf(decodeText(source.read(0, MAX_HEADER_BYTES)));
  const [name, written, rate = String(DEFAULT_RATE_HZ), frames = '0'] = record.split(/\s+/);
  if (name.includes('/'))
    throw new InputError(source.name, 'a record of several segments. Import the header of each segment.');
  const count = Number(written);
  checkChannelCount(count, source.name);
  if (lines.length < count || !/^\d+$/.test(frames)) {
    throw new InputError(
      source.name,
      `the header does not describe its ${count} signals. It looks cut off or damaged.`,
    );
  }
  const signals = lines.slice(0, count).map((line, s): WfdbSignal => {
    const match = SIGNAL.exec(line.slice(0, 1000));
    const [, fileName = '', format = '', perFrame = '1', skew = '0', offset = '0', gain = '0'] = match ?? [];
    const [, zero = '0', , checksum = '', , ...words] = match?.at(9)?.split(/\s+/) ?? [];
    const baseline = Number(match?.at(7) ?? zero);
    if (!match || !Number.isFinite(Number(gain) + baseline) || Number(perFrame) < 1) {
      throw new InputError(source.name, `the line of signal ${s + 1} is damaged.`);
    }
    if (Number(skew) !== 0)
      throw new InputError(source.name, `signal ${s + 1} is skewed. Rewrite the record with WFDB's xform.`);
    return {
      fileName,
      format: Number(format),
      samplesPerFrame: Number(perFrame),
      byteOffset: Number(offset),
      gain: Number(gain) || DEFAULT_GAIN,
      baseline,
      unit: match.at(8) ?? DEFAULT_UNIT,
      checksum: checksum === '' ? undefined : Number(checksum),
      description: cleanText(words.join(' ')),
    };
  });
  return { frameRateHz: Number.parseFloat(rate), frames: Number(frames) || undefined, signals };
}
