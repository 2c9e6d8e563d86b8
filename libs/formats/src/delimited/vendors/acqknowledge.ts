import { InputError } from '@sinew/core';
import { perSecondOf, unitOf } from '../../columns/units.js';
import { cleanText } from '../../reading/text.js';
import { numberOf } from '../cells.js';
import { headingOf, HIDDEN, type Vendor } from '../layout.js';

const PERIOD = /^([\d.,e+-]+) (\w+)\/sample\b/i;
const COUNT = /^(\d+) channels?$/i;

/**
 * BIOPAC AcqKnowledge and Student Lab. The header has the time between samples, the number of channels, and a line each
 * for every channel's name and unit. Then come the columns' headings, such as `CH1`, and each one's number of samples.
 */
export const acqKnowledge: Vendor = ({ lines, decode, place }) => {
  if (!lines.slice(0, 12).some((line) => line.includes('/sample'))) return undefined;
  // A spreadsheet pads every line to the width of the table.
  const bare = lines.slice(0, 600).map((line) =>
    decode(line)
      .replace(/[\s,;]+$/, '')
      .replace(/^"(.*)"$/, '$1'),
  );
  const countAt = bare.slice(0, 12).findIndex((line) => COUNT.test(line));
  const period = bare
    .slice(0, Math.max(0, countAt))
    .map((line) => PERIOD.exec(line))
    .find(Boolean);
  if (!period) return undefined;
  const count = Number(COUNT.exec(bare[countAt])?.[1]);
  const rate = (perSecondOf(period[2]) ?? NaN) / (numberOf(period[1], 'either') ?? NaN);
  const sampleRateHz = rate > 0 ? Number(rate.toPrecision(8)) : undefined;
  const cellsAt = (at: number): string[] =>
    (bare.at(at) ?? '').split(/[\t,;]/).map((cell) => cell.replaceAll('"', '').trim());

  let end = countAt + 1 + 2 * count;
  while (bare.at(end) === '') end++;
  const names = /CH\d/i.test(bare.at(end) ?? '') ? cellsAt(end++) : [];
  const lengths = cellsAt(end)
    .slice(names.length - count)
    .map((cell) => /^([1-9]\d*)( samples)?$/.exec(cell));
  // With no time column, only its place and its equal cells tell the row of counts from a first sample.
  const areCounts =
    names.length > 0 &&
    lengths.every((match) => match !== null) &&
    (names.length > count ? cellsAt(end)[0] === '' : lengths.every((match) => match[2] || match[1] === lengths[0][1]));
  const stated = areCounts ? Math.max(...lengths.map((match) => Number(match[1]))) : undefined;
  if (areCounts) end++;
  return {
    format: 'acqknowledge',
    rewrite: (line, at) => (at < end ? HIDDEN : line),
    headings({ numeric }) {
      const lead = (numeric.at(-1) ?? 0) + 1 - count;
      if (lead < 0 || lead > 1)
        throw new InputError(place, `its header states ${count} channels, but its rows hold ${count + lead} columns.`);
      const channels = Array.from({ length: count }, (_, c) => {
        const [name = '', unit = ''] = bare.slice(countAt + 1 + 2 * c);
        return headingOf(cleanText(name), { unit: unitOf(unit), alias: names.at(c - count), sampleRateHz });
      });
      return lead === 0 ? channels : [headingOf('Time', { unit: unitOf(names.at(0) ?? '') }), ...channels];
    },
    warnings: (rows) => [
      stated !== undefined && stated !== rows && `The header states ${stated} samples, but there are ${rows}.`,
    ],
  };
};
