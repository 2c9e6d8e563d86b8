// The headers of BIOPAC's .acq, by its application note 156 and, from AcqKnowledge 4 on, the bioread project's notes.
import { InputError } from '@sinew/core';
import { checkChannelCount } from '../reading/limits.js';
import { type ByteSource, readExactly } from '../reading/source.js';
import { fieldText } from '../reading/text.js';

/** The file revisions at which the layout changes. */
export const REVISION = {
  first: 30,
  selection: 36,
  dividers: 38,
  compression: 41,
  four: 61,
  ids: 121,
  padding: 124,
  dates: 128,
};
const LAST_PLAUSIBLE_REVISION = 400;
const TYPE = { float: 1, integer: 2 };
const MAX_UNDOCUMENTED_BYTES = 4096;

export interface AcqChannel {
  readonly name: string;
  readonly unit: string;
  readonly length: number;
  /** The channel has a sample at every so many ticks of the file's clock. */
  readonly divider: number;
  /** Whether it holds 64-bit values. Else it holds 16-bit codes, to be scaled and offset. */
  readonly isFloat: boolean;
  readonly scale: number;
  readonly offset: number;
}

export interface AcqHeader {
  readonly fields: AcqFields;
  readonly revision: number;
  readonly tickRateHz: number;
  readonly isCompressed: boolean;
  readonly channels: readonly AcqChannel[];
  /** Where the headers end. */
  readonly end: number;
}

/** Reads numbers and texts at any place in a file, in its byte order. */
export class AcqFields {
  constructor(
    readonly source: ByteSource,
    readonly isBigEndian: boolean,
  ) {}

  integer(at: number, size: 2 | 4): number {
    const bytes = readExactly(this.source, at, size, 'its header');
    return this.isBigEndian ? bytes.readIntBE(0, size) : bytes.readIntLE(0, size);
  }

  float(at: number): number {
    const bytes = readExactly(this.source, at, 8, 'its header');
    return this.isBigEndian ? bytes.readDoubleBE() : bytes.readDoubleLE();
  }

  text(at: number, size: number): string {
    const bytes = readExactly(this.source, at, size, 'its header');
    return fieldText(bytes.subarray(0, bytes.includes(0) ? bytes.indexOf(0) : size));
  }

  damaged(): InputError {
    return new InputError(this.source.name, 'the AcqKnowledge file is cut off or damaged. Copy it again.');
  }
}

/** The format has no signature. Its first fields are a revision, their own length, a count of channels and a period. */
export function isAcq(head: Buffer): boolean {
  if (head.length < 24) return false;
  const view = new DataView(head.buffer, head.byteOffset, 24);
  return [true, false].some((isLittle) => {
    const [revision, length] = [view.getInt32(2, isLittle), view.getInt32(6, isLittle)];
    const [channels, periodMs] = [view.getInt16(10, isLittle), view.getFloat64(16, isLittle)];
    const isRevision = revision >= REVISION.first && revision <= LAST_PLAUSIBLE_REVISION;
    return isRevision && length >= 100 && length < 1 << 20 && channels > 0 && periodMs > 1e-4 && periodMs < 1e7;
  });
}

export function readAcqHeader(source: ByteSource): AcqHeader {
  const fields = new AcqFields(source, source.read(2, 1)[0] === 0);
  const [revision, count] = [fields.integer(2, 4), fields.integer(10, 2)];
  checkChannelCount(count, source.name);
  const isModern = revision >= REVISION.four;
  let at = fields.integer(6, 4);
  const flagAt = isModern ? 972 : 1936;
  const isCompressed = revision >= REVISION.compression && flagAt < at && fields.integer(flagAt, 4) !== 0;
  /** Each header begins with its own length. */
  const skip = (size: 2 | 4, least: number): number => {
    const length = fields.integer(at, size);
    if (length < least) throw fields.damaged();
    at += length;
    return length;
  };
  for (let left = revision >= REVISION.padding ? fields.integer(2398, 2) : 0; left > 0; left--) skip(4, 4);

  const described = Array.from({ length: count }, () => {
    const start = at;
    const dividerAt = isModern ? 152 : 250;
    const hasDivider = skip(4, 108) > dividerAt && revision >= REVISION.dividers;
    return {
      name: fields.text(start + 6, 40),
      unit: fields.text(start + 68, 20),
      length: fields.integer(start + 88, 4),
      scale: fields.float(start + 92),
      offset: fields.float(start + 100),
      divider: Math.max(1, hasDivider ? fields.integer(start + dividerAt, 2) : 1),
    };
  });
  if (described.some(({ length }) => length < 0)) throw fields.damaged();
  skip(isModern ? 4 : 2, 0);

  // Each channel's size and type follow, in some files after bytes that no header accounts for.
  const typeAt = (place: number): number | undefined => {
    const [size, type] = [fields.integer(place, 2), fields.integer(place + 2, 2)];
    return (size === 8 && type <= TYPE.float && type >= 0) || (size === 2 && type === TYPE.integer) ? type : undefined;
  };
  for (const last = at + MAX_UNDOCUMENTED_BYTES; described.some((_, c) => typeAt(at + 4 * c) === undefined); at++) {
    if (at === last) throw fields.damaged();
  }
  const channels = described.map((channel, c) => ({ ...channel, isFloat: typeAt(at + 4 * c) !== TYPE.integer }));
  return { fields, revision, tickRateHz: 1000 / fields.float(16), isCompressed, channels, end: at + 4 * count };
}
