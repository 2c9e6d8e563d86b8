import { InputError } from '@sinew/core';
import { splitCells } from '../delimited/cells.js';
import { openTable } from '../delimited/open-table.js';
import { type Probe, probeText } from '../delimited/probe.js';
import { statedRateOf } from '../delimited/stated-rate.js';
import { columnOf } from '../delimited/table.js';
import type { Reader } from '../reading/reader.js';
import { cleanText, headText } from '../reading/text.js';

const SENSORS: readonly (readonly [RegExp, { unit: string; kind?: string }])[] = [
  [/^EXG/i, { unit: 'µV' }],
  [/^Accel/i, { unit: 'g', kind: 'acc' }],
  [/^Analog/i, { unit: '', kind: 'analog' }],
  [/^Digital/i, { unit: '', kind: 'digital' }],
];

/** The OpenBCI GUI's text. Its time stamps are those of arrival at the computer, so the header's rate is used. */
export const openBciReader: Reader = {
  name: 'openbci',
  placesColumns: true,
  detects: (head) => /^\s*%\s*(?:OpenBCI Raw|OBCI)/i.test(headText(head) ?? ''),
  open(source, hints) {
    // Old versions write the computer's own decimal mark: `0, -187500,02, 0,50`.
    const hasDecimalCommas = /^\d+, -?\d+,\d+, /m.test(headText(source.read(0, 4096)) ?? '');
    const probe = probeText(
      source,
      hints,
      hasDecimalCommas ? { separator: ',', decimal: 'comma', isSpaced: true } : {},
    );
    const header = probe.above.findLast((line) => /^\s*Sample Index/i.test(line));
    const names =
      header === undefined ? oldNamesOf(probe, source.name) : splitCells(header, probe.dialect).map(cleanText);
    const headings = names.map((name) => ({ name, text: name }));
    const labelColumn = columnOf(hints.labelColumn, 'labelColumn', headings, source.name);
    const sampleRateHz = statedRateOf(probe.above);
    const channels = names.flatMap((name, column) => {
      const sensor = SENSORS.find(([pattern]) => pattern.test(name))?.[1];
      return sensor && column !== labelColumn ? [{ column, name, sampleRateHz, ...sensor }] : [];
    });
    // Only the eight-channel Cyton counts every sample, from 0 to 255.
    const counter = sampleRateHz === 250 ? { column: 0, modulus: 256 } : undefined;
    const table = { width: Math.max(names.length, probe.width), channels, labelColumn, counter, warnings: [] };
    return openTable('openbci', { source, probe, table, hints });
  },
};

/** Before version 5 no row names the columns: an index, the channels, three of the accelerometer, and time stamps. */
function oldNamesOf({ above, rows, width }: Probe, fileName: string): string[] {
  const stamp = rows[0].findIndex((cell, column) => column > 0 && /:|^\d{12,}$/.test(cell));
  const values = (stamp < 0 ? width : stamp) - 1;
  const stated = /Number of channels\s*=\s*(\d+)/i.exec(above.join('\n'))?.[1];
  const count = stated === undefined ? ([16, 8, 4].find((size) => size <= values) ?? values) : Number(stated);
  if (count > values)
    throw new InputError(fileName, `its header states ${count} channels, but its rows hold ${values}.`);
  return Array.from({ length: width }, (_, column) => {
    if (column === 0 || column > values) return '';
    if (column <= count) return `EXG Channel ${column - 1}`;
    return column <= count + 3 ? `Accel Channel ${column - count - 1}` : `Analog Channel ${column - count - 4}`;
  });
}
