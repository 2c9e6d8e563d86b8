import { numberOf } from './cells.js';

const NAME = String.raw`(?:sampl(?:e|ing)[ _]?(?:rate|freq(?:uency)?)|(?<![a-z])fs(?![a-z]))`;
const UNIT = String.raw`(k?hz|ks\/s|[mµu]?s(?:ec)?(?![a-z/]))?`;
const NUMBER = String.raw`(\d{1,2} \d{3}(?!\d)|\d(?:[\d.,]*\d)?(?:e[+-]?\d+)?)`;
const STATED = new RegExp(String.raw`${NAME}([\s"':=,;([_]*)${UNIT}([\s"':=,;)\]]*)${NUMBER}\s*${UNIT}`, 'i');

/** The rate that a preamble states, as in `Sampling rate: 2 kHz`. */
export function statedRateOf(lines: readonly string[]): number | undefined {
  const match = lines.map((line) => STATED.exec(line.slice(0, 500))).find((found) => found !== null);
  if (!match) return undefined;
  const unit = (match.at(2) ?? match.at(5) ?? 'hz').toLowerCase();
  // A "rate" in seconds is a period, and loosely meant.
  if (!unit.startsWith('k') && unit !== 'hz') return undefined;
  const isCell = /,$/.test(match[1] + match[3]);
  const written = isCell ? match[4].split(',')[0] : match[4];
  // Nobody samples a muscle at 1.000 Hz.
  const digits = unit === 'hz' ? written.replace(/^(?:([1-9]\d?),|([1-9])\.)(\d{3})$/, '$1$2$3') : written;
  return (numberOf(digits, 'either') ?? 0) * (unit === 'hz' ? 1 : 1000) || undefined;
}
