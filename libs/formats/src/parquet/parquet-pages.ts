// The library trusts every count in a page, so one damaged byte can make it fill gigabytes. These checks go first.
import type { ColumnMetaData, Compressors, FileMetaData } from 'hyparquet';
import { parquetHeader } from 'hyparquet/src/column.js';
import { decompressPage } from 'hyparquet/src/datapage.js';
import { getMaxDefinitionLevel, getMaxRepetitionLevel, getSchemaPath } from 'hyparquet/src/schema.js';
import { readVarInt } from 'hyparquet/src/thrift.js';
import type { ByteSource } from '../reading/source.js';

/** A writer may fill its last group of packed values up to a whole block. */
const MAX_PADDING_VALUES = 1024;

const readerOf = (bytes: Uint8Array): { view: DataView; offset: number } => ({
  view: new DataView(bytes.buffer, bytes.byteOffset, bytes.length),
  offset: 0,
});

function checkRange(value: number, most: number): void {
  if (!(value >= 0 && value <= most)) throw new RangeError(`A count of ${value} stands where ${most} is the most.`);
}

/** Walks runs that are repeated or bit-packed, and gives where they end. Without `length`, four bytes of it lead them. */
function checkRuns(bytes: Uint8Array, start: number, width: number, values: number, length?: number): number {
  const reader = readerOf(bytes);
  reader.offset = length === undefined ? start + 4 : start;
  const end = reader.offset + (length ?? reader.view.getUint32(start, true));
  // The library reads on past the stated end while it lacks values, so this does too.
  for (let left = values; left > 0 && reader.offset < bytes.length;) {
    const header = readVarInt(reader) >>> 0;
    const count = (header >>> 1) * (header & 1 ? 8 : 1);
    checkRange(count, left + MAX_PADDING_VALUES);
    reader.offset += header & 1 ? Math.max(1, (count * width) / 8) : Math.ceil(width / 8);
    left -= count;
  }
  return end;
}

/** Throws where a page of the column states more values or bytes than the column has. */
export function checkPages(
  source: ByteSource,
  { schema }: FileMetaData,
  chunk: ColumnMetaData,
  compressors: Compressors,
): void {
  const bytes = source.read(
    Number(chunk.dictionary_page_offset) || Number(chunk.data_page_offset),
    Number(chunk.total_compressed_size),
  );
  const path = getSchemaPath(schema, chunk.path_in_schema);
  const levelWidths = [getMaxRepetitionLevel(path), getMaxDefinitionLevel(path)].map((level) => 32 - Math.clz32(level));
  const reader = readerOf(bytes);
  for (let left = Number(chunk.num_values); reader.offset < bytes.length - 1;) {
    const header = parquetHeader(reader);
    const { compressed_page_size: packed, uncompressed_page_size: size, data_page_header_v2: second } = header;
    checkRange(packed, bytes.length - reader.offset);
    checkRange(size, Math.max(packed, Number(chunk.total_uncompressed_size)));
    checkRange(header.dictionary_page_header?.num_values ?? 0, 8 * size);
    const stored = bytes.subarray(reader.offset, (reader.offset += packed));
    const page = header.data_page_header ?? second;
    if (!page) continue;
    checkRange(page.num_values, left);
    checkRange(second?.num_nulls ?? 0, page.num_values);
    left -= page.num_values;

    // The second version keeps its levels outside what is compressed, and their lengths in its header.
    const lengths = second ? [second.repetition_levels_byte_length, second.definition_levels_byte_length] : [];
    for (const length of lengths) checkRange(length, packed);
    const levels = second ? stored : decompressPage(stored, size, chunk.codec, compressors);
    const start = levelWidths.reduce(
      (at, width, kind) =>
        width > 0 ? checkRuns(levels, at, width, page.num_values, lengths.at(kind)) : at + (lengths.at(kind) ?? 0),
      0,
    );
    if (!/DICTIONARY|^RLE$/.test(page.encoding)) continue;
    const isPacked = second && second.is_compressed !== false && size > start;
    const rest = levels.subarray(start);
    const data = isPacked ? decompressPage(rest, size - start, chunk.codec, compressors) : rest;
    if (chunk.type === 'BOOLEAN') checkRuns(data, 0, 1, page.num_values);
    else if (data.length > 0) checkRuns(data, 1, data[0], page.num_values, data.length - 1);
  }
}
