import type { ReadHints } from '../reading/reader.js';
import type { Dialect } from './cells.js';
import type { Probe } from './probe.js';
import type { Heading } from './heading.js';

/** The start of a text file. Its lines are bytes as Latin-1, which `decode` turns into the text that they stand for. */
export interface Top {
  readonly lines: readonly string[];
  readonly decode: (bytes: string) => string;
  readonly place: string;
  readonly hints: ReadHints;
}

/** How one program's text differs from a plain table. */
export interface Layout {
  readonly format: string;
  readonly dialect?: Partial<Dialect>;
  /** Counted from 1. */
  readonly timeColumn?: number;
  /** Turns each line, counted from 0 and given as Latin-1, into a plain row or `HIDDEN`. */
  readonly rewrite?: (line: string, at: number) => string;
  /** A heading for each column of the rewritten rows. */
  readonly headings?: (probe: Probe) => Heading[] | undefined;
  /** What to report, once the file's `rows` have been read. */
  readonly warnings?: (rows: number) => (string | false)[];
}

/** Gives the layout of a file that is its program's. */
export type Vendor = (top: Top) => Layout | undefined;

/** A comment, which keeps a line out of the table but in the count of lines. */
export const HIDDEN = '#';

export const headingOf = (name: string, more: Partial<Heading> = {}): Heading => ({
  text: name,
  name,
  unit: '',
  ...more,
});

/** Whether most of the last lines pass `test`. Those are past any preamble. */
export function isUsual({ lines }: Top, test: (line: string) => boolean): boolean {
  const last = lines.slice(-60).filter((line) => line.trim() !== '');
  return 2 * last.filter(test).length > last.length;
}
