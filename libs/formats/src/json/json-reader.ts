import { InputError } from '@sinew/core';
import { openArrays } from '../arrays/open-arrays.js';
import { valueOf } from '../arrays/records.js';
import { LIMITS, sizeText } from '../reading/limits.js';
import type { Reader } from '../reading/reader.js';
import { decodeText, headText } from '../reading/text.js';
import { openEpn } from './epn.js';

const OPENING = /^\s*(?:\{\s*"|\[\s*(?:\{\s*"|\[\s*[-\d["]|-?\d[\d.e+-]*\s*,))/i;
/** A list on each line is a log, which the reader of text streams. */
const LIST_ON_EACH_LINE = /^\s*\[[^[\]{}\r\n]*\][^\r\n]*[\r\n]\s*\S/;

/** One JSON value, or one on each line. */
export const jsonReader: Reader = {
  name: 'json',
  placesColumns: true,
  detects(head) {
    const text = headText(head) ?? '';
    // A line of settings in JSON may stand above a table of text.
    const isPreamble = /^\s*\{.*\}[ \t]*[\r\n]+\s*[^\s{]/.test(text);
    return OPENING.test(text) && !LIST_ON_EACH_LINE.test(text) && !isPreamble;
  },
  open(source, hints) {
    if (source.size > LIMITS.heldTextBytes)
      throw new InputError(source.name, `a JSON file may take ${sizeText(LIMITS.heldTextBytes)}. Save it as CSV.`);
    const root = valueOf(parse(decodeText(source.read(0, source.size), hints.encoding), source.name), source.name);
    const known = hints.variable === undefined ? openEpn(root, source.name) : undefined;
    return known ?? openArrays('json', root, source.name, hints);
  },
};

function parse(written: string, place: string): unknown {
  // Python writes gaps in words that JSON lacks.
  const text = written.replace(/(?<=[,:[\s])(?:NaN|-?Infinity)(?=\s*[,\]}])/g, 'null');
  try {
    return JSON.parse(text);
  } catch {
    // The parser's own message would quote the file, which may name the patient.
    const isOnLines = /^\s*[{[].*[}\]],?[ \t]*[\r\n]/.test(text);
    const refuse = (where: string): never => {
      throw new InputError(where, 'the JSON is cut off or damaged. Save it again.');
    };
    return (isOnLines ? text.split(/\r\n?|\n/) : refuse(place)).flatMap((line, at): unknown[] => {
      try {
        return line.trim() === '' ? [] : [JSON.parse(line.replace(/,[ \t]*$/, ''))];
      } catch {
        return refuse(`${place}, line ${at + 1}`);
      }
    });
  }
}
