// What a serial monitor or plotter shows of a microcontroller's output, saved as it is.
import { InputError } from '@sinew/core';
import { isUnit, splitUnit, unitOf } from '../../columns/units.js';
import { isNumber } from '../cells.js';
import { headingsOf } from '../header.js';
import { headingOf, HIDDEN, isUsual, type Vendor } from '../layout.js';

const CLOCK = String.raw`(?:\d{4}-\d\d-\d\d[ T])?\d{1,2}:\d\d:\d\d(?:\.\d+)?`;
const NUMBER = String.raw`(?<![\w.])-?\d+(?:\.\d+)?(?:e[+-]?\d+)?(?![\d.]| ?[:=])`;
const WORD = String.raw`(?<=[:=] ?)[a-z]\w*(?= *(?:[,;\t]|$))`;
const VALUE = new RegExp(`${CLOCK}|${NUMBER}|${WORD}`, 'gi');
const STAMP = new RegExp(String.raw`^(?:(${CLOCK}) ?-> ?|\[(${CLOCK})\] ?)`);
/** As Python prints the bytes of a line. */
const BYTES = /b'([^']*?)(?:\\r)?(?:\\n)?'/;
const MAX_LINE_LENGTH = 2000;
const SLOT = '\0';

const unwrapped = (line: string): string =>
  line.replaceAll('"', '').replace(BYTES, (_, text: string) => text.replaceAll('\\t', '\t'));

/** A line without its values, which is the same in every line that the same statement printed. */
const frameOf = (line: string): string =>
  line.length > MAX_LINE_LENGTH
    ? ''
    : unwrapped(line)
        .replace(VALUE, SLOT)
        .replace(/[ \t]*([\0,;])[ \t]*/g, '$1')
        .trim();

const endsInNamedValue = (frame: string): boolean => /[a-z\x80-\xff][^\0,;]{0,40}[:=]\0[^\0:=]{0,12}$/i.test(frame);

/** Lines of `name:value`, as the Arduino plotter takes them. Each sample is one line, or several in a fixed order. */
export const namedValues: Vendor = (top) => {
  if (!isUsual(top, (line) => /[a-z\x80-\xff].{0,40}[:=]/i.test(line) && endsInNamedValue(frameOf(line))))
    return undefined;
  const frames = top.lines.slice(0, 2000).map(frameOf);
  const counts = [...Map.groupBy(frames.filter(endsInNamedValue), (frame) => frame)];
  const most = Math.max(...counts.map(([, { length }]) => length));
  // A table's settings may be written alike, but no two are the same.
  if (most < 3) return undefined;
  const cycle = counts.filter(([, { length }]) => length > 0.8 * most).map(([frame]) => frame);
  const headings = cycle.flatMap((frame) => {
    const texts = top.decode(frame).split(SLOT);
    const unitAt = (at: number): string => /^[^\s,;|]*/.exec(texts[at])?.[0] ?? '';
    const hasUnit = (at: number): boolean =>
      at > 0 && /^\p{L}/u.test(unitAt(at)) && isUnit(unitAt(at)) && !/^\S*\s*[:=]$/.test(texts[at]);
    return texts.slice(0, -1).map((text, at) => {
      const written = /([^,;|>\]]*?)\s*[:=]$/.exec(text.slice(hasUnit(at) ? unitAt(at).length : 0))?.[1] ?? '';
      const { name, unit } = splitUnit(written);
      return headingOf(name, { unit: hasUnit(at + 1) ? unitOf(unitAt(at + 1)) : unit });
    });
  });

  let [row, step, hasRows, skipped] = [[] as string[], 0, false, 0];
  let broken: number | undefined;
  return {
    format: 'serial-log',
    dialect: { separator: ',', decimal: 'point' },
    rewrite(line, at) {
      const frame = frameOf(line);
      if (frame !== cycle[step]) {
        if (frame === '') return HIDDEN;
        skipped++;
        // A line with no value is a message. One with values is a damaged sample, as a log's first and last often are.
        if (!unwrapped(line).replace(STAMP, '').match(VALUE)) return HIDDEN;
        if (hasRows) broken ??= at + 1;
        [row, step] = [[], 0];
        if (frame !== cycle[0]) return HIDDEN;
      }
      if (broken !== undefined && !top.hints.dropIncompleteRows) {
        const cure = 'Remove it, or give dropIncompleteRows: true in dataset.yaml.';
        throw new InputError(
          `${top.place}, line ${broken}`,
          `does not name the values that the other lines do. ${cure}`,
        );
      }
      row.push(...(unwrapped(line).match(VALUE) ?? []));
      if (++step < cycle.length) return HIDDEN;
      [step, hasRows] = [0, true];
      return row.splice(0).join();
    },
    headings: () => headings,
    warnings: () => [skipped > 0 && `Lines that are messages or incomplete, and are passed over: ${skipped}.`],
  };
};

/** Plain values behind the monitor's own time stamp, as in `14:02:10.123 -> 570,514`, or inside Python's `b'…'`. */
export const stampedLines: Vendor = (top) => {
  if (!isUsual(top, (line) => STAMP.test(unwrapped(line)) || /b'[-\d][^']*'/.test(line))) return undefined;
  const last = top.lines.slice(-20).map((line) => unwrapped(line).replace(STAMP, '').trim());
  const separator =
    [';', '\t', ',', ' '].find((mark) => 2 * last.filter((line) => line.includes(mark)).length > last.length) ?? ';';
  return {
    format: 'serial-log',
    dialect: { separator },
    // A garbled first sample must not be taken for a row of names.
    headings(probe) {
      const headings = headingsOf(probe, top.place);
      return headings?.some(({ name }) => isNumber(name)) ? headings.map(() => headingOf('')) : headings;
    },
    rewrite(line) {
      const bare = unwrapped(line);
      const stamp = STAMP.exec(bare);
      const rest = bare.slice(stamp?.[0].length ?? 0);
      if (!stamp) return rest;
      return rest.trim() === '' ? HIDDEN : `${(stamp.at(1) ?? stamp[2]).replace(' ', 'T')}${separator}${rest}`;
    },
  };
};
