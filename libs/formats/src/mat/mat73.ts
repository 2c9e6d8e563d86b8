// MAT v7.3, which is HDF5 with each value's class in an attribute and its dimensions reversed.
import { randomUUID } from 'node:crypto';
import { InputError, SinewError } from '@sinew/core';
import type { Dataset, File, Group } from 'h5wasm';
import { LIMITS, sizeText } from '../reading/limits.js';
import type { ByteSource } from '../reading/source.js';
import type { MatValue, MatVariables } from './mat-value.js';

const NUMERIC = /^(?:double|single|logical|u?int\d+)$/;
/** Deflate cannot do better. */
const MAX_EXPANSION = 1100;
const MAX_VALUES_VISITED = 20_000;
const SLICE_VALUES = 1 << 23;

/**
 * Runs `use` on the file's variables, whose arrays are read only when asked for, and only until it returns. HDF5 can link
 * to other files, so this uses the build of the library that sees none but the one it is handed.
 */
export async function withMat73<Result>(source: ByteSource, use: (variables: MatVariables) => Result): Promise<Result> {
  const hdf5 = await import('h5wasm');
  const library = await hdf5.ready;
  library.activate_throwing_error_handler();
  const name = randomUUID();
  const stream = library.FS.open(name, 'w');
  library.FS.write(stream, source.read(0, source.size), 0, source.size, 0, true);
  library.FS.close(stream);
  let file: File | undefined;
  try {
    file = new hdf5.File(name, 'r');
    return use(new Walker(file, source).fields(file, 0));
  } catch (cause) {
    if (cause instanceof SinewError) throw cause;
    throw new InputError(source.name, 'the MAT-file is cut off or damaged. Copy it again.', { cause });
  } finally {
    try {
      file?.close();
    } catch {
      // A damaged file may not close, and has been reported already.
    }
    library.FS.unlink(name);
  }
}

class Walker {
  private visited = 0;

  constructor(
    private readonly file: File,
    private readonly source: ByteSource,
  ) {}

  fields(group: Group, depth: number): MatVariables {
    const names = group.keys().filter((name) => !name.startsWith('#'));
    return new Map(names.map((name) => [name, this.value(group.get(name), depth + 1)]));
  }

  private value(node: unknown, depth: number): MatValue {
    // Links can form a loop, or a small graph with very many paths.
    if (depth > LIMITS.matNesting || ++this.visited > MAX_VALUES_VISITED) {
      const limit = `${LIMITS.matNesting} deep or number over ${MAX_VALUES_VISITED}`;
      throw new InputError(this.source.name, `its values are nested over ${limit}. Save the recording by itself.`);
    }
    const entity = node as Group | Dataset | null;
    if (!entity || !('attrs' in entity)) return { type: 'other' };
    const { attrs } = entity;
    const kind = 'MATLAB_class' in attrs ? attrs.MATLAB_class.value : '';
    if ('keys' in entity)
      return kind === 'struct' ? { type: 'struct', fields: this.fields(entity, depth) } : { type: 'other' };
    if ('MATLAB_empty' in attrs || typeof kind !== 'string') return { type: 'other' };

    const shape = entity.shape?.toReversed() ?? [];
    const count = shape.reduce((product, size) => product * size, 1);
    if (shape.length < 2 || count === 0) return { type: 'other' };
    if (kind === 'cell' && count <= 1000) {
      const references = entity.value as Parameters<File['dereference']>[0][];
      // eslint-disable-next-line @typescript-eslint/no-unsafe-class-instance-assignment -- h5wasm takes any reference here.
      return { type: 'cell', items: references.map((item) => this.value(this.file.dereference(item), depth + 1)) };
    }
    if (kind === 'char' && count <= 1000)
      return { type: 'text', text: String.fromCharCode(...this.numbers(entity, count)) };
    if (!NUMERIC.test(kind) || entity.metadata.compound_type) return { type: 'other' };
    let values: Float32Array | Float64Array | undefined;
    const load = (): Float32Array | Float64Array => (values ??= this.numbers(entity, count));
    return {
      type: 'numeric',
      shape,
      get values() {
        return load();
      },
    };
  }

  private numbers(dataset: Dataset, count: number): Float32Array | Float64Array {
    if (count * dataset.metadata.size > Math.min(2 * LIMITS.matBytes, MAX_EXPANSION * this.source.size)) {
      throw new InputError(
        this.source.name,
        `an array unpacks to ${sizeText(count * dataset.metadata.size)}, which is over the limit.`,
      );
    }
    // Samples end as float32 in any case. A rate or a time keeps its digits.
    const values = count > 1000 ? new Float32Array(count) : new Float64Array(count);
    const [outer] = dataset.shape ?? [1];
    const step = Math.ceil(SLICE_VALUES / (count / outer));
    for (let start = 0; start < outer; start += step) {
      const slice = dataset.slice([[start, Math.min(outer, start + step)]]) as Float64Array | BigInt64Array;
      values.set(
        typeof slice[0] === 'bigint' ? Array.from(slice as BigInt64Array, Number) : (slice as Float64Array),
        (start * count) / outer,
      );
    }
    return values;
  }
}
