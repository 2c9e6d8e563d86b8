// Files of named arrays.
import { randomUUID } from 'node:crypto';
import type { File } from 'h5wasm';
import { parquetWriteBuffer } from 'hyparquet-writer';
import { bytesOf, float64, int16 } from './bytes.js';
import { zipOf } from './files.js';

export async function hdf5(fill: (file: File) => unknown): Promise<Buffer> {
  const library = await import('h5wasm');
  const { FS } = await library.ready;
  const path = randomUUID();
  const file = new library.File(path, 'w');
  fill(file);
  file.close();
  const bytes = Buffer.from(FS.readFile(path));
  FS.unlink(path);
  return bytes;
}

/** An .npy of any shape, in C's order. */
export function npyOf(shape: number[], values: number[]): Buffer {
  const header = `{'descr': '<f8', 'fortran_order': False, 'shape': (${shape.join(', ')},), }`;
  return bytesOf('\x93NUMPY', [1, 0], int16([118]), `${header.padEnd(117)}\n`, float64(values));
}

export const npz = (arrays: Record<string, Buffer>): Promise<Buffer> =>
  zipOf(Object.fromEntries(Object.entries(arrays).map(([name, bytes]) => [`${name}.npy`, bytes])), true);

/** A table, from a row of names and rows of numbers, texts or lists. */
export function parquet([names, ...rows]: unknown[][]): Buffer {
  const columnData = names.map((name, c) => ({
    name: String(name),
    data: rows.map((row) => row[c]),
    type: ({ number: 'DOUBLE', string: 'STRING' } as const)[typeof rows[0][c]] ?? 'JSON',
  }));
  return Buffer.from(parquetWriteBuffer({ columnData }));
}
