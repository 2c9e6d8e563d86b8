import { InputError } from '@sinew/core';
import type { Signal } from '@sinew/signal';
import { CHUNK_VALUES } from '../reading/limits.js';
import type { ReadHints } from '../reading/reader.js';
import { cleanText } from '../reading/text.js';
import { clockOf, isComment, isFailedFormula, isGap, isNumber, numberOf, splitCells, withoutGuard } from './cells.js';
import { EMPTY, type FastState, LABEL, readPlainRows, SKIP, STAMP } from './fast-rows.js';
import { afterLineEnd, endOfLine, endOfRow } from './line-blocks.js';
import type { Probe } from './probe.js';
import type { Table } from './table.js';

export interface Rows {
  readonly samples: Signal;
  /** Of the time or counter column, where there is one. */
  readonly stamps: Float64Array;
  /** The rows at which the label changes, and to what. The first is at row 0. */
  readonly labels: readonly { readonly row: number; readonly label: string }[];
}

const MAX_FLOAT32 = 3.4028235e38;
const MAX_FOOTER_LINES = 100;
const SUMMARY = /^(?:mean|average|median|min|max|sum|total|sd|std|stdev|rms):?$/i;

/** Turns the blocks of one file into rows, and keeps count of its lines. */
export class RowScanner {
  private line: number;
  private label = '';
  private labelBytes = Int16Array.of(-1);
  private readonly leastCells: number;
  /** Lines of text are a footer if no row follows them, and else a fault. */
  private footer?: { readonly line: number; readonly fault: InputError };
  private blanks: number[] = [];
  private firstInnerBlank?: number;
  private dropped = 0;
  private hasRows = false;

  constructor(
    private readonly probe: Probe,
    private readonly table: Table,
    private readonly fileName: string,
    private readonly hints: ReadHints,
  ) {
    this.line = probe.above.length;
    this.leastCells = this.targetsFor(1).findLastIndex((target) => target !== SKIP && target !== EMPTY) + 1;
  }

  get warnings(): string[] {
    const inner = this.table.time ? undefined : this.firstInnerBlank;
    return [
      inner && `Empty rows among the samples are passed over, first at line ${inner}. Write NaN to mark a gap.`,
      this.footer && `The text from line ${this.footer.line} on holds no samples, and is passed over.`,
      this.dropped > 0 && `Incomplete rows that were dropped: ${this.dropped}.`,
    ].filter((warning) => typeof warning === 'string');
  }

  *scan(block: Buffer, from: number): Generator<Rows> {
    const { separator, decimal, isSpaced } = this.probe.dialect;
    const channels = this.table.channels.length;
    for (let at = from; at < block.length;) {
      const lineBytes = Math.max(2 * channels, endOfLine(block, at) - at);
      const capacity = Math.min(
        Math.ceil((1.25 * (block.length - at)) / lineBytes),
        Math.ceil(CHUNK_VALUES / channels),
      );
      const state: FastState = {
        separator: separator.charCodeAt(0),
        decimalMark: decimal === 'comma' && separator !== ',' ? 44 : decimal === 'comma' ? -1 : 46,
        targets: this.targetsFor(capacity),
        values: new Float32Array(channels * capacity),
        stamps: new Float64Array((this.table.time ?? this.table.counter) ? capacity : 0),
        capacity,
        label: this.labelBytes,
        at,
        row: 0,
      };
      const labels = [{ row: 0, label: this.label }];
      while (state.at < block.length && state.row < capacity) {
        const before = state.row;
        if (!isSpaced && this.line >= this.firstLine) readPlainRows(block, state);
        if (state.row > before) this.countRows(state.row - before);
        if (state.at >= block.length || state.row === capacity) break;
        const end = endOfRow(block, state.at);
        if (this.readLine(block.subarray(state.at, end), state)) {
          if (this.label !== labels[labels.length - 1].label) labels.push({ row: state.row, label: this.label });
          state.row++;
          this.countRows(1);
        } else this.line++;
        state.at = afterLineEnd(block, end);
      }
      at = state.at;
      const samples = this.table.channels.map((_, c) => state.values.subarray(c * capacity, c * capacity + state.row));
      if (state.row > 0) yield { samples, stamps: state.stamps.subarray(0, state.row), labels };
    }
  }

  private get firstLine(): number {
    return this.probe.above.length + (this.table.headerRows ?? 0);
  }

  private targetsFor(capacity: number): Int32Array {
    const { width, channels, labelColumn, time, counter, emptyColumns = [] } = this.table;
    const targets = new Int32Array(width).fill(SKIP);
    for (const column of emptyColumns) targets[column] = EMPTY;
    channels.forEach(({ column }, c) => (targets[column] = c * capacity));
    const stamp = time ?? counter;
    if (stamp) targets[stamp.column] = STAMP;
    if (labelColumn !== undefined) targets[labelColumn] = LABEL;
    return targets;
  }

