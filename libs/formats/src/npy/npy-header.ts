// The header of NumPy's .npy, versions 1 to 3, and the values that it describes.
import { InputError } from '@sinew/core';
import { fieldArray, fieldBytes } from '../arrays/structured.js';
import { countOf, type Value } from '../arrays/value.js';
import { isNumberType, type NumberFormat, numbersOf, sizeOf } from '../reading/binary.js';
import { type ByteSource, readExactly } from '../reading/source.js';

const KINDS: Partial<Record<string, string>> = { i: 'int', u: 'uint', b: 'uint', f: 'float', M: 'int', m: 'int' };
const MAX_HEADER_BYTES = 1 << 18;
const FIELD = /\('([^']*)',\s*'([<>|=])([a-zA-Z])(\d*)(?:\[\w+\])?'(?:,\s*\(([\d, ]*)\))?\)/g;
const PICKLED: Value = { type: 'other', what: 'array of Python objects' };

interface Item {
  readonly kind: string;
  readonly size: number;
  readonly format?: NumberFormat;
}

export interface NpyHeader {
  readonly shape: readonly number[];
  readonly isFortran: boolean;
  /** Where the values start. */
  readonly offset: number;
  /** The type of each value or, in a table of records, of each field. */
  readonly item?: Item;
  readonly fields: readonly (Item & { readonly name: string; readonly shape: readonly number[] })[];
}

export const isNpy = (head: Buffer): boolean => head.toString('latin1', 0, 6) === '\x93NUMPY';

const sizesIn = (text = ''): number[] => text.match(/\d+/g)?.map(Number) ?? [];

function itemOf(order: string, kind: string, digits: string): Item {
  const type = `${KINDS[kind] ?? ''}${8 * Number(digits)}`;
  const format = isNumberType(type) ? { type, isBigEndian: order === '>' } : undefined;
  return { kind, size: Number(digits) * (kind === 'U' ? 4 : 1), format };
}

export function readNpyHeader(source: ByteSource): NpyHeader {
  const top = readExactly(source, 0, 12, 'its header');
  const [start, length] = top[6] === 1 ? [10, top.readUInt16LE(8)] : [12, top.readUInt32LE(8)];
  const text = readExactly(source, start, Math.min(length, MAX_HEADER_BYTES), 'its header').toString(
    top[6] > 2 ? 'utf8' : 'latin1',
  );
  const plain = /'descr':\s*'([<>|=])([a-zA-Z])(\d*)/.exec(text);
  const shape = /'shape':\s*\(([\dL, ]*)\)/.exec(text)?.[1];
  const order = /'fortran_order':\s*(True|False)/.exec(text)?.[1];
  if (!isNpy(top) || shape === undefined || !order)
    throw new InputError(source.name, 'the NumPy header is damaged. Save the array again.');
  const fields = [...text.matchAll(FIELD)].map((field) => ({
    ...itemOf(field[2], field[3], field[4]),
    name: field[1],
    shape: sizesIn(field[5]),
  }));
  const item = plain ? itemOf(plain[1], plain[2], plain[3]) : undefined;
  const header = { shape: sizesIn(shape), isFortran: order === 'True', offset: start + length, item, fields };
  if (!isPickled(header) && header.offset + countOf(header.shape) * bytesOfItem(header) > source.size) {
    const problem = `too short for its ${header.shape.join('×')} array.`;
    throw new InputError(source.name, `${problem} It looks cut off: copy it again.`);
  }
  return header;
}

const isPickled = ({ item, fields }: NpyHeader): boolean => [item, ...fields].some((type) => type?.kind === 'O');

const bytesOfItem = ({ item, fields }: NpyHeader): number =>
  item?.size ?? fields.reduce((sum, { size, shape }) => sum + size * countOf(shape), 0);

/** The file's array, held in memory. Pickled objects are never read, as to do so is to run the file's code. */
export function npyValue(source: ByteSource, header: NpyHeader = readNpyHeader(source)): Value {
  const { shape, item, fields, isFortran } = header;
  const [count, size] = [countOf(shape), bytesOfItem(header)];
  if (isPickled(header)) return PICKLED;
  if (count * size === 0) return { type: 'other' };
  const bytes = source.read(header.offset, count * size);
  if (item?.format) return { type: 'numeric', shape, isRowMajor: !isFortran, values: numbersOf(bytes, item.format) };
  if (item) return textsIn(bytes, item);

  let offset = 0;
  const columns = fields.map((field): [string, Value] => {
    const start = offset;
    offset += field.size * countOf(field.shape);
    if (!field.format) return [field.name, textsIn(fieldBytes(bytes, size, start, field.size), field)];
    const described = { ...field.format, offset: start, shape: field.shape };
    return [field.name, fieldArray(() => bytes, count, size, described, source.name)];
  });
  return { type: 'struct', isTable: true, fields: new Map(columns) };
}

function textsIn(bytes: Uint8Array, { kind, size }: Item): Value {
  if (!['U', 'S'].includes(kind) || size === 0) return { type: 'other', what: 'array of an unusual type' };
  const type = kind === 'U' ? 'uint32' : 'uint8';
  const [codes, width] = [numbersOf(bytes, { type }), size / sizeOf(type)];
  const rowAt = (row: number): string => {
    const letters = codes.subarray(row * width, row * width + Math.min(width, 200));
    return String.fromCodePoint(...letters.filter((code) => code > 0 && code <= 0x10ffff));
  };
  return { type: 'text', rows: Array.from({ length: codes.length / width }, (_, row) => rowAt(row)) };
}
