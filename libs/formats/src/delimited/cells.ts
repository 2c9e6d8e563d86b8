import { narrowed } from '../reading/text.js';

/** How a file writes its cells. */
export interface Dialect {
  /** A space stands for any run of spaces and tabs. */
  readonly separator: string;
  /** `either` where the first rows show both marks or neither. Then no mark groups digits. */
  readonly decimal: 'point' | 'comma' | 'either';
  /** Whether a comma separates only where a space follows, and is else a decimal comma. */
  readonly isSpaced?: boolean;
}

const GAP =
  /^(?:|[+-]?(?:nan|inf|infinity|∞)|-?nan\(ind\)|na|#?n\/a|#nv|null|none|[-–—?.]|--+|-?1\.#(?:qnan|ind|inf)0*)$/i;
const PLAIN = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?$/i;
const GROUPED = {
  point: /^[+-]?[1-9]\d{0,2}(?:[, '’]\d{3})+(?:\.\d+)?$/,
  comma: /^[+-]?[1-9]\d{0,2}(?:[. '’]\d{3})+(?:,\d+)?$/,
};

export const isGap = (cell: string): boolean => GAP.test(cell);

export const isComment = (line: string): boolean => /^\s*(?:#(?![A-Z/]+[\d!?]*(?:[,;\t ]|$))|%|\/\/|```)/.test(line);

/** What a spreadsheet leaves of a formula that failed. */
export const isFailedFormula = (cell: string): boolean => /^#[A-Z/]+0?[!?]$/.test(cell);

/** Drops the apostrophe that keeps a spreadsheet from running a text as a formula. */
export const withoutGuard = (cell: string): string => cell.replace(/^'(?=[=+\-@])/, '');

/** A line's cells, trimmed and without their quotes. */
export function splitCells(line: string, { separator, isSpaced }: Omit<Dialect, 'decimal'>): string[] {
  const between = separator === ' ' ? /\s+/ : isSpaced ? ', ' : separator;
  const text = separator === ' ' ? line.trim() : line;
  if (!text.includes('"')) return text.split(between).map((cell) => cell.trim());
  const other = separator === ' ' ? '\\s' : separator;
  const cell = new RegExp(
    ` *(?:=?"((?:[^"]|"")*)" *|([^${other}]*))([${other}]${separator === ' ' ? '+' : ''}|$)`,
    'y',
  );
  const cells: string[] = [];
  for (let match = cell.exec(text); match; match = match[3] === '' ? null : cell.exec(text)) {
    cells.push((match.at(1)?.replaceAll('""', '"') ?? match[2]).trim());
  }
  return cells;
}

/** The number in a cell, or nothing where it holds none. */
export function numberOf(cell: string, decimal: Dialect['decimal']): number | undefined {
  if (decimal !== 'comma' && PLAIN.test(cell)) return Number(cell);
  if (cell.length > 400) return undefined;
  const text = narrowed(cell).replace(/[−–]/g, '-').replace(/\s/g, ' ').replace(/^'/, '');
  if (decimal !== 'either' && GROUPED[decimal].test(text)) {
    return Number(text.replace(decimal === 'point' ? /[, '’]/g : /[. '’]/g, '').replace(',', '.'));
  }
  const plain = text.replace(/(?<=\d)[ '’](?=\d{3}(?!\d))/g, '').replace(',', '.');
  return PLAIN.test(plain) ? Number(plain) : undefined;
}

/** Whether a cell is a number under any dialect. */
export function isNumber(cell: string): boolean {
  return (numberOf(cell, 'point') ?? numberOf(cell, 'comma')) !== undefined;
}

/** A clock time, with or without a date before it, in seconds. Only an ISO date counts towards them. */
export function clockOf(cell: string): number | undefined {
  const clock =
    cell.length < 60 &&
    /(?:^|[ T_])(?:(\d{1,3}):)?(\d{1,2}):(\d\d(?:[.,]\d+)?)(?: ?([ap])m)?(?: ?[a-z]{1,4})?(?: ?[+-][\d:]{2,5})?$/i.exec(
      cell,
    );
  if (!clock) return undefined;
  const half = clock.at(4)?.toLowerCase();
  const hours = half ? (Number(clock.at(1) ?? 0) % 12) + (half === 'p' ? 12 : 0) : Number(clock.at(1) ?? 0);
  const day = /^\d{4}-\d\d-\d\d/.test(cell) ? Date.parse(cell.slice(0, 10)) / 1000 || 0 : 0;
  return day + 3600 * hours + 60 * Number(clock[2]) + Number(clock[3].replace(',', '.'));
}
