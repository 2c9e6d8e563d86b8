import { InputError } from '@sinew/core';
import { type NumberFormat, numbersOf, sizeOf } from '../reading/binary.js';
import { countOf, type NumericArray } from './value.js';

/** A field of numbers in each of the equal records of a NumPy or HDF5 table. */
export interface RecordField extends NumberFormat {
  readonly offset: number;
  readonly shape: readonly number[];
}

/** One field's bytes from every record, side by side. */
export function fieldBytes(records: Uint8Array, recordBytes: number, offset: number, size: number): Uint8Array {
  const count = Math.floor(records.length / recordBytes);
  const bytes = new Uint8Array(count * size);
  for (let to = 0, from = offset; to < bytes.length; from += recordBytes - size) {
    for (const end = to + size; to < end;) bytes[to++] = records[from++];
  }
  return bytes;
}

/** One field of `count` records, as an array that is read on first use. */
export function fieldArray(
  records: () => Uint8Array,
  count: number,
  recordBytes: number,
  field: RecordField,
  place: string,
): NumericArray {
  const size = countOf(field.shape) * sizeOf(field.type);
  if (field.offset + size > recordBytes) throw new InputError(place, 'the description of its table is damaged.');
  let values: ArrayLike<number> | undefined;
  return {
    type: 'numeric',
    shape: [count, ...field.shape],
    isRowMajor: true,
    get values() {
      return (values ??= numbersOf(fieldBytes(records(), recordBytes, field.offset, size), field));
    },
  };
}
