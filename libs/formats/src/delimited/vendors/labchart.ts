import { InputError } from '@sinew/core';
import { isUnit, perSecondOf, unitOf } from '../../columns/units.js';
import { cleanText } from '../../reading/text.js';
import { clockOf, isNumber, numberOf, splitCells } from '../cells.js';
import { headingOf, HIDDEN, type Vendor } from '../layout.js';

const SETTING = /^"?(\w+)="?(?:([\t,;])(.*))?$/;
/** Blocks can be joined only where these stay the same. */
const FIXED = ['Interval', 'ChannelTitle', 'UnitName', 'Range'];

/** ADInstruments LabChart. Every block of samples is led by lines such as `ChannelTitle=`. */
export const labChart: Vendor = ({ lines, decode, place }) => {
  if (!lines.slice(0, 12).some((line) => /^"?(?:Interval|ChannelTitle)="?[\t,;]/.test(line))) return undefined;
  const settings = new Map<string, string[]>();
  let [blocks, isInHeader] = [0, false];
  /** Values are in the unit of their range, unless a conversion names another. */
  const unitOfRange = (range: string): string => unitOf(range.replace(/^[^\p{L}%°]*/u, ''));
  return {
    format: 'labchart',
    rewrite(line, at) {
      const setting = SETTING.exec(line);
      if (setting && !isInHeader) blocks++;
      if (line.trim() !== '') isInHeader = setting !== null;
      if (!setting) return line;
      const key = setting[1];
      const cells = splitCells(decode(setting.at(3) ?? ''), { separator: setting.at(2) ?? '\t' }).filter(Boolean);
      const values = key === 'Range' ? cells.map(unitOfRange) : cells.map(cleanText);
      if (!settings.has(key)) settings.set(key, values);
      else if (FIXED.includes(key) && settings.get(key)?.join() !== values.join()) {
        const problem = `LabChart block ${blocks} has another ${key} than the first.`;
        throw new InputError(`${place}, line ${at + 1}`, `${problem} Export each block by itself.`);
      }
      return HIDDEN;
    },
    headings({ rows: [row], numeric }) {
      const [, period = '', unit = ''] = /^(\S+) ?(\D*)$/.exec(settings.get('Interval')?.at(0) ?? '') ?? [];
      const rate = (perSecondOf(unit.trim() || 's') ?? NaN) / (numberOf(period, 'either') ?? NaN);
      const sampleRateHz = rate > 0 ? Number(rate.toPrecision(8)) : undefined;
      const titles = settings.get('ChannelTitle');
      if (!titles) return undefined;
      const filled = row.findLastIndex((cell) => cell !== '' && !cell.startsWith('#')) + 1;
      const lead = Math.max(filled, (numeric.at(-1) ?? 0) + 1) - titles.length;
      if (lead < 0)
        throw new InputError(place, `ChannelTitle names ${titles.length} channels, but the rows hold fewer.`);
      const channels = titles.map((title, c) => {
        const [converted = '*', ranged = ''] = ['UnitName', 'Range'].map((key) => settings.get(key)?.at(c));
        return headingOf(title, {
          unit: converted === '*' ? (isUnit(ranged) ? ranged : '') : unitOf(converted),
          sampleRateHz,
        });
      });
      const isTime = (cell: string): boolean => isNumber(cell) || clockOf(cell) !== undefined;
      return [...row.slice(0, lead).map((cell) => headingOf(isTime(cell) ? 'Time' : 'Date')), ...channels];
    },
    warnings: () => [blocks > 1 && `The file holds ${blocks} LabChart blocks, which are joined.`],
  };
};
