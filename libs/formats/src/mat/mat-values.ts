// Values as every version of the MAT-file lays them out.
import type { List, Value } from '../arrays/value.js';

const MAX_ROW_LENGTH = 1000;

export const MATLAB_OBJECT: Value = { type: 'other', what: 'MATLAB table, string or other object' };

/** A matrix of characters, which is stored column by column, as its rows. */
export function charsOf(codes: ArrayLike<number>, rowCount: number): Value {
  if (!(rowCount > 0 && rowCount <= codes.length)) return { type: 'text', rows: [''] };
  const length = Math.min(MAX_ROW_LENGTH, Math.floor(codes.length / rowCount));
  const rowAt = (row: number): string =>
    String.fromCharCode(...Array.from({ length }, (_, at) => codes[row + at * rowCount]));
  return { type: 'text', rows: Array.from({ length: rowCount }, (_, row) => rowAt(row)) };
}

export function listOf(type: List['type'], items: readonly Value[], [rows]: readonly number[]): List {
  return { type, items, rows: rows > 1 && rows < items.length ? rows : undefined };
}
