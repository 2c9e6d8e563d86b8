import { InputError } from '@sinew/core';
import { clockOf, splitCells } from '../delimited/cells.js';
import { openTable } from '../delimited/open-table.js';
import { type Probe, probeText } from '../delimited/probe.js';
import { statedRateOf } from '../delimited/stated-rate.js';
import { columnOf } from '../delimited/table.js';
import { channelsOfUnevenRows } from '../delimited/vendors/openbci-card.js';
import { type Reader, withWarnings } from '../reading/reader.js';
import type { ByteSource } from '../reading/source.js';
import { cleanText, headText } from '../reading/text.js';

const SENSORS: readonly (readonly [RegExp, { unit: string; kind?: string }])[] = [
  [/^EXG/i, { unit: 'µV' }],
  [/^Accel/i, { unit: 'g', kind: 'acc' }],
  [/^Analog/i, { unit: '', kind: 'analog' }],
  [/^Digital/i, { unit: '', kind: 'digital' }],
];

/** Samples reach the computer in bursts, so its stamps tell the rate only roughly, and only over some time. */
const MIN_SPAN_SECONDS = 5;
const MAX_RATE_MISMATCH = 0.1;

/** The OpenBCI GUI's text. Its time stamps are those of arrival at the computer, so the header's rate is used. */
export const openBciReader: Reader = {
  name: 'openbci',
  placesColumns: true,
  detects(head) {
    const text = headText(head) ?? '';
    // The GUI puts the same header above the uneven rows of an SD card.
    return /^\s*%\s*(?:OpenBCI Raw|OBCI)/i.test(text) && !channelsOfUnevenRows(text.split(/[\r\n]+/).slice(6, -1));
  },
  open(source, hints) {
    // Old versions write the computer's own decimal mark: `0, -187500,02, 0,50`.
    const hasDecimalCommas = /^\d+, -?\d+,\d+, /m.test(headText(source.read(0, 4096)) ?? '');
    const probe = probeText(
      source,
      hints,
      hasDecimalCommas ? { separator: ',', decimal: 'comma', isSpaced: true } : {},
    );
    const header = probe.above.findLast((line) => /^\s*Sample Index/i.test(line));
    // Some releases of version 5 write a row of zeros where the names should be.
    const headerRows = Number(
      header === undefined && probe.rows.length > 1 && probe.rows[0].every((cell) => /^0\.0+$/.test(cell)),
    );
    const names =
      header === undefined
        ? oldNamesOf(probe, headerRows > 0, source.name)
        : splitCells(header, probe.dialect).map(cleanText);
    const headings = names.map((name) => ({ name, text: name }));
    const labelColumn = columnOf(hints.labelColumn, 'labelColumn', headings, source.name);
    const sampleRateHz = statedRateOf(probe.above);
    const channels = names.flatMap((name, column) => {
      const sensor = SENSORS.find(([pattern]) => pattern.test(name))?.[1];
      return sensor && column !== labelColumn ? [{ column, name, sampleRateHz, ...sensor }] : [];
    });
    // Only the eight-channel Cyton counts every sample, from 0 to 255.
    const counter = sampleRateHz === 250 ? { column: 0, modulus: 256 } : undefined;
    const table = {
      width: Math.max(names.length, probe.width),
      channels,
      labelColumn,
      counter,
      headerRows,
      warnings: [],
    };
    const file = openTable('openbci', { source, probe, table, hints });
    const seconds = spanOf(source, probe.rows.at(headerRows) ?? []);
    return withWarnings(file, (rows) => {
      const measuredHz = Math.round((rows - 1) / seconds);
      const differs =
        seconds >= MIN_SPAN_SECONDS && Math.abs(measuredHz / (sampleRateHz ?? NaN) - 1) > MAX_RATE_MISMATCH;
      return [
        differs &&
          `The header states ${String(sampleRateHz)} Hz, which is used, but its time stamps give ${measuredHz} Hz.`,
      ];
    });
  },
};

/** The seconds from the first row's clock time to the last row's, or NaN. */
function spanOf(source: ByteSource, first: readonly string[]): number {
  const last = source
    .read(Math.max(0, source.size - 1024), 1024)
    .toString('latin1')
    .trimEnd()
    .split(/\s*,\s*/);
  const [start = NaN, end = NaN] = [first, last].map((cells) => cells.slice(-2).map(clockOf).find(Boolean));
  return end - start;
}

/** Before version 5 no row names the columns: an index, the channels, three of the accelerometer, and time stamps. */
function oldNamesOf({ above, rows, width }: Probe, isVersion5: boolean, fileName: string): string[] {
  const stamp = rows[Number(isVersion5)].findIndex((cell, column) => column > 0 && /:|^\d{12,}$/.test(cell));
  const values = (stamp < 0 ? width : stamp) - 1;
  const stated = /Number of channels\s*=\s*(\d+)/i.exec(above.join('\n'))?.[1];
  const count = stated === undefined ? ([16, 8, 4].find((size) => size <= values) ?? values) : Number(stated);
  if (count > values)
    throw new InputError(fileName, `its header states ${count} channels, but its rows hold ${values}.`);
  return Array.from({ length: width }, (_, column) => {
    if (column === 0 || column > values || (isVersion5 && column > count + 3)) return '';
    if (column <= count) return `EXG Channel ${column - 1}`;
    return column <= count + 3 ? `Accel Channel ${column - count - 1}` : `Analog Channel ${column - count - 4}`;
  });
}
