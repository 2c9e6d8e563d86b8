import { distinct, listOf } from '@sinew/core';
import { splitUnit } from '../columns/units.js';
import { type Reader, withWarnings } from '../reading/reader.js';
import { decodeText, headText } from '../reading/text.js';
import { openChannelsInRows } from './channels-in-rows.js';
import { headingsOf } from './header.js';
import type { Heading } from './heading.js';
import type { Layout, Vendor } from './layout.js';
import { lineBlocks, rewritten } from './line-blocks.js';
import { openTable } from './open-table.js';
import { probeText } from './probe.js';
import { statedRateOf } from './stated-rate.js';
import { tableOf } from './table.js';
import { acqKnowledge } from './vendors/acqknowledge.js';
import { labChart } from './vendors/labchart.js';
import { listCells } from './vendors/list-cells.js';
import { openBciCard } from './vendors/openbci-card.js';
import { namedValues, stampedLines } from './vendors/serial-log.js';
import { shimmer } from './vendors/shimmer.js';
import { simpleText } from './vendors/simple-text.js';
import { vicon } from './vendors/vicon.js';

/** In the order of asking: those with a header of their own come before those that are known by their rows. */
const VENDORS: readonly Vendor[] = [
  labChart,
  acqKnowledge,
  vicon,
  shimmer,
  simpleText,
  openBciCard,
  namedValues,
  stampedLines,
  listCells,
];
const PLAIN: Layout = { format: 'delimited' };
const TOP_BYTES = 1 << 14;
const STATED_LENGTH = /^\W*(?:n(?:o|um(?:ber)?)\.?[ _]of[ _](?:samples|points)|n_?samples)\W+(\d+)\W*$/i;

/** A row for each sample and a column for each channel, with or without a header. */
export const delimitedReader: Reader = {
  name: 'delimited',
  placesColumns: true,
  detects: (head) => headText(head) !== undefined,
  open(source, given) {
    const inRows = openChannelsInRows(source, given);
    if (inRows) return inRows;
    const blocks = lineBlocks(source);
    const first = blocks.next().value ?? Buffer.of(0x0a);
    const top = {
      lines: first
        .toString('latin1', 0, TOP_BYTES)
        .split(/\r\n?|\n/)
        .slice(0, -1),
      decode: (bytes: string) => decodeText(Buffer.from(bytes, 'latin1'), given.encoding),
      place: source.name,
      hints: given,
    };
    const layout =
      VENDORS.values()
        .map((vendor) => vendor(top))
        .find(Boolean) ?? PLAIN;
    const hints = { ...given, timeColumn: given.timeColumn ?? layout.timeColumn };
    const all = [[first], blocks].values().flatMap((part) => part);
    const plain = probeText(source, hints, layout.dialect, layout.rewrite ? rewritten(all, layout.rewrite) : all);
    const probe = { ...plain, headings: layout.headings?.(plain) ?? headingsOf(plain, source.name) };
    const table = tableOf(probe, source.name, hints);
    const channels = table.channels
      .filter(({ column }) => !probe.headings?.at(column)?.isLeftOut)
      .map((channel, c) => {
        const { kind = channel.kind, alias = `ch${c + 1}` } = probe.headings?.at(channel.column) ?? {};
        return layout === PLAIN ? channel : { ...channel, kind, alias };
      });
    const file = openTable(layout.format, { source, probe, table: { ...table, channels }, hints });
    return withWarnings(file, (rows) => [
      ...(layout.warnings?.(rows) ?? []),
      ...disagreements(probe.above, probe.headings ?? [], rows),
    ]);
  },
};

/** Where the lines above the samples contradict each other, or the rows below. */
function disagreements(above: readonly string[], headings: readonly Heading[], rows: number): (string | false)[] {
  const rates = distinct(above.flatMap((line) => statedRateOf([line])?.toString() ?? []));
  const length = above.map((line) => STATED_LENGTH.exec(line.slice(0, 200))?.[1]).find(Boolean);
  const twoUnits = headings.filter(({ text, unit }) => ![unit, ''].includes(splitUnit(text).unit));
  return [
    rates.length > 1 && `The header states several rates: ${listOf(rates)} Hz. The first is used.`,
    length !== undefined && Number(length) !== rows && `The header states ${length} samples, but there are ${rows}.`,
    twoUnits.length > 0 &&
      `The row of units is used, but these headings give another: ${listOf(twoUnits.map(({ text }) => text))}.`,
  ];
}
