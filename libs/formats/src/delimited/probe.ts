import { isUtf8 } from 'node:buffer';
import { InputError } from '@sinew/core';
import { checkChannelCount } from '../reading/limits.js';
import type { ReadHints } from '../reading/reader.js';
import type { ByteSource } from '../reading/source.js';
import { isGuessed, LEGACY_ENCODING } from '../reading/text.js';
import { clockOf, type Dialect, isComment, isFailedFormula, isGap, isNumber, splitCells } from './cells.js';
import { decimalOf, separatorOf } from './dialect.js';
import type { Heading } from './heading.js';
import { afterLineEnd, endOfRow, lineBlocks } from './line-blocks.js';
import { LABEL } from './patterns.js';

const MAX_PREAMBLE_LINES = 2000;
const BODY_LINES = 64;

/** What the top of a text file shows. */
export interface Probe {
  readonly dialect: Dialect;
  /** The lines before the first row of samples. They may name the patient, so no message quotes them. */
  readonly above: readonly string[];
  /** The first rows of samples, as cells. */
  readonly rows: readonly (readonly string[])[];
  /** How many cells most rows have. */
  readonly width: number;
  /** The columns that hold numbers. */
  readonly numeric: readonly number[];
  /** The first block of lines, and where in it the samples start. */
  readonly block: Buffer;
  readonly dataOffset: number;
  /** The blocks that follow it. */
  readonly laterBlocks: Iterable<Buffer>;
  /** Where they are known already. */
  readonly headings?: Heading[];
  readonly decode: (bytes: Uint8Array) => string;
  /** Whether `decode` has met text that is not Unicode, with no encoding given. */
  readonly hasGuessed: () => boolean;
}

const isBlank = (line: string): boolean => /^[\s,;|"]*$/.test(line);
/** Rows of samples are mostly digits, where titles and headers are mostly letters. */
const hasNumber = (line: string): boolean =>
  /(?:^|[\s,;|"])[-+−]?[.,]?\d[\d.]*(?:e[+-]?\d+)?(?:$|[\s,;|"])/i.test(line);

/** Finds the dialect, and where the samples start. */
export function probeText(
  source: ByteSource,
  hints: ReadHints,
  given?: Partial<Dialect>,
  blocks: IteratorObject<Buffer, undefined> = lineBlocks(source),
): Probe {
  const block = blocks.next().value ?? Buffer.alloc(0);
  const [unicode, legacy] = [new TextDecoder(), new TextDecoder(hints.encoding ?? LEGACY_ENCODING)];
  let hasGuessed = false;
  const decode = (bytes: Uint8Array): string => {
    if (isUtf8(bytes)) return unicode.decode(bytes);
    hasGuessed ||= isGuessed(bytes, hints.encoding);
    return legacy.decode(bytes);
  };

  const [lines, offsets, body]: [string[], number[], string[]] = [[], [], []];
  // A preamble may hold numbers too, so read on until many lines in a row begin with one.
  for (let at = 0, run = 0; at < block.length && run < BODY_LINES && lines.length < MAX_PREAMBLE_LINES;) {
    const end = endOfRow(block, at);
    const line = decode(block.subarray(at, end));
    lines.push(line);
    offsets.push(at);
    if (!isBlank(line) && !isComment(line) && hasNumber(line)) {
      body.push(line);
      run = /^[\s",;]*[-+−]?[.,]?\d/.test(line) ? run + 1 : run + 0.25;
    }
    at = afterLineEnd(block, end);
  }
  if (body.length === 0) throw new InputError(source.name, 'the file holds no samples: no line has a number.');

  const tail = body.slice(Math.max(body.length >> 1, body.length - BODY_LINES));
  const separator = given?.separator ?? separatorOf(body.length > 8 ? tail : body.slice(-3), lines);
  const split = (line: string): string[] => splitCells(line, { separator, ...given });
  const { width, numeric } = shapeOf((body.length > 2 ? tail.slice(0, Math.max(1, tail.length - 1)) : tail).map(split));
  checkChannelCount(numeric.length, source.name);

  const first = firstRowOf(lines, split, numeric);
  if (first < 0) throw new InputError(source.name, 'the file holds no rows of samples.');
  const rowLines = lines.slice(first).filter((line) => !isBlank(line) && !isComment(line));
  const decimal = given?.decimal ?? hints.decimal ?? decimalOf(rowLines, separator, source.name);
  return {
    dialect: { ...given, separator, decimal },
    above: lines.slice(0, first),
    rows: rowLines.map(split),
    width,
    numeric,
    block,
    dataOffset: offsets[first],
    laterBlocks: blocks,
    decode,
    hasGuessed: () => hasGuessed,
  };
}

function shapeOf(rows: readonly string[][]): { width: number; numeric: number[] } {
  const byWidth = [...Map.groupBy(rows, (row) => row.length).values()];
  const usual = byWidth.reduce((best, group) => (group.length > best.length ? group : best));
  const numeric = [...usual[0].keys()].filter((column) => {
    const filled = usual.map((row) => row[column]).filter((cell) => !isGap(cell));
    return filled.length > 0 && 2 * filled.filter(isNumber).length >= filled.length;
  });
  return { width: usual[0].length, numeric };
}

/** A damaged first row counts as a row, so that it is reported and not taken for a title. */
function firstRowOf(lines: readonly string[], split: (line: string) => string[], numeric: readonly number[]): number {
  const tally = (line: string): { cells: string[]; numbers: number; texts: number } => {
    const cells = split(line);
    const present = numeric.filter((column) => column < cells.length).map((column) => cells[column]);
    const numbers = present.filter(isNumber).length;
    return { cells, numbers, texts: present.length - numbers - present.filter(isGap).length };
  };
  const isNames = (cells: readonly string[]): boolean => {
    const numbers = cells.filter(isNumber).map(Number);
    const hasText = cells.some((cell) => !isGap(cell) && !isNumber(cell) && clockOf(cell) === undefined);
    const counts = numbers.every((value, at) => value === numbers[0] + at) && [0, 1].includes(numbers[0]);
    return hasText && counts && numbers.length > 1 && (!isNumber(cells[0]) || cells.some((cell) => LABEL.test(cell)));
  };
  let first = lines.findIndex((line, at) => {
    if (isComment(line) || isBlank(line)) return false;
    const { cells, numbers, texts } = tally(line);
    // Where text columns lead every row, only the line below tells a header of numbers from a row.
    const isHeader = isNames(cells) && !isNames(split(lines.at(at + 1) ?? ''));
    return texts === 0 && 2 * numbers > numeric.length && !isHeader;
  });
  for (let at = first - 1; at >= 0; at--) {
    if (isBlank(lines[at])) continue;
    const { cells, numbers, texts } = tally(lines[at]);
    const isRow =
      texts === 0
        ? numbers > 0 || (cells.every((cell) => isGap(cell) || isNumber(cell)) && /[\p{L}\d]/u.test(lines[at]))
        : cells.some(isFailedFormula) || numbers > texts || (numbers === texts && isNumber(cells[0]));
    const isStray = cells.length === 1 && numeric.length > 1 && at === 0;
    if (
      !isRow ||
      isStray ||
      isComment(lines[at]) ||
      isNames(cells) ||
      (cells.length === 1 && !isNumber(cells[0]) && numeric[0] > 0)
    )
      break;
    first = at;
  }
  return first;
}