  private countRows(count: number): void {
    if (this.footer) throw this.footer.fault;
    if (this.hasRows) this.firstInnerBlank ??= this.blanks.at(0);
    [this.blanks, this.hasRows] = [[], true];
    this.line += count;
  }

  /** Reads any line as text, and tells whether it was a row of samples. */
  private readLine(bytes: Buffer, state: FastState): boolean {
    const text = this.probe.decode(bytes);
    if (this.line < this.firstLine || isComment(text)) return false;
    const { dialect } = this.probe;
    const cells = splitCells(text, dialect);
    // LabChart adds a comment to the end of its row.
    if (cells.at(this.table.width)?.startsWith('#')) cells.length = this.table.width;
    // pandas quotes the empty cell of a lone column, to tell it from a blank line.
    if (cells.every((cell) => cell === '') && text !== '""') {
      if (this.blanks.length === 0 && (text !== '' || this.table.width === 1)) this.blanks.push(this.line + 1);
      return false;
    }
    const fault = this.faultOf(cells, state);
    if (!fault) {
      if (this.table.labelColumn !== undefined) this.setLabel(cells.at(this.table.labelColumn) ?? '', text, state);
      return true;
    }
    const isText = !cells.some(isNumber) && !cells.some(isFailedFormula) && /\p{L}{3}/u.test(text);
    if ((isText || SUMMARY.test(cells[0])) && this.line - (this.footer?.line ?? this.line) < MAX_FOOTER_LINES) {
      const problem = 'text stands among the rows of samples. Remove it, or give each recording a file of its own.';
      this.footer ??= {
        line: this.line + 1,
        fault: new InputError(`${this.fileName}, line ${this.line + 1}`, problem),
      };
    } else if (cells.length < this.leastCells && this.hints.dropIncompleteRows) this.dropped++;
    else throw this.footer?.fault ?? fault;
    return false;
  }

  /** Stores a row's cells, or says what is wrong with them. */
  private faultOf(cells: readonly string[], state: FastState): InputError | undefined {
    const { width, isRagged } = this.table;
    const place = `${this.fileName}, line ${this.line + 1}`;
    const count = cells.findLastIndex((cell) => cell !== '') + 1;
    if (count > width) {
      return new InputError(
        place,
        `${count} columns where the rows above have ${width}. Two rows may have run together.`,
      );
    }
    if (cells.length < this.leastCells && !isRagged) {
      const cure = 'The file looks cut off: export it again, or give dropIncompleteRows: true in dataset.yaml.';
      return new InputError(place, `${cells.length} columns where the rows above have ${width}. ${cure}`);
    }
    for (const [column, target] of state.targets.entries()) {
      if (target === SKIP || target === LABEL) continue;
      const cell = cells.at(column) ?? '';
      if (target === EMPTY) {
        if (!isNumber(cell)) continue;
        const problem = 'has a number, but no heading and no value in the first rows. Name it, or write NaN there.';
        return new InputError(`${place}, column ${column + 1}`, problem);
      }
      const value =
        numberOf(cell, this.probe.dialect.decimal) ??
        (isGap(cell) ? NaN : target === STAMP ? clockOf(cell) : undefined);
      if (value === undefined || Math.abs(value) > MAX_FLOAT32) {
        const problem =
          value === undefined ? 'is not a number. Leave the cell empty or write NaN to mark a gap.' : 'is too large.';
        return new InputError(`${place}, column ${column + 1}`, `"${cleanText(cell).slice(0, 40)}" ${problem}`);
      }
      if (target === STAMP) state.stamps[state.row] = value;
      else state.values[target + state.row] = value;
    }
    return undefined;
  }

  private setLabel(cell: string, line: string, state: FastState): void {
    // Programs that write every cell as a float write the label 2 as 2.0 or 2.000e+00.
    const number = /[.,]/.test(cell) ? numberOf(cell, 'either') : undefined;
    this.label = /^(?:nan|#?n\/a)$/i.test(cell)
      ? ''
      : Number.isInteger(number)
        ? String(number)
        : withoutGuard(cleanText(cell));
    const written = line.includes(`"${cell}"`) ? `"${cell}"` : cell;
    const isPlain = !/[\r\n]/.test(cell) && (written !== cell || !cell.includes(this.probe.dialect.separator));
    state.label = this.labelBytes = isPlain ? Int16Array.from(Buffer.from(written)) : Int16Array.of(-1);
  }
}
