import { InputError } from '@sinew/core';
import { LIMITS, sizeText } from '../reading/limits.js';
import type { ByteSource } from '../reading/source.js';
import { wideEncodingOf } from '../reading/text.js';

export const [LINE_FEED, CARRIAGE_RETURN] = [0x0a, 0x0d];
const UTF8_MARK = Buffer.from([0xef, 0xbb, 0xbf]);

/** The file in blocks of whole lines, each with its line end. UTF-16 comes out as UTF-8, and other bytes as they are. */
export function* lineBlocks(source: ByteSource): Generator<Buffer, undefined> {
  const head = source.read(0, 512);
  const wide = wideEncodingOf(head);
  const width = wide ? 2 : 1;
  const decoder = wide && new TextDecoder(wide);
  const codeAt = (bytes: Buffer, at: number): number =>
    wide ? (wide === 'utf-16le' ? bytes.readUInt16LE(at) : bytes.readUInt16BE(at)) : bytes[at];

  for (let offset = head.subarray(0, 3).equals(UTF8_MARK) ? 3 : 0; offset < source.size;) {
    const bytes = source.read(offset, LIMITS.lineBytes);
    const isLast = bytes.length < LIMITS.lineBytes || offset + bytes.length >= source.size;
    let end = bytes.length - (bytes.length % width);
    if (isLast) {
      // Loggers pad with zeros, and DOS ends a file with Ctrl-Z.
      while (end > 0 && [0, 0x1a].includes(codeAt(bytes, end - width))) end -= width;
    } else {
      // The last character may be a CR whose LF is in the next block.
      if (codeAt(bytes, end - width) === CARRIAGE_RETURN) end -= width;
      while (end > 0 && ![LINE_FEED, CARRIAGE_RETURN].includes(codeAt(bytes, end - width))) end -= width;
      if (end === 0) throw new InputError(source.name, `a line is over the limit of ${sizeText(LIMITS.lineBytes)}.`);
    }
    const block = decoder ? Buffer.from(decoder.decode(bytes.subarray(0, end))) : bytes.subarray(0, end);
    yield isLast && block.at(-1) !== LINE_FEED ? Buffer.concat([block, Buffer.of(LINE_FEED)]) : block;
    offset = isLast ? source.size : offset + end;
  }
}

/** The blocks with each line, as Latin-1 and counted from 0, replaced by what `rewrite` makes of it. */
export function* rewritten(
  blocks: Iterable<Buffer>,
  rewrite: (line: string, at: number) => string,
): Generator<Buffer, undefined> {
  let at = 0;
  for (const block of blocks) {
    const lines = block
      .toString('latin1')
      .split(/\r\n?|\n/)
      .slice(0, -1);
    yield Buffer.from(`${lines.map((line) => rewrite(line, at++)).join('\n')}\n`, 'latin1');
  }
}

/** Where the line that holds `at` ends, before its line end. */
export function endOfLine(bytes: Uint8Array, at: number): number {
  while (bytes[at] !== LINE_FEED && bytes[at] !== CARRIAGE_RETURN) at++;
  return at;
}

const [QUOTE, MAX_QUOTED_BYTES] = [0x22, 500];
const CELL_EDGES = [...Buffer.from(',;\t\r\n')];

/** Where the row that starts at `start` ends. A spreadsheet keeps a line break inside a cell, in quotes. */
export function endOfRow(bytes: Buffer, start: number): number {
  let at = start;
  for (; bytes[at] !== LINE_FEED && bytes[at] !== CARRIAGE_RETURN; at++) {
    const opensCell = bytes[at] === QUOTE && (at === start || CELL_EDGES.includes(bytes[at - 1]));
    if (!opensCell || bytes[at + 1] < 0x20) continue;
    const close = at + 1 + bytes.subarray(at + 1, at + MAX_QUOTED_BYTES).indexOf(QUOTE);
    if (close > at && CELL_EDGES.includes(bytes[close + 1])) at = close;
  }
  return at;
}

/** Where the next line starts, given where this one ends. */
export function afterLineEnd(bytes: Uint8Array, end: number): number {
  return bytes[end] === CARRIAGE_RETURN && end + 1 < bytes.length && bytes[end + 1] === LINE_FEED ? end + 2 : end + 1;
}
