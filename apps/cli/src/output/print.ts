import Table from 'cli-table3';

/** Users' text must not steer the terminal. */
export function printable(text: string): string {
  return text.replace(/[^\P{Cc}\n]/gu, '\ufffd');
}

/** A result, on standard output. */
export function print(text: string): void {
  process.stdout.write(`${printable(text)}\n`);
}

/** Progress, a warning or an error, on standard error. */
export function tell(text: string): void {
  process.stderr.write(`${printable(text)}\n`);
}

export function printJson(value: unknown): void {
  process.stdout.write(`${JSON.stringify(value)}\n`);
}

const NO_LINES = Object.fromEntries(
  ['top', 'bottom', 'left', 'right', 'mid']
    .flatMap((edge) => [edge, `${edge}-mid`, `${edge}-left`, `${edge}-right`])
    .map((part) => [part, '']),
);

/** Columns whose cells are all numbers are set to the right. */
export function printTable(head: readonly string[], rows: readonly (readonly (string | number)[])[]): void {
  const isNumeric = (column: number): boolean =>
    column > 0 && rows.every((row) => /^[-+\d.,e%]*$/.test(String(row[column])));
  const table = new Table({
    head: [...head],
    chars: { ...NO_LINES, middle: '  ' },
    colAligns: head.map((_, column) => (isNumeric(column) ? 'right' : 'left')),
    style: { head: [], border: [], 'padding-left': 0, 'padding-right': 0 },
  });
  for (const row of rows) table.push(row.map((cell) => printable(String(cell))));
  print(table.toString().replace(/ +$/gm, ''));
}

export function percent(fraction: number | undefined): string {
  return fraction === undefined ? '' : `${(100 * fraction).toFixed(2)}%`;
}

/** A name, with the mark that simulated data always carries. */
export function marked(
  name: string,
  { synthetic, subjectErasedAt }: { synthetic: boolean; subjectErasedAt?: string },
): string {
  const marks = [synthetic && 'synthetic', subjectErasedAt && 'subject erased'].filter(Boolean);
  return marks.length > 0 ? `${name} (${marks.join(', ')})` : name;
}

export function tellWarnings(warnings: readonly string[] = []): void {
  for (const warning of warnings) tell(`Warning: ${warning}`);
}
