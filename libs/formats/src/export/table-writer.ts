import { csvLine, InputError } from '@sinew/core';

/** A column of text, or of numbers in which NaN is an empty cell. */
export interface TableColumn {
  readonly name: string;
  readonly values:
    Float32Array | Float64Array | Int32Array | readonly number[] | readonly string[] | readonly boolean[];
}

export type TableFormat = 'csv' | 'parquet';

type Batches = AsyncIterable<readonly TableColumn[]> | Iterable<readonly TableColumn[]>;

const CSV_BATCH_CELLS = 1 << 16;

/** The format that a file's name asks for. */
export function tableFormatOf(fileName: string): TableFormat {
  const extension = /\.(csv|parquet)$/i.exec(fileName)?.[1].toLowerCase();
  if (extension === 'csv' || extension === 'parquet') return extension;
  throw new InputError(fileName, 'name it .csv or .parquet, to choose the format.');
}

/** The bytes of a table, a piece at a time. Its columns are of one length. */
export function writeTable(columns: readonly TableColumn[], format: TableFormat): AsyncGenerator<Uint8Array> {
  return writeBatches([columns], format);
}

/** As `writeTable`, for a table too long to hold. Each batch has the same columns, and the next of its rows. */
export async function* writeBatches(batches: Batches, format: TableFormat): AsyncGenerator<Uint8Array> {
  if (format === 'parquet') {
    yield* parquetPieces(batches);
    return;
  }
  let isFirst = true;
  for await (const columns of batches) {
    if (isFirst) yield Buffer.from(csvLine(columns.map(({ name }) => name)));
    isFirst = false;
    yield* csvRows(columns);
  }
}

async function* parquetPieces(batches: Batches): AsyncGenerator<Uint8Array> {
  const { ByteWriter, ParquetWriter, schemaFromColumnData } = await import('hyparquet-writer');
  const writer = new ByteWriter();
  const takeBytes = (): Uint8Array => {
    const bytes = writer.getBytes().slice();
    writer.index = 0;
    return bytes;
  };
  let file: InstanceType<typeof ParquetWriter> | undefined;
  for await (const columns of batches) {
    const columnData = columns.map(({ name, values }) => ({
      name,
      data: values as number[],
      type: parquetTypeOf(values),
      nullable: false,
    }));
    file ??= new ParquetWriter({ writer, schema: schemaFromColumnData({ columnData }) });
    await file.write({ columnData });
    yield takeBytes();
  }
  await file?.finish();
  yield takeBytes();
}

function parquetTypeOf(values: TableColumn['values']): 'FLOAT' | 'INT32' | 'DOUBLE' | 'STRING' | 'BOOLEAN' {
  if (ArrayBuffer.isView(values))
    return ({ Float32Array: 'FLOAT', Int32Array: 'INT32', Float64Array: 'DOUBLE' } as const)[
      values[Symbol.toStringTag]
    ];
  return typeof values[0] === 'string' ? 'STRING' : typeof values[0] === 'boolean' ? 'BOOLEAN' : 'DOUBLE';
}

/** Few digits, which read back as the same float32. */
export function shortFloat(value: number): number {
  const short = Number(value.toPrecision(7));
  return Math.fround(short) === value ? short : Number(value.toPrecision(9));
}

function* csvRows(columns: readonly TableColumn[]): Generator<Uint8Array> {
  const cells = columns.map(({ values }) => {
    const isShort = parquetTypeOf(values) === 'FLOAT';
    return (row: number): string | number => {
      const value = values[row];
      if (typeof value !== 'number') return String(value);
      return Number.isNaN(value) ? '' : isShort ? shortFloat(value) : value;
    };
  });
  const [rows, step] = [columns.at(0)?.values.length ?? 0, Math.ceil(CSV_BATCH_CELLS / columns.length)];
  for (let start = 0; start < rows; start += step) {
    let text = '';
    for (let row = start; row < Math.min(rows, start + step); row++) text += csvLine(cells.map((cell) => cell(row)));
    yield Buffer.from(text);
  }
}
