// What MAT, HDF5, NumPy, JSON and Parquet files have in common: named arrays, nested in structs and lists.
import { cleanText } from '../reading/text.js';

export interface NumericArray {
  readonly type: 'numeric';
  readonly shape: readonly number[];
  /** Whether the last index runs fastest, as in C. Else the first does, as in MATLAB. */
  readonly isRowMajor?: boolean;
  /** Whether the file declares the values as whole numbers. */
  readonly isInteger?: boolean;
  /** May be read from the file on first use, so take it while the recording is being opened. */
  readonly values: ArrayLike<number>;
  readonly attributes?: Variables;
}

export interface Struct {
  readonly type: 'struct';
  readonly fields: Variables;
  /** Whether the fields are the columns of a table. */
  readonly isTable?: boolean;
}

export interface List {
  readonly type: 'cell' | 'structs';
  readonly items: readonly Value[];
  /** Where it has both rows and columns, how many rows. The items are in column-major order. */
  readonly rows?: number;
}

export type Value =
  | NumericArray
  | Struct
  | List
  | { readonly type: 'text'; readonly rows: readonly string[] }
  /** A value that is not read. `what` names its kind, where that is known. */
  | { readonly type: 'other'; readonly what?: string };

export type Variables = ReadonlyMap<string, Value>;

export const OTHER: Value = { type: 'other' };

export const countOf = (shape: readonly number[]): number => shape.reduce((product, size) => product * size, 1);

export const vectorOf = (values: ArrayLike<number>): NumericArray => ({
  type: 'numeric',
  shape: [values.length],
  values,
});

export function numericOf(variables: Variables, name: string): NumericArray | undefined {
  const value = variables.get(name);
  return value?.type === 'numeric' && value.values.length > 0 ? { ...value } : undefined;
}

/** The rows of a text, or the texts of a list that holds nothing else. */
export function textsOf(value: Value | undefined): string[] | undefined {
  if (value?.type === 'text') return value.rows.map(cleanText);
  if (value?.type !== 'cell' || !value.items.every(({ type }) => type === 'text')) return undefined;
  return value.items.map((item) => textsOf(item)?.at(0) ?? '');
}

/** How many texts or numbers a value lists. A matrix lists none. */
export function listedCountOf(value: Value): number {
  if (value.type === 'text') return value.rows.length;
  if (value.type === 'cell') return value.items.every((item) => listedCountOf(item) === 1) ? value.items.length : 0;
  return value.type === 'numeric' && value.shape.filter((size) => size !== 1).length < 2 ? countOf(value.shape) : 0;
}

/** The texts or numbers that a value lists, as labels. A gap is an empty label. */
export function labelsOf(value: Value): string[] {
  if (value.type === 'cell') return value.items.flatMap(labelsOf);
  if (value.type !== 'numeric') return textsOf(value) ?? [];
  return Array.from(value.values, (number) => (Number.isNaN(number) ? '' : String(number)));
}

/** Shapes and types only, as text may name the patient. */
export function describe(value: Value): string {
  if (value.type === 'numeric') return value.shape.join('×') || '1';
  return (value.type === 'other' ? value.what : undefined) ?? value.type;
}
