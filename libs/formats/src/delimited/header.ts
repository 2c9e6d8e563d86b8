import { InputError } from '@sinew/core';
import { isUnit, splitUnit, unitOf } from '../columns/units.js';
import { isComment, numberOf, splitCells, withoutGuard } from './cells.js';
import type { Heading } from './heading.js';
import { isPersonal } from './personal.js';
import type { Probe } from './probe.js';
import { statedRateOf } from './stated-rate.js';

const RATE_CELL = /^\(?([\d.,]+) ?Hz\)?$/i;
const PERIOD_CELL = /^\(?[\d.,e-]+ ?s\)?$/i;

/** One such cell marks a row of units, whatever the other sensors measure in. */
const isVoltage = (cell: string): boolean => ['µV', 'mV'].includes(unitOf(cell));

/** A heading for each column, from the names above the samples and any rows of units or rates under those. */
export function headingsOf(probe: Probe, fileName: string): Heading[] | undefined {
  const { above, dialect, numeric, width } = probe;
  const isHeader = (cells: readonly string[]): boolean =>
    cells.length > (numeric.at(-1) ?? 0) && 2 * numeric.filter((c) => cells.at(c)).length >= numeric.length;
  let units: string[] | undefined;
  let rates: string[] | undefined;
  let names: string[] | undefined;
  for (let at = above.length - 1; at >= 0 && !names; at--) {
    const line = above[at].replace(/^\s*(?:#+(?![,;\t])|%|\/\/)\s*/, '');
    if (/^[\s,;|"=_*+-]*$/.test(line) || isPersonal(line)) continue;
    const cells = dialect.separator === ' ' ? spacedHeadings(line, width) : splitCells(line, dialect);
    const filled = cells.filter((cell) => cell !== '');
    const most = (test: (cell: string) => boolean): boolean => 2 * filled.filter(test).length > filled.length;
    if (most((cell) => RATE_CELL.test(cell))) rates = cells;
    else if (most((cell) => PERIOD_CELL.test(cell))) continue;
    else if (!units && most(isUnit)) units = cells;
    else if (!units && filled.some(isVoltage) && !filled.some((cell) => /emg|ch/i.test(cell))) units = cells;
    else if (statedRateOf([line]) && filled.length <= 2) continue;
    // A setting, as in `Subject,12`.
    else if (filled.length === 2 && (numberOf(filled[1], 'either') ?? 0) > 1) continue;
    else if (lacksRowNames(cells, probe) && (line.startsWith('"') || !isHeader(cells))) names = ['', ...cells];
    else if (isHeader(cells)) names = cells;
    else if (
      filled.length > 1 &&
      filled.length === cells.length &&
      dialect.separator !== ' ' &&
      !isComment(above[at])
    ) {
      const cure =
        dialect.separator === ',' ? 'If commas are also decimal marks, save it with semicolons.' : 'Name each.';
      const problem = `the header has ${cells.length} columns where the rows below have ${width}.`;
      throw new InputError(`${fileName}, line ${at + 1}`, `${problem} ${cure}`);
    }
  }
  if (!names && !units) return undefined;
  const length = Math.max(width, (names?.findLastIndex(Boolean) ?? 0) + 1);
  return Array.from({ length }, (_, column) => {
    const text = withoutGuard(names?.at(column) ?? '');
    const { name, unit } = splitUnit(text);
    const sampleRateHz = numberOf(RATE_CELL.exec(rates?.at(column) ?? '')?.[1] ?? '', 'either');
    return { text, name, unit: unitOf(units?.at(column) ?? '') || unit, sampleRateHz };
  });
}

/** R leaves out the heading of its row names. */
function lacksRowNames(cells: readonly string[], { rows, width }: Probe): boolean {
  return cells.length === width - 1 && rows.every((row, r) => row[0] === String(r + 1) && row.at(-1) !== '');
}

/** Names may hold spaces themselves, as in `EMG 1 (mV)`. */
function spacedHeadings(line: string, width: number): string[] {
  const text = line.trim();
  const ways = [
    splitCells(text, { separator: ' ' }),
    text.split(/\s{2,}|\t/),
    text.split(/\s+(?![\s([])/),
    text.split(/\s+(?![\s([\d])/),
  ];
  return ways.find((cells) => cells.length === width) ?? [text];
}
