import { headingOf, HIDDEN, isUsual, type Vendor } from '../layout.js';

const HEX_ROW = /^[\dA-F]{2}(?:,[\dA-F]{6}){8}(?:(?:,[\dA-F]{6}){8})?(?:,[\dA-F]{4}){0,3},?$/;
/** The figures under the board's comments, which have other widths than samples do. */
const HEX_FIGURES = /^(?:[\dA-F]{4}|[\dA-F]{8})(?:, ?[\dA-F]{8})?,?$/;
/** The ADS1299 spans 4.5 V with 23 bits and a sign. The board's gain is 24 unless it was changed. */
const MICROVOLTS_PER_CODE = 4.5e6 / 24 / (2 ** 23 - 1);

/** A spreadsheet may have saved the file again, with its own separator. */
const cellsOf = (line: string): string[] =>
  line
    .replaceAll('"', '')
    .replace(/[,;\t]$/, '')
    .split(/[;\t]/.exec(line)?.[0] ?? ',')
    .map((cell) => cell.replace(',', '.'));

/** The number of channels, where rows of a count and 8 or 16 samples have the accelerometer's three now and then. */
export function channelsOfUnevenRows(lines: readonly string[]): number | undefined {
  const rows = lines.slice(-100).map((line) => (/^"?\d{1,3}[",;\t][-+\d.,;\t" eE]+$/.test(line) ? cellsOf(line) : []));
  const share = (width: number): number => rows.filter(({ length }) => length === width).length / rows.length;
  const counting = rows.filter((row, at) => at > 0 && [1, 2].includes(Number(row[0]) - Number(rows[at - 1][0])));
  if (counting.length < 0.7 * rows.length) return undefined;
  return [8, 16].find((count) => share(count + 1) > 0.3 && share(count + 4) > 0.01);
}

/** What an OpenBCI Cyton writes to its SD card, in hexadecimal, or that after the GUI has converted it to microvolts. */
export const openBciCard: Vendor = (top) => {
  const isHex =
    isUsual(top, (line) => HEX_ROW.test(line)) && top.lines.some((line) => HEX_ROW.test(line) && /[A-F]/.test(line));
  const hexCount = top.lines.findLast((line) => HEX_ROW.test(line))?.match(/[\dA-F]{6}/g)?.length;
  const count = isHex ? hexCount : channelsOfUnevenRows(top.lines);
  if (count === undefined) return undefined;
  const microvolts = (code: string): number => ((Number.parseInt(code, 16) << 8) >> 8) * MICROVOLTS_PER_CODE;
  return {
    format: 'openbci',
    dialect: { separator: ',', decimal: 'point' },
    rewrite(line) {
      // The board notes when it started and stopped, and the card's unused space follows.
      if (isHex && (HEX_FIGURES.test(line) || /^[\0\xff]/.test(line))) return HIDDEN;
      if (line.startsWith('%')) return line;
      const cells = cellsOf(line);
      if (!isHex) return (cells.length === count + 4 ? cells.slice(0, count + 1) : cells).join();
      const codes = cells.slice(1, count + 1).filter((cell) => /^[\dA-F]{6}$/.test(cell));
      return line === '' ? line : [Number.parseInt(cells[0], 16), ...codes.map(microvolts)].join();
    },
    headings: () => [
      headingOf('Sample Index'),
      ...Array.from({ length: count }, (_, c) => headingOf(`EXG Channel ${c}`, { unit: 'µV' })),
    ],
    warnings: () => [
      isHex && "The file states no gain, so the Cyton's default of 24 is assumed.",
      'The accelerometer, which only some rows have, is left out.',
    ],
  };
};
