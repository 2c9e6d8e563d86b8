import { splitCells } from '../cells.js';
import { isUsual, type Vendor } from '../layout.js';

/** Numbers in brackets, as Python prints a list, a tuple or a NumPy array, in quotes or not. */
const LIST = /"?[[(]([-+\d.e,\s]*\d[-+\d.e,\s]*)[\])]"?/gi;
const MAX_LINE_LENGTH = 20_000;

const valuesOf = (list: string): string[] => list.split(/[,\s]+/).filter(Boolean);

/** A table with a list in a cell, as Myo loggers write a sample's channels. Each place in the list is a column. */
export const listCells: Vendor = (top) => {
  const isRow = (line: string): boolean =>
    line.length < MAX_LINE_LENGTH && /[[(]\s*-?[\d.][\d.e+-]*[,\s]+[-\d.]/i.test(line) && line.search(LIST) >= 0;
  if (!isUsual(top, isRow)) return undefined;
  const first = top.lines.findIndex(isRow);
  const marked = top.lines[first].replace(LIST, (_, list: string) => `\0${valuesOf(list).length}`).trim();
  const separator = [';', '\t', ',', ' '].find((mark) => marked.includes(mark)) ?? ',';
  const lengths = splitCells(marked, { separator }).map((cell) => (cell.startsWith('\0') ? Number(cell.slice(1)) : 0));
  const headerAt = top.lines.slice(0, first).findLastIndex((line) => line.trim() !== '');
  return {
    format: 'delimited',
    dialect: { separator, decimal: 'point' },
    rewrite(line, at) {
      if (at !== headerAt)
        return line.length < MAX_LINE_LENGTH
          ? line.replace(LIST, (_, list: string) => valuesOf(list).join(separator))
          : line;
      const names = splitCells(line, { separator });
      if (names.length !== lengths.length) return line;
      const numbered = (name: string, length: number): string[] => Array.from({ length }, (_, c) => `${name}${c + 1}`);
      return names
        .flatMap((name, c) => (lengths[c] > 0 ? numbered(name, lengths[c]) : name))
        .map((name) => `"${name}"`)
        .join(separator);
    },
    warnings: () => [lengths.length > 1 && 'Each place in a list is read as a channel of its own.'],
  };
};
