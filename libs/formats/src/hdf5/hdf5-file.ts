// Access to HDF5, for its own reader and for MAT v7.3.
import { randomUUID } from 'node:crypto';
import { InputError, SinewError } from '@sinew/core';
import type { Dataset, File } from 'h5wasm';
import { countOf } from '../arrays/value.js';
import { LIMITS, sizeText } from '../reading/limits.js';
import type { ByteSource } from '../reading/source.js';

/** Deflate cannot do better. */
const MAX_EXPANSION = 1100;
const MAX_VALUES_VISITED = 20_000;
const SLICE_VALUES = 1 << 23;
/** The filters that the library has: deflate, shuffle, Fletcher-32, SZIP, n-bit and scale-offset. */
const LAST_BUILT_IN_FILTER = 6;

export class Hdf5File {
  private visited = 0;

  constructor(
    readonly root: File,
    readonly source: ByteSource,
    /** A data set's bytes as the library lays them out, which is far quicker than its objects for each record. */
    readonly bytesOf: (dataset: Dataset) => Uint8Array,
  ) {}

  /** Counts a value. Links can form a loop, or a small graph with very many paths. */
  visit(depth: number): void {
    if (depth <= LIMITS.matNesting && ++this.visited <= MAX_VALUES_VISITED) return;
    const limit = `${LIMITS.matNesting} deep or number over ${MAX_VALUES_VISITED}`;
    throw new InputError(this.source.name, `its values are nested over ${limit}. Save the recording by itself.`);
  }

  /** Refuses a data set that is too large, or that cannot be unpacked. */
  check(dataset: Dataset): void {
    const bytes = countOf(dataset.shape ?? []) * dataset.metadata.size;
    if (bytes > Math.min(2 * LIMITS.matBytes, MAX_EXPANSION * this.source.size))
      throw new InputError(this.source.name, `an array unpacks to ${sizeText(bytes)}, which is over the limit.`);
    if (dataset.filters.some(({ id }) => id > LAST_BUILT_IN_FILTER))
      throw new InputError(this.source.name, 'an array is packed by a plug-in, such as LZF. Save it with gzip.');
  }

  numbers(dataset: Dataset): Float32Array | Float64Array {
    this.check(dataset);
    const shape = dataset.shape ?? [];
    if (shape.length === 0) return Float64Array.of(Number(dataset.value));
    const count = countOf(shape);
    // Samples end as float32 in any case. A vector may be of times, and keeps its digits.
    const values = count > Math.max(1000, ...shape) ? new Float32Array(count) : new Float64Array(count);
    const [outer] = shape;
    const step = Math.ceil(SLICE_VALUES / (count / outer));
    for (let start = 0; start < outer && count > 0; start += step) {
      const slice = dataset.slice([[start, Math.min(outer, start + step)]]) as Float64Array | BigInt64Array;
      values.set(
        typeof slice[0] === 'bigint' ? Array.from(slice as BigInt64Array, Number) : (slice as Float64Array),
        (start * count) / outer,
      );
    }
    return values;
  }
}

/**
 * Runs `use` on the file, whose arrays can be read only until it returns. HDF5 can link to other files, so this uses the
 * build of the library that sees none but the one it is handed. `what` is the format's name in an error.
 */
export async function withHdf5<Result>(
  source: ByteSource,
  what: string,
  use: (file: Hdf5File) => Result,
): Promise<Result> {
  const hdf5 = await import('h5wasm');
  const library = await hdf5.ready;
  library.activate_throwing_error_handler();
  const name = randomUUID();
  const stream = library.FS.open(name, 'w');
  library.FS.write(stream, source.read(0, source.size), 0, source.size, 0, true);
  library.FS.close(stream);
  const bytesOf = ({ file_id: id, path, metadata }: Dataset): Uint8Array => {
    const size = metadata.size * metadata.total_size;
    const pointer = size <= LIMITS.matBytes ? library._malloc(size) : 0;
    if (pointer === 0) throw new InputError(source.name, `a table of ${sizeText(size)} is too large. Split it.`);
    try {
      library.get_dataset_data(id, path, null, null, null, BigInt(pointer));
      return library.HEAPU8.slice(pointer, pointer + size);
    } finally {
      library._free(pointer);
    }
  };
  let root: File | undefined;
  try {
    root = new hdf5.File(name, 'r');
    return use(new Hdf5File(root, source, bytesOf));
  } catch (cause) {
    if (cause instanceof SinewError) throw cause;
    throw new InputError(source.name, `the ${what} is cut off or damaged. Copy it again.`, { cause });
  } finally {
    try {
      root?.close();
    } catch {
      // A damaged file may not close, and has been reported already.
    }
    library.FS.unlink(name);
  }
}
