import { InputError, listOf, suggest } from '@sinew/core';
import type { FileChannel, ReadHints } from '../reading/reader.js';
import { cleanText } from '../reading/text.js';
import { isUnixTime } from '../columns/time-stamps.js';
import { kindOf, unitOf } from '../columns/units.js';
import { clockOf, isGap, isNumber, numberOf } from './cells.js';
import { headingsOf } from './header.js';
import type { Heading } from './heading.js';
import { COUNTER, LABEL, NOTE, TIME } from './patterns.js';
import type { Probe } from './probe.js';
import { statedRateOf } from './stated-rate.js';

export interface TableChannel extends FileChannel {
  /** From 0. */
  readonly column: number;
}

/** What each column of a text file is for. Those that are not named here are passed over. */
export interface Table {
  readonly width: number;
  readonly channels: readonly TableChannel[];
  readonly labelColumn?: number;
  readonly time?: { readonly column: number; readonly unit: string };
  /** A column that counts samples and starts again at `modulus`, which shows lost packets. */
  readonly counter?: { readonly column: number; readonly modulus: number };
  /** Columns with no heading and no value at the top, which must stay empty. */
  readonly emptyColumns?: readonly number[];
  /** Whether slower channels fill only the top of their columns. */
  readonly isRagged?: boolean;
  /** How many lines that look like samples are the header. */
  readonly headerRows?: number;
  /** How dataset.yaml names each column. Missing where a recorder's format fixes their roles. */
  readonly references?: readonly (string | number)[];
  readonly warnings: readonly string[];
}

/** As in `host_time` or `SampleTimeFine`. Such a column is time if it also never falls. */
const TIME_WORD = /time|stamp|tick|clock/i;
const TIME_UNITS = ['s', 'ms', 'µs', 'ns', 'min'];

/** Gives each column of a table its role, by the hints, its heading and its first cells. */
export function tableOf(probe: Probe, fileName: string, hints: ReadHints): Table {
  const warnings: string[] = [];
  const written = probe.headings ?? headingsOf(probe, fileName);
  const isNumbered = !written && hasNumberedHeader(probe.rows);
  if (isNumbered) warnings.push('The first row counts the columns, so it is taken as the header.');
  const headerRows = Number(isNumbered || (written !== undefined && hasRowOfCounts(probe.rows)));
  const rows = probe.rows.slice(headerRows);
  const headings: Heading[] = written ?? Array.from({ length: probe.width }, () => ({ text: '', name: '', unit: '' }));
  const columns = [...headings.keys()];
  const filled = (column: number): string[] => rows.map((row) => row.at(column) ?? '').filter((cell) => !isGap(cell));
  const named = (pattern: RegExp): number[] => columns.filter((column) => pattern.test(headings[column].name));

  const numbers = (column: number): number[] =>
    filled(column).flatMap((cell) => numberOf(cell, probe.dialect.decimal) ?? []);
  // A `target` may as well be a force to follow.
  const labels = named(LABEL).filter((column) => new Set(numbers(column).filter((value) => value % 1 !== 0)).size < 4);
  const labelColumn = columnOf(hints.labelColumn, 'labelColumn', headings, fileName) ?? labels.at(0);
  const firstCell = (column: number): string => rows.find((row) => !isGap(row.at(column) ?? ''))?.[column] ?? '';
  const isClock = (column: number): boolean => clockOf(firstCell(column)) !== undefined;
  const isTime = (column: number): boolean =>
    TIME.test(headings[column].name) ||
    TIME_UNITS.includes(timeUnitOf(headings[column])) ||
    isClock(column) ||
    ((numberOf(firstCell(column), probe.dialect.decimal) ?? Infinity) >= 1e9 && isUnixTime(numbers(column))) ||
    (TIME_WORD.test(headings[column].name) &&
      numbers(column).every((value, at, all) => at === 0 || value >= all[at - 1]));
  const times = columns.filter(isTime);
  const others = [...named(COUNTER), ...labels, ...named(NOTE)];
  const isIndex = written !== undefined && headings[0].name === '';
  const isOpen = ![labelColumn, ...times, ...others].includes(0) && !kindOf(headings[0].name) && !headings[0].unit;
  if (hints.timeColumn === undefined && isOpen) {
    const step = rampStepOf(probe, rows, isIndex ? 2 : 20);
    if (step !== undefined) (step === 1 ? others : times).unshift(0);
    if (step !== undefined && !isIndex) {
      warnings.push(
        'Column 1 rises evenly, so it is taken as time or a count. If it is a channel, give timeColumn: false.',
      );
    }
  }
  const timeColumn =
    hints.timeColumn === false
      ? undefined
      : (columnOf(hints.timeColumn, 'timeColumn', headings, fileName) ?? times.at(0));

  const taken = new Set([labelColumn, timeColumn, ...times, ...others]);
  const free = columns.filter((column) => !taken.has(column));
  const isText = (c: number): boolean =>
    !probe.numeric.includes(c) && filled(c).length > 0 && !filled(c).some(isNumber);
  const texts = free.filter(isText);
  // As a printed list or a serial monitor leaves it. To leave the column out would lose a channel.
  const wrapped = texts.find((column) => /^[[(]-?[\d.]+$|^-?[\d.]+[\])]$|-> -?[\d.]+$/.test(filled(column)[0]));
  if (wrapped !== undefined) {
    throw new InputError(
      `${fileName}, column ${wrapped + 1}`,
      'its numbers have a bracket or an arrow beside them. Remove those.',
    );
  }
  if (texts.length > 0) {
    const places = listOf(texts.map((column) => String(column + 1)));
    warnings.push(`Columns of text are left out: ${places}. If one holds labels, give it as labelColumn.`);
  }
  const isUnused = (column: number): boolean => headings[column].name === '' && rows.every((row) => !row.at(column));
  const used = free.filter((column) => !texts.includes(column) && !isUnused(column));
  if (used.length === 0) throw new InputError(fileName, 'no column holds a channel.');

  const statedRateHz = statedRateOf(probe.above);
  const channels = used.map((column, index) => {
    const { name, unit, sampleRateHz = statedRateHz } = headings[column];
    return { column, name: name || `ch${index + 1}`, unit, kind: kindOf(name), sampleRateHz };
  });
  const width = columns.findLastIndex((column) => !isUnused(column)) + 1;
  return {
    width,
    emptyColumns: free.filter((column) => column < width && isUnused(column)),
    channels,
    labelColumn,
    time:
      timeColumn === undefined
        ? undefined
        : { column: timeColumn, unit: isClock(timeColumn) ? 's' : timeUnitOf(headings[timeColumn]) },
    isRagged: new Set(channels.map(({ sampleRateHz }) => sampleRateHz)).size > 1,
    headerRows,
    references: headings.map(({ name }, column) => name || column + 1),
    warnings,
  };
}

