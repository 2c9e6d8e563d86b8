import { buffer } from 'node:stream/consumers';
import { InputError, listOf, messageOf, suggest } from '@sinew/core';
import { zipBuffers, zipEntries } from '../dataset/zip.js';
import { isNumber } from '../delimited/cells.js';
import { openChannelsInRows } from '../delimited/channels-in-rows.js';
import { openTable } from '../delimited/open-table.js';
import { probeText } from '../delimited/probe.js';
import { isSameName, tableOf } from '../delimited/table.js';
import { LIMITS, sizeText } from '../reading/limits.js';
import type { Reader } from '../reading/reader.js';
import { type ByteSource, memorySource } from '../reading/source.js';

interface Sheet {
  readonly sheet: string;
  readonly data: readonly (readonly unknown[])[];
}

/** A sheet is read as the text that it would be saved as, so that both forms follow the same rules. A row is a line. */
export const xlsxReader: Reader = {
  name: 'xlsx',
  placesColumns: true,
  detects: (head) => head.toString('latin1', 0, 4) === 'PK\x03\x04',
  async open(workbook, hints) {
    const { sheet, data } = chooseSheet(await sheetsOf(workbook), workbook.name, hints.sheet);
    const text = data.map((row) => row.map(textOf).join('\t')).join('\n');
    const source = memorySource(Buffer.from(text), `${workbook.name}, sheet ${sheet}`);
    const inRows = openChannelsInRows(source, hints);
    if (inRows) return { ...inRows, format: 'xlsx' };
    const probe = probeText(source, hints, { separator: '\t' });
    return openTable('xlsx', { source, probe, table: tableOf(probe, source.name, hints), hints });
  },
};

function textOf(cell: unknown): string {
  if (typeof cell === 'number' || typeof cell === 'boolean') return String(Number(cell));
  if (cell instanceof Date) return Number.isNaN(cell.getTime()) ? '' : cell.toISOString();
  if (typeof cell !== 'string') return '';
  const text = cell.replace(/\p{Cc}+/gu, ' ');
  return text.includes('"') ? `"${text.replaceAll('"', '""')}"` : text;
}

async function sheetsOf(source: ByteSource): Promise<Sheet[]> {
  const tooLarge = (): InputError =>
    new InputError(
      source.name,
      `a workbook may unpack to ${sizeText(LIMITS.workbookBytes)} and span ${LIMITS.workbookCells} cells. Save it as CSV.`,
    );
  if (source.size > LIMITS.workbookBytes) throw tooLarge();
  const bytes = source.read(0, source.size);
  // The library checks neither checksums nor sizes, and makes room for every cell up to the furthest one. So it is
  // handed a new zip, of parts that have been checked.
  const parts = new Map<string, Buffer>();
  let [unpacked, cells] = [0, 0];
  for await (const entry of zipEntries(bytes, source.name)) {
    if ((unpacked += entry.size) > LIMITS.workbookBytes) throw tooLarge();
    if (!/^xl\/.*\.(?:xml|rels)$/.test(entry.path)) continue;
    const part = await buffer(entry.content());
    parts.set(entry.path, part);
    cells += extentOf(part.toString('latin1'));
    if (cells > LIMITS.workbookCells) throw tooLarge();
  }
  if (!parts.has('xl/workbook.xml')) {
    const cure = 'Give a data set to sinew upload. Save an .ods or .xlsb as .xlsx.';
    throw new InputError(source.name, `a zip, but no .xlsx workbook. ${cure}`);
  }
  const { default: readWorkbook } = await import('read-excel-file/node');
  const sheets: Partial<Sheet>[] = await readWorkbook(await zipBuffers(parts)).catch((cause: unknown) => {
    throw new InputError(source.name, `the workbook is damaged: ${messageOf(cause).slice(0, 200)}`, { cause });
  });
  // A sheet that is a chart has no rows.
  return sheets.map(({ sheet = '', data = [] }) => ({ sheet, data }));
}

function extentOf(xml: string): number {
  let [rows, columns] = [0, 1];
  for (const [, letters, digits] of xml.matchAll(/\sr\s*=\s*["']([A-Z]*)(\d+)/g)) {
    let column = 0;
    for (let at = 0; at < letters.length; at++) column = 26 * column + letters.charCodeAt(at) - 64;
    [rows, columns] = [Math.max(rows, Number(digits)), Math.max(columns, column)];
  }
  return rows * columns;
}

/** The one that is named, or else the only one with many rows of numbers. */
function chooseSheet(sheets: readonly Sheet[], fileName: string, wanted?: string | number): Sheet {
  const names = sheets.map(({ sheet }) => sheet);
  if (wanted !== undefined) {
    const named = sheets.find(({ sheet }, at) => isSameName(sheet, String(wanted)) || at + 1 === wanted);
    if (named) return named;
    throw new InputError(fileName, `no sheet is named "${wanted}". ${suggest(String(wanted), names)}`);
  }
  const sizes = sheets.map(
    ({ data }) => data.filter((row) => row.some((cell) => isNumber(textOf(cell).trim()))).length,
  );
  const full = sheets.filter((_, at) => sizes[at] > Math.max(...sizes) / 10);
  if (full.length === 1) return full[0];
  if (full.length === 0) throw new InputError(fileName, 'no sheet holds samples.');
  const which = listOf(full.map(({ sheet }) => sheet));
  throw new InputError(
    fileName,
    `several sheets hold samples: ${which}. Name one with sheet in dataset.yaml, or --sheet.`,
  );
}
