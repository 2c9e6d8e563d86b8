// Level 4 MAT-files, by MathWorks' "MAT-File Format". LabChart and many instruments still write them.
import { OTHER, type Value, type Variables } from '../arrays/value.js';
import { type NumberFormat, numbersOf, sizeOf } from '../reading/binary.js';
import { type ByteSource, readExactly } from '../reading/source.js';
import { InputError } from '@sinew/core';
import { charsOf } from './mat-values.js';

const HEADER_BYTES = 20;
const MAX_NAME_BYTES = 256;
const PRECISIONS = ['float64', 'float32', 'int32', 'int16', 'uint16', 'uint8'] as const;
const KIND = { numeric: 0, text: 1, sparse: 2 };

interface Header extends NumberFormat {
  readonly kind: number;
  readonly shape: [rows: number, columns: number];
  readonly isComplex: boolean;
  readonly name: string;
  readonly size: number;
}

/** The format has no signature, so this checks every field. The digits of the first give the byte order, precision and kind. */
function headerOf(bytes: Buffer): Header | undefined {
  if (bytes.length <= HEADER_BYTES) return undefined;
  const isBigEndian = bytes.readUInt32LE(0) > 99;
  const [code, rows, columns, complex, nameBytes] = numbersOf(bytes.subarray(0, HEADER_BYTES), {
    type: 'uint32',
    isBigEndian,
  });
  const digits = code - (isBigEndian ? 1000 : 0);
  const type = digits >= 0 ? PRECISIONS.at(Math.floor(digits / 10)) : undefined;
  const name = /^([A-Za-z_][ -~]*)\0+$/.exec(bytes.toString('latin1', HEADER_BYTES, HEADER_BYTES + nameBytes))?.[1];
  if (!type || digits % 10 > KIND.sparse || complex > 1 || nameBytes > MAX_NAME_BYTES || !name) return undefined;
  const size = HEADER_BYTES + nameBytes;
  return { type, isBigEndian, kind: digits % 10, shape: [rows, columns], isComplex: complex === 1, name, size };
}

export const isMat4 = (head: Buffer): boolean => headerOf(head) !== undefined;

export function readMat4(source: ByteSource): Variables {
  const variables = new Map<string, Value>();
  for (let at = 0; at < source.size;) {
    const header = headerOf(source.read(at, HEADER_BYTES + MAX_NAME_BYTES));
    if (!header) throw new InputError(source.name, 'the MAT-file is cut off or damaged. Copy it again.');
    const { kind, shape, isComplex, type } = header;
    const length = shape[0] * shape[1] * sizeOf(type) * (isComplex ? 2 : 1);
    const values = numbersOf(readExactly(source, at + header.size, length, 'an array'), header);
    const array: Value = { type: 'numeric', shape, values, isInteger: !type.startsWith('float') };
    const isPlain = kind === KIND.numeric && !isComplex;
    variables.set(header.name, kind === KIND.text ? charsOf(values, shape[0]) : isPlain ? array : OTHER);
    at += header.size + length;
  }
  return variables;
}