/** A heading's unit, which for a time column may be part or all of its name, as in `time_ms` or `millis()`. */
function timeUnitOf({ name, unit }: Heading): string {
  if (unit || name.length < 2) return unit;
  const written = unitOf(TIME.exec(name)?.[1] ?? name.replace(/\(\)$/, ''));
  return TIME_UNITS.includes(written) ? written : '';
}

/** AcqKnowledge writes each channel's number of samples under its name, even where the header above has been removed. */
function hasRowOfCounts([first, ...rest]: Probe['rows']): boolean {
  const counts = first.slice(1).filter((cell) => cell !== '');
  return (
    first[0] === '' &&
    Boolean(rest.at(0)?.[0]) &&
    counts.length > 0 &&
    counts.every((cell) => /^[1-9]\d+$/.test(cell) && cell === counts[0])
  );
}

/** pandas names columns 0, 1, 2 and so on, after an empty heading for its index. People count them from 1. */
function hasNumberedHeader([first, ...rest]: Probe['rows']): boolean {
  const cells = first[0] === '' ? first.slice(1) : first;
  const isWhole = (cell: string): boolean => /^[+-]?\d+$/.test(cell);
  // Fewer columns may count by chance, unless no sample below is written as a whole number.
  const least = first[0] === '' ? 2 : rest.length >= 20 && !rest.some((row) => row.some(isWhole)) ? 1 : 4;
  const counts = cells.length >= least && [0, 1].some((from) => cells.every((cell, at) => cell === String(from + at)));
  const isRamp = rest.at(0)?.every((cell, at, row) => at === 0 || Number(cell) === Number(row[at - 1]) + 1);
  return counts && (isRamp === false || least === 1);
}

/** The step of the first column, where it alone rises evenly. */
function rampStepOf({ dialect, numeric }: Probe, rows: Probe['rows'], leastRows: number): number | undefined {
  const stepOf = (column: number): number | undefined => {
    const values = rows.map((row) => numberOf(row.at(column) ?? '', dialect.decimal) ?? NaN);
    const step = (values[values.length - 1] - values[0]) / (values.length - 1);
    return step > 0 && values.every((value, at) => Math.abs(value - values[0] - at * step) < step / 4)
      ? step
      : undefined;
  };
  if (rows.length < leastRows || numeric.length < 2) return undefined;
  return leastRows > 2 && stepOf(numeric[1]) !== undefined ? undefined : stepOf(0);
}

export function isSameName(a: string, b: string): boolean {
  return cleanText(a).toLowerCase() === cleanText(b).toLowerCase();
}

/** The column that a manifest's key names, in any letter case. */
export function columnOf(
  wanted: string | number | undefined,
  key: string,
  headings: readonly Pick<Heading, 'text' | 'name'>[],
  fileName: string,
): number | undefined {
  if (wanted === undefined) return undefined;
  if (typeof wanted === 'number') {
    if (wanted <= headings.length) return wanted - 1;
    throw new InputError(fileName, `${key} is ${wanted}, but the file has ${headings.length} columns.`);
  }
  const column = headings.findIndex(({ text, name }) => isSameName(text, wanted) || isSameName(name, wanted));
  if (column >= 0) return column;
  if (/^[1-9]\d*$/.test(wanted)) return columnOf(Number(wanted), key, headings, fileName);
  const names = headings.map(({ name }) => name).filter(Boolean);
  throw new InputError(fileName, `no column is named "${wanted}" (${key}). ${suggest(wanted, names)}`);
}
