// A file of labels with no times: a row for each sample or, where the recording holds trials, for each trial.
import { InputError } from '@sinew/core';
import { runsOf } from '../arrays/array-labels.js';
import { isComment, isGap, isNumber, numberOf, splitCells } from '../delimited/cells.js';
import { COUNTER, LABEL } from '../delimited/patterns.js';
import { loadFile } from '../reading/load-file.js';
import type { Findings, LabelRun, ReadHints } from '../reading/reader.js';
import { cleanText, decodeText, headText } from '../reading/text.js';
import { type DatasetFile, readSmallFile } from './dataset-files.js';

/** Two programs may stop a few samples apart. A larger difference means that the file is another recording's. */
const MAX_MISMATCH = 0.02;

/** A second cell, or times with spaces between them, or a heading of times. */
const EVENTS_LINE = /[\t;,]\s*[^\s;,]|\d\s+[\d.]+\s|\b(?:onset|duration)\b|^(?:start|time)\s/i;

const TIMES = /onset|start|begin|from|time|duration/i;
const MAX_TITLE_LINES = 5;

const countsRows = (rows: readonly string[][]): boolean =>
  rows.slice(2, 200).every(([number], at) => Number(number) === Number(rows[1][0]) + at + 1);

/** The labels that a file lists in order, or nothing where it is a table of events. */
export async function listedLabels(file: DatasetFile, { encoding }: ReadHints): Promise<string[] | undefined> {
  const bytes = readSmallFile(file);
  if (headText(bytes.subarray(0, 512)) === undefined || bytes.toString('latin1', 1, 6) === 'NUMPY') {
    const { samples } = await loadFile(file.localPath).catch((cause: unknown) => {
      throw new InputError(file.path, 'holds neither events nor one list of labels.', { cause });
    });
    if (samples.length > 1) throw new InputError(file.path, `has ${samples.length} columns, where labels need one.`);
    return Array.from(samples[0], (value) => (Number.isNaN(value) ? '' : String(value)));
  }
  const lines = decodeText(bytes, encoding)
    .trimEnd()
    .split(/\r\n?|\n/)
    .filter((line) => !isComment(line));
  const named = labelsUnderHeading(lines);
  if (named) return named;
  const separator = separatorOf(lines.at(0));
  const rows = lines.map((line) => splitCells(line, { separator }));
  const [header = []] = rows;
  if (rows.length === 1 && header.length > 3 && header.every(isNumber)) return header.map(labelOf);
  // Beside the labels may stand row numbers, as pandas and R write them, but no times.
  const isIndexed = header.length === 2 && (header[0] === '' || (COUNTER.test(header[0]) && countsRows(rows)));
  const isOneColumn = lines.slice(0, 200).every((line) => !EVENTS_LINE.test(line));
  if (!isIndexed && (!isOneColumn || header.length === 0 || header[0] === '')) return undefined;
  const column = Number(isIndexed);
  const labels = rows.map((row) => labelOf(row.at(column) ?? ''));
  const isTitle = !isNumber(labels[0]) && isNumber(labels.at(1) ?? '');
  return isIndexed || isTitle || LABEL.test(labels[0]) ? labels.slice(1) : labels;
}

const separatorOf = (line = ''): string => ['\t', ';', ','].find((mark) => line.includes(mark)) ?? '\t';

/** The column that is headed as labels, in a table that may have a title and other columns, but none of times. */
function labelsUnderHeading(lines: readonly string[]): string[] | undefined {
  const cellsOf = (line: string): string[] => splitCells(line, { separator: separatorOf(line) });
  const top = lines.slice(0, MAX_TITLE_LINES).findIndex((line) => cellsOf(line).some((cell) => LABEL.test(cell)));
  if (top < 0) return undefined;
  const header = cellsOf(lines[top]);
  if (header.some((cell) => isNumber(cell) || TIMES.test(cell) || COUNTER.test(cell))) return undefined;
  const column = header.findIndex((cell) => LABEL.test(cell));
  const separator = separatorOf(lines[top]);
  return lines.slice(top + 1).map((line) => labelOf(splitCells(line, { separator }).at(column) ?? ''));
}

/** Programs that write every cell as a float write the label 2 as 2.0 or 2.000e+00. */
function labelOf(cell: string): string {
  const number = /[.,]/.test(cell) ? numberOf(cell, 'either') : undefined;
  return /^(?:none|null)$/i.test(cell) || !isGap(cell)
    ? Number.isInteger(number)
      ? String(number)
      : cleanText(cell)
    : '';
}

/** Matches a list of labels to a recording's trials, or else to its samples. */
export function runsOfListed(
  listed: readonly string[],
  path: string,
  sampleCount: number,
  trials: readonly Omit<LabelRun, 'label'>[] = [],
): Findings {
  // An empty row is a sample with no label, unless the count fits only without the empty ones.
  const filled = listed.filter((label) => label !== '');
  const labels = filled.length === sampleCount ? filled : listed;
  if (trials.length === labels.length) {
    const counts = new Map<string, number>();
    const runs = trials.map((trial, t) => {
      counts.set(labels[t], (counts.get(labels[t]) ?? 0) + 1);
      return { ...trial, label: labels[t], repetition: String(counts.get(labels[t])) };
    });
    return { labels: runs.filter(({ label }) => label !== ''), warnings: [] };
  }
  const problem = `lists ${labels.length} labels, but its recording has ${sampleCount} samples`;
  if (Math.abs(labels.length / sampleCount - 1) > MAX_MISMATCH) {
    const cure = 'Give a label for each sample, or events with the columns onset, duration and label.';
    throw new InputError(path, `${problem}${trials.length > 0 ? ` in ${trials.length} trials` : ''}. ${cure}`);
  }
  const warnings = labels.length === sampleCount ? [] : [`${path} ${problem}. They are matched from the start.`];
  return { labels: runsOf(labels.slice(0, sampleCount), path), warnings };
}
