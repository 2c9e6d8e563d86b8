// Turns the plain objects and lists of JSON and Parquet into arrays.
import { InputError } from '@sinew/core';
import { clockOf, numberOf } from '../delimited/cells.js';
import { LIMITS } from '../reading/limits.js';
import { areChannelLists, MIN_SAMPLES } from './axes.js';
import { OTHER, type Value, vectorOf } from './value.js';

type Fields = Record<string, unknown>;

const isList = (value: unknown): value is ArrayLike<unknown> => Array.isArray(value) || ArrayBuffer.isView(value);
const isFields = (value: unknown): value is Fields =>
  typeof value === 'object' && value !== null && !isList(value) && !(value instanceof Date);

/** A number, a truth value, a moment in seconds or, for an empty cell, a gap. */
function numberIn(item: unknown): number | undefined {
  if (typeof item === 'number') return item;
  if (typeof item === 'bigint' || typeof item === 'boolean') return Number(item);
  if (item instanceof Date) return item.getTime() / 1000;
  return item === null || item === undefined ? NaN : undefined;
}

/** pandas writes a column as an object whose keys are its row numbers. */
function isKeyedByRow(held: unknown): boolean {
  const keys = isFields(held) ? Object.keys(held) : [];
  return keys.length >= MIN_SAMPLES && keys.every((key) => /^\d+$/.test(key));
}

export function valueOf(held: unknown, place: string, depth = 0): Value {
  if (depth > LIMITS.matNesting)
    throw new InputError(place, `its values are nested over the limit of ${LIMITS.matNesting} deep.`);
  if (typeof held === 'string') return { type: 'text', rows: [held] };
  if (isList(held)) return listOf(Array.from(held), place, depth + 1);
  if (!isFields(held)) return held === null ? OTHER : vectorOf([numberIn(held) ?? NaN]);
  const keys = Object.keys(held);
  if (isKeyedByRow(held)) return listOf(Object.values(held), place, depth + 1);
  const fields = new Map(keys.map((key) => [key, valueOf(held[key], place, depth + 1)]));
  return { type: 'struct', fields, isTable: Object.values(held).every(isKeyedByRow) };
}

function listOf(items: unknown[], place: string, depth: number): Value {
  if (items.length === 0) return OTHER;
  if (items.every((item) => numberIn(item) !== undefined)) {
    const values = new Float64Array(items.length);
    for (let at = 0; at < values.length; at++) values[at] = numberIn(items[at]) ?? NaN;
    return vectorOf(values);
  }
  if (items.every((item) => !isList(item) && !isFields(item))) return columnOf(items);
  if (items.every(isFields) && areRows(items)) return tableOf(items, place, depth);
  const values = items.map((item) => valueOf(item, place, depth));
  return stacked(values) ?? { type: items.every(isFields) ? 'structs' : 'cell', items: values };
}

/** Loggers often write their numbers and clock times as text. */
function columnOf(items: readonly unknown[]): Value {
  const rows = items.map((item) => (typeof item === 'string' ? item : String(numberIn(item)).replace('NaN', '')));
  const numbers = rows.map((text) => (text === '' ? NaN : (numberOf(text, 'either') ?? clockOf(text))));
  return numbers.every((number) => number !== undefined)
    ? vectorOf(Float64Array.from(numbers))
    : { type: 'text', rows };
}

/** Arrays of one shape, as one array with a dimension more. */
function stacked(values: readonly Value[]): Value | undefined {
  const arrays = values.filter((value) => value.type === 'numeric');
  if (arrays.length < values.length || arrays.some(({ shape }) => shape.join() !== arrays[0].shape.join()))
    return undefined;
  const size = arrays[0].values.length;
  const all = new Float64Array(arrays.length * size);
  arrays.forEach((array, at) => all.set(array.values, at * size));
  return { type: 'numeric', shape: [arrays.length, ...arrays[0].shape], isRowMajor: true, values: all };
}

/** Whether records are samples and not trials: they hold only short, flat lists. */
function areRows(records: readonly Fields[]): boolean {
  const isSmall = (held: unknown, depth: number): boolean =>
    isList(held)
      ? areChannelLists(records.length, held.length) && !isList(held[0]) && !isFields(held[0])
      : !isFields(held) || (depth < 4 && Object.values(held).every((field) => isSmall(field, depth + 1)));
  return records.length > 1 && isSmall(records[0], 0);
}

function tableOf(records: readonly Fields[], place: string, depth: number): Value {
  const keys = new Set<string>();
  for (const record of records) for (const key of Object.keys(record)) keys.add(key);
  if (keys.size > LIMITS.channels || keys.size * records.length > LIMITS.tableCells) return OTHER;
  const columnOf = (key: string): unknown[] =>
    records.map((record) => (Object.hasOwn(record, key) ? record[key] : null));
  return {
    type: 'struct',
    isTable: true,
    fields: new Map([...keys].map((key) => [key, valueOf(columnOf(key), place, depth)])),
  };
}
