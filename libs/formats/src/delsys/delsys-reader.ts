import { InputError } from '@sinew/core';
import { numberOf, splitCells } from '../delimited/cells.js';
import { openTable } from '../delimited/open-table.js';
import { probeText } from '../delimited/probe.js';
import { type TableChannel, tableOf } from '../delimited/table.js';
import type { Reader } from '../reading/reader.js';
import { cleanText, headText } from '../reading/text.js';
import { paceOf, rateOf } from '../columns/time-stamps.js';
import { kindOf, splitUnit, unitOf } from '../columns/units.js';

const DESCRIPTION = /^"?Label: (.*?) Sampling frequency: (\S+) Number of points: (\d+) .*?Unit: (.*?) ?Domain Unit/;
const TIME_HEADING = /^X ?\[s\]/;

/**
 * Delsys CSV. EMGworks and the File Utility describe each channel on a line, and give each a time column of its own.
 * Trigno Discover writes an ordinary table with a row of rates. Slower channels fill only the top of their columns.
 */
export const delsysReader: Reader = {
  name: 'delsys',
  placesColumns: true,
  detects: (head) =>
    /^"?(?:Label: .* Sampling frequency: |X ?\[s\].*X ?\[s\]|Application:.*Trigno)/m.test(headText(head) ?? ''),
  open(source, hints) {
    const probe = probeText(source, hints);
    const header = probe.above.findLast((line) => TIME_HEADING.test(line.replace(/^"/, '')));
    if (header === undefined)
      return openTable('delsys', { source, probe, table: tableOf(probe, source.name, hints), hints });

    const described = probe.above
      .map((line) => DESCRIPTION.exec(line.slice(0, 1000)))
      .filter((match) => match !== null);
    const headings = splitCells(header, probe.dialect);
    const columns = [...headings.keys()].filter(
      (column) => headings[column] !== '' && !TIME_HEADING.test(headings[column]),
    );
    if (described.length > 0 && described.length !== columns.length) {
      throw new InputError(
        source.name,
        `its header describes ${described.length} channels, but ${columns.length} have a column.`,
      );
    }
    const rateFromTime = (column: number): number | undefined => {
      const time = headings.findLastIndex((heading, at) => at < column && TIME_HEADING.test(heading));
      const pace = paceOf(probe.rows.map((row) => numberOf(row.at(time) ?? '', probe.dialect.decimal) ?? NaN));
      return pace && rateOf(pace, 's').sampleRateHz;
    };
    const channels = columns.map((column, c): TableChannel => {
      const line = described.at(c);
      const { name, unit } = line ? { name: cleanText(line[1]), unit: unitOf(line[4]) } : splitUnit(headings[column]);
      const sampleRateHz = line ? numberOf(line[2], 'either') : rateFromTime(column);
      return { column, name, unit, kind: kindOf(name.slice(name.lastIndexOf(':') + 1)), sampleRateHz };
    });
    const table = { width: headings.length, channels, isRagged: true, warnings: [] };
    const file = openTable('delsys', { source, probe, table, hints });

    return {
      ...file,
      async decode(sink) {
        const counts = channels.map(() => 0);
        const found = await file.decode((chunk) => {
          // Some versions pad a finished channel with zeros.
          const kept = chunk.map((samples, c) =>
            samples.subarray(0, Number(described.at(c)?.[3] ?? Infinity) - counts[c]),
          );
          kept.forEach((samples, c) => (counts[c] += samples.length));
          return sink(kept);
        });
        const short = described.findIndex((line, c) => counts[c] < Number(line[3]));
        if (short < 0) return found;
        const warning = `The file is cut short: ${channels[short].name} has ${counts[short]} of the ${described[short][3]} samples that the header states.`;
        return { ...found, warnings: [...found.warnings, warning] };
      },
    };
  },
};
