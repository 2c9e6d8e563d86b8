// Text in which time runs along the rows, as MATLAB and NumPy save an array of channels by samples.
import { InputError } from '@sinew/core';
import { openArrays } from '../arrays/open-arrays.js';
import type { Value } from '../arrays/value.js';
import { LIMITS, sizeText } from '../reading/limits.js';
import { type OpenRecording, type ReadHints, withWarnings } from '../reading/reader.js';
import type { ByteSource } from '../reading/source.js';
import { cleanText, decodeText, wideEncodingOf } from '../reading/text.js';
import { isComment, isGap, isNumber, numberOf, splitCells } from './cells.js';
import { separatorOf } from './dialect.js';
import { statedRateOf } from './stated-rate.js';

/** A short file of a dense grid of electrodes may have this many columns, and still a row for each sample. */
const MAX_CHANNELS_OF_FEW_ROWS = 64;
const HEAD_BYTES = 1 << 13;
const NOTE =
  'Each row is read as a channel, as the rows are few and long. If each is a trial, give axes: [trial, sample].';

export const looksWide = (rows: number, columns: number): boolean =>
  columns > Math.max(4 * rows, MAX_CHANNELS_OF_FEW_ROWS);

/** Tells from the first bytes alone, so that an ordinary table is not read twice. */
function mayBeInRows(source: ByteSource, headBytes = HEAD_BYTES): boolean {
  const head = source.read(0, headBytes);
  const lines = new TextDecoder(wideEncodingOf(head) ?? 'utf-8').decode(head).split(/[\r\n]+/, 100);
  const longest = lines.reduce((best, line) => (line.length > best.length ? line : best));
  const isUnfinished = head.length < source.size && longest === lines.at(-1) && lines.length < 100;
  if (isUnfinished && headBytes < LIMITS.lineBytes) return mayBeInRows(source, 16 * headBytes);
  const columns = longest.match(/\d(?=["\s]{0,3}[\s,;|])/g)?.length ?? 0;
  return looksWide(source.size / longest.length / 4, columns);
}

/** Opens a file whose `axes` say that a row is a channel or a trial, or whose rows are too few and long to be samples. */
export function openChannelsInRows(source: ByteSource, hints: ReadHints): OpenRecording | undefined {
  const { axes } = hints;
  if (axes ? axes[0] === 'sample' : source.size > LIMITS.heldTextBytes || !mayBeInRows(source)) return undefined;
  if (source.size > LIMITS.heldTextBytes)
    throw new InputError(source.name, `text with time along its rows may take ${sizeText(LIMITS.heldTextBytes)}.`);
  const lines = decodeText(source.read(0, source.size), hints.encoding).split(/\r\n?|\n/);
  const longest = lines.reduce((best, line) => (line.length > best.length ? line : best));
  const separator = separatorOf([longest.slice(0, HEAD_BYTES)], []);
  const rows = lines.flatMap((line, at) => {
    const cells = isComment(line) ? [] : splitCells(line, { separator });
    cells.length = cells.findLastIndex((cell) => cell !== '') + 1;
    return cells.length > 2 ? [{ line: at + 1, cells }] : [];
  });
  const isText = (cell: string): boolean => !isGap(cell) && !isNumber(cell);
  const first = rows.findIndex(({ cells }) => !cells.slice(1, Math.min(20, cells.length - 1)).every(isText));
  if (first < 0) return undefined;
  // pandas numbers the columns, after an empty heading for its index.
  const hasIndex = rows[first].cells[0] === '';
  const counts = rows[first].cells.slice(Number(hasIndex), -1);
  const isNumbered = rows.length > 1 && [0, 1].some((from) => counts.every((cell, at) => cell === String(from + at)));
  const body = rows.slice(first + Number(isNumbered));
  const widest = body.reduce((most, { cells }) => Math.max(most, cells.length), 0);
  const hasNamedColumns = rows.slice(0, first).some(({ cells }) => 2 * cells.length > widest);
  if (body.length === 0 || (!axes && (hasNamedColumns || !looksWide(body.length, widest)))) return undefined;
  if (body.length * widest > LIMITS.tableCells)
    throw new InputError(source.name, `text with time along its rows may hold ${LIMITS.tableCells} values.`);

  const hasNames = body.every(({ cells }) => isText(cells[0]));
  const start = Number(hasNames || (hasIndex && isNumbered));
  const hasLabels = axes?.[0] === 'trial' && (hints.labelColumn !== undefined || isText(body[0].cells.at(-1) ?? ''));
  const width = widest - start - Number(hasLabels);
  const values = new Float64Array(body.length * width).fill(NaN);
  body.forEach(({ line, cells }, row) => {
    for (let column = start; column < cells.length - Number(hasLabels); column++) {
      const value = numberOf(cells[column], hints.decimal ?? 'either') ?? (isGap(cells[column]) ? NaN : undefined);
      if (value === undefined) {
        const cell = cleanText(cells[column]).slice(0, 40);
        throw new InputError(`${source.name}, line ${line}, column ${column + 1}`, `"${cell}" is not a number.`);
      }
      values[row * width + column - start] = value;
    }
  });
  const textsAt = (column: number): Value => ({ type: 'text', rows: body.map(({ cells }) => cells.at(column) ?? '') });
  const rate = statedRateOf(lines.slice(0, body[0].line - 1));
  const fields = new Map<string, Value>([
    ['data', { type: 'numeric', shape: [body.length, width], isRowMajor: true, values }],
  ]);
  if (hasLabels || hasNames) fields.set(axes?.[0] === 'trial' ? 'label' : 'channels', textsAt(hasLabels ? -1 : 0));
  if (rate) fields.set('fs', { type: 'numeric', shape: [1], values: [rate] });
  const file = openArrays('delimited', { type: 'struct', fields }, source.name, {
    ...hints,
    ...(hasLabels && { labelColumn: 'label' }),
    variable: 'data',
    axes: axes ?? ['channel', 'sample'],
  });
  return withWarnings(file, () => [!axes && body.length > 1 && NOTE]);
}
