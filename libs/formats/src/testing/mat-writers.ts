import { deflateSync } from 'node:zlib';
import { hdf5 } from './array-writers.js';
import { bytesOf, float64, int16, int32, padded } from './bytes.js';

/** A number, text, a matrix as a list of its columns, a struct, or one of those below. */
export type Value = number | string | number[][] | object;

export const cellOf = (...items: Value[]) => ({ $cell: items });
export const charsOf = (...rows: string[]) => ({ $rows: rows });
export const structsOf = (...items: Record<string, Value>[]) => ({ $structs: items });
export const arrayOf = (shape: number[], values: number[]) => ({ $shape: shape, values });

const numericOf = (value) =>
  typeof value === 'number'
    ? arrayOf([1, 1], [value])
    : Array.isArray(value)
      ? arrayOf([value[0].length, value.length], value.flat())
      : value;

/** A matrix of characters, column by column. */
function codesOf(rows: string[]) {
  const width = Math.max(...rows.map(({ length }) => length));
  const codes = Array.from({ length: width }, (_, at) => rows.map((row) => row.padEnd(width).charCodeAt(at)));
  return arrayOf([rows.length, width], codes.flat());
}

/** Numbers, matrices and characters only. */
export function mat4(variables: Record<string, Value>, isBig = false): Buffer {
  const stored = Object.entries(variables).map(([name, written]) => {
    const value = numericOf(written);
    const { $shape, values } = value.$rows ? codesOf(value.$rows) : value;
    const code = (isBig ? 1000 : 0) + (value.$rows ? 1 : 0);
    return bytesOf(int32([code, ...$shape, 0, name.length + 1], isBig), `${name}\0`, float64(values, isBig));
  });
  return bytesOf(...stored);
}

export function mat5(variables: Record<string, Value>, { isCompressed = false, isBig = false } = {}): Buffer {
  const element = (type: number, data: Buffer) => bytesOf(int32([type, data.length], isBig), padded(data, 8));
  const matrix = (name: string, written: Value): Buffer => {
    const of = (kind: number, shape: number[], ...content: Buffer[]) =>
      element(
        14,
        bytesOf(
          element(6, int32([kind, 0], isBig)),
          element(5, int32(shape, isBig)),
          element(1, bytesOf(name)),
          ...content,
        ),
      );
    const value = numericOf(written);
    if (typeof value === 'string') return of(4, [1, value.length], element(16, Buffer.from(value)));
    if (value.$rows) return of(4, codesOf(value.$rows).$shape, element(4, int16(codesOf(value.$rows).values, isBig)));
    if (value.$codes) return of(10, [value.$codes.length, 1], element(3, int16(value.$codes, isBig)));
    if (value.$shape) return of(6, value.$shape, element(9, float64(value.values, isBig)));
    if (value.$cell)
      return of(1, value.$cellShape ?? [1, value.$cell.length], ...value.$cell.map((item) => matrix('', item)));
    const items = value.$structs ?? [value];
    const names = bytesOf(...Object.keys(items[0]).map((field) => field.padEnd(32, '\0')));
    const fields = items.flatMap((item) => Object.values<Value>(item).map((field) => matrix('', field)));
    return of(2, [1, items.length], element(5, int32([32], isBig)), element(1, names), ...fields);
  };
  const stored = Object.entries(variables).map(([name, value]) => {
    const packed = isCompressed && deflateSync(matrix(name, value));
    return packed ? bytesOf(int32([15, packed.length], isBig), packed) : matrix(name, value);
  });
  return bytesOf('MATLAB 5.0 MAT-file'.padEnd(124), isBig ? '\x01\0MI' : '\0\x01IM', ...stored);
}

/** Numbers, matrices and structs only. */
export async function mat73(variables: Record<string, Value>): Promise<Buffer> {
  const fill = (group, fields: Record<string, Value>) => {
    for (const [name, written] of Object.entries(fields)) {
      const value = numericOf(written);
      const node = value.$shape
        ? group.create_dataset({ name, data: Float64Array.from(value.values), shape: value.$shape.toReversed() })
        : group.create_group(name);
      node.create_attribute('MATLAB_class', value.$shape ? 'double' : 'struct', null, 'S6');
      if (!value.$shape) fill(node, value);
    }
  };
  const bytes = await hdf5((file) => fill(file, variables));
  return bytesOf('MATLAB 7.3 MAT-file'.padEnd(124), '\0\x02IM'.padEnd(388, '\0'), bytes);
}
