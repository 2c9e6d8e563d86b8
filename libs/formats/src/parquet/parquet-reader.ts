import { brotliDecompressSync, gunzipSync, zstdDecompressSync } from 'node:zlib';
import { InputError, SinewError } from '@sinew/core';
import type { ColumnData, Compressors } from 'hyparquet';
import { openArrays } from '../arrays/open-arrays.js';
import { valueOf } from '../arrays/records.js';
import type { Value } from '../arrays/value.js';
import { LIMITS, sizeText } from '../reading/limits.js';
import type { Reader } from '../reading/reader.js';
import type { ByteSource } from '../reading/source.js';
import { unpackSnappy } from './snappy.js';

const COMPRESSORS: Compressors = {
  SNAPPY: unpackSnappy,
  GZIP: (bytes, maxOutputLength) => new Uint8Array(gunzipSync(bytes, { maxOutputLength })),
  BROTLI: (bytes, maxOutputLength) => new Uint8Array(brotliDecompressSync(bytes, { maxOutputLength })),
  ZSTD: (bytes, maxOutputLength) => new Uint8Array(zstdDecompressSync(bytes, { maxOutputLength })),
};
const CODECS = ['UNCOMPRESSED', ...Object.keys(COMPRESSORS)];

/** A table with a row for each sample. A column of lists gives a channel for each place in them. */
export const parquetReader: Reader = {
  name: 'parquet',
  placesColumns: true,
  detects: (head) => head.toString('latin1', 0, 4) === 'PAR1',
  async open(source, hints) {
    const table = await readTable(source).catch((cause: unknown) => {
      if (cause instanceof SinewError) throw cause;
      throw new InputError(source.name, 'the Parquet file is cut off or damaged. Copy it again.', { cause });
    });
    return openArrays('parquet', table, source.name, hints);
  },
};

async function readTable(source: ByteSource): Promise<Value> {
  const { parquetMetadataAsync, parquetRead, parquetSchema } = await import('hyparquet');
  const file = {
    byteLength: source.size,
    slice: (start: number, end = source.size) => new Uint8Array(source.read(Math.max(0, start), end - start)).buffer,
  };
  const metadata = await parquetMetadataAsync(file);
  const chunks = metadata.row_groups.flatMap(({ columns }) => columns.flatMap(({ meta_data: chunk }) => chunk ?? []));
  const unknown = chunks.find(({ codec }) => !CODECS.includes(codec));
  if (unknown) throw new InputError(source.name, `is packed by ${unknown.codec}. Save it with Snappy, gzip or zstd.`);
  const sumOf = (key: 'num_values' | 'total_uncompressed_size'): number =>
    chunks.reduce((sum, chunk) => sum + Math.abs(Number(chunk[key])), 0);
  if (!(sumOf('num_values') <= LIMITS.tableCells && sumOf('total_uncompressed_size') <= LIMITS.matBytes)) {
    const limit = `${LIMITS.tableCells} values, and unpack to ${sizeText(LIMITS.matBytes)}`;
    throw new InputError(source.name, `a Parquet file may hold ${limit}. Split it, or save it as CSV.`);
  }

  const { checkPages } = await import('./parquet-pages.js');
  for (const chunk of chunks) checkPages(source, metadata, chunk, COMPRESSORS);

  // The library's own dates would round stamps to milliseconds.
  const secondsOf = (perSecond: number) => (stamp: bigint) => Number(stamp) / perSecond;
  const parsers = {
    timestampFromMilliseconds: secondsOf(1e3),
    timestampFromMicroseconds: secondsOf(1e6),
    timestampFromNanoseconds: secondsOf(1e9),
  };
  const fields = new Map<string, Value>();
  for (const { element } of parquetSchema(metadata).children) {
    const pieces: ColumnData[] = [];
    const onChunk = (piece: ColumnData): void => void pieces.push(piece);
    await parquetRead({ file, metadata, columns: [element.name], compressors: COMPRESSORS, parsers, onChunk });
    const cells: unknown[] = [];
    for (const { columnData } of pieces.sort((a, b) => a.rowStart - b.rowStart))
      for (const cell of columnData) cells.push(cell);
    if (cells.length !== Number(metadata.num_rows)) throw new RangeError('A column has not the stated number of rows.');
    fields.set(element.name, valueOf(cells, source.name));
  }
  return { type: 'struct', isTable: true, fields };
}
