import { InputError } from '@sinew/core';
import { clockOf, isComment, isGap, isNumber, numberOf, splitCells } from '../delimited/cells.js';
import type { TimedEvent } from '../columns/label-runs.js';
import { LIMITS } from '../reading/limits.js';
import type { ReadHints } from '../reading/reader.js';
import { cleanText, decodeText, GUESSED_ENCODING_WARNING, headText, isGuessed } from '../reading/text.js';
import { isUnit, unitOf } from '../columns/units.js';
import { type DatasetFile, readSmallFile } from './dataset-files.js';

const timed = (names: string): RegExp =>
  new RegExp(`^(?:t_?)?(?:${names})(?:[ _]?time)?[ _([]*(s|secs?|seconds|ms|msec|samples?)?[)\\]]?$`, 'i');
const ONSETS = [timed('onset|start|begin|from'), timed('time(?:stamp)?')];
const [END, DURATION] = [timed('end|stop|offset|to'), timed('duration|length')];
const LABELS = [
  /^(?:trial_type|label|gesture|class|movement)$/i,
  /^(?:event|marker|annotation|name|description|value|type)$/i,
];
const SEPARATORS = ['\t', ';', ',', ' '];

export interface TextTable {
  readonly header: readonly string[];
  readonly rows: readonly { readonly line: number; readonly cells: readonly string[] }[];
}

/** A small table of text, from the first line that `isHeader` accepts. With none, the header is empty. */
export function readTextTable(file: DatasetFile, isHeader: (cells: string[]) => boolean, encoding?: string): TextTable {
  const lines = decodeText(readSmallFile(file), encoding)
    .split(/\r\n?|\n/)
    .map((text, at) => ({ text, line: at + 1 }))
    .filter(({ text }) => !/^[\s,;]*$/.test(text) && !isComment(text));
  const separatorOf = (text = ''): string => SEPARATORS.find((candidate) => text.includes(candidate)) ?? '\t';
  const isTop = ({ text }: { text: string }): boolean => {
    const cells = splitCells(text, { separator: separatorOf(text) });
    return isHeader(cells) && !cells.some(isNumber);
  };
  // A preamble may have a line such as `Start time,morning`.
  const top = lines.slice(0, 100).findLastIndex(isTop);
  const separator = separatorOf(lines.at(top)?.text);
  const rows = lines.map(({ text, line }) => ({ line, cells: splitCells(text, { separator }) }));
  return { header: top < 0 ? [] : rows[top].cells, rows: rows.slice(top + 1) };
}

/**
 * Events by the columns onset (or start), duration (or end), label (or trial_type) and repetition. Times are seconds
 * unless a heading says ms or samples. With no header the columns are start, end and label, as Audacity writes them.
 */
export function readEvents(
  file: DatasetFile,
  sampleRateHz: number,
  { encoding, decimal }: ReadHints = {},
): { events: TimedEvent[]; warnings: string[] } {
  const isOnset = (cell: string): boolean => ONSETS.some((onset) => onset.test(cell));
  const table = readTextTable(file, (cells) => cells.some(isOnset), encoding);
  const isBare =
    table.header.length === 0 &&
    table.rows.every(({ cells }) => cells.length === 3) &&
    isNumber(table.rows.at(0)?.cells[0] ?? '0');
  const header = isBare ? ['start', 'end', 'label'] : table.header;
  const find = (pattern: RegExp): number => header.findIndex((cell) => pattern.test(cell));
  const [onset, label] = [ONSETS, LABELS].map((patterns) => patterns.find((pattern) => find(pattern) >= 0));
  if (!onset) {
    throw new InputError(file.path, 'an events file needs a header with the columns onset, duration and label.');
  }
  if (!label) throw new InputError(file.path, 'no column is named label or trial_type.');
  if (table.rows.length > LIMITS.labelRuns) throw new InputError(file.path, `holds over ${LIMITS.labelRuns} events.`);
  const first = table.rows.at(0)?.cells ?? [];
  const units = isUnit(first.at(find(onset)) ?? '') && !first.some(isNumber) ? first : undefined;

  const events = table.rows.slice(units ? 1 : 0).map(({ line, cells }) => {
    const place = `${file.path}, line ${line}`;
    const secondsOf = (pattern: RegExp): number | undefined => {
      const column = find(pattern);
      const cell = (column < 0 ? undefined : cells.at(column)) ?? '';
      if (isGap(cell) && pattern !== onset) return undefined;
      const value = numberOf(cell, decimal ?? 'either') ?? numberOf(cell, 'point') ?? numberOf(cell, 'comma');
      const unit = unitOf(pattern.exec(header[column])?.at(1) ?? units?.at(column) ?? '');
      const seconds =
        value === undefined ? clockOf(cell) : value / (unit === 'ms' ? 1000 : /^sample/i.test(unit) ? sampleRateHz : 1);
      if (Number.isFinite(seconds)) return seconds;
      throw new InputError(place, `"${cleanText(cell).slice(0, 40)}" is not a time.`);
    };
    const textOf = (column: number): string =>
      cleanText(column < 0 ? '' : (cells.at(column) ?? '')).replace(/^n\/a$|^'(?=[=+\-@])/, '');
    const onsetSeconds = secondsOf(onset) ?? 0;
    const durationSeconds = secondsOf(DURATION) ?? (secondsOf(END) ?? onsetSeconds) - onsetSeconds;
    if (durationSeconds < 0) throw new InputError(place, 'the event ends before it starts.');
    const repetition = textOf(find(/^rep(?:etition)?$/i)) || undefined;
    return { onsetSeconds, durationSeconds, label: textOf(find(label)), repetition };
  });
  return { events, warnings: encodingWarnings(file, encoding) };
}

export function encodingWarnings(file: DatasetFile, encoding: string | undefined): string[] {
  const bytes = readSmallFile(file);
  const isText = headText(bytes.subarray(0, 512)) !== undefined && bytes.toString('latin1', 1, 6) !== 'NUMPY';
  return isText && isGuessed(bytes, encoding) ? [`${file.path}: ${GUESSED_ENCODING_WARNING}`] : [];
}
