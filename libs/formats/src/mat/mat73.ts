// MAT v7.3, which is HDF5 with each value's class in an attribute and its dimensions reversed.
import type { Dataset, File, Group } from 'h5wasm';
import { countOf, OTHER, type Value, type Variables } from '../arrays/value.js';
import { type Hdf5File, withHdf5 } from '../hdf5/hdf5-file.js';
import type { ByteSource } from '../reading/source.js';
import { charsOf, listOf, MATLAB_OBJECT } from './mat-values.js';

const NUMERIC = /^(?:double|single|logical|u?int\d+)$/;
const MAX_ITEMS = 5000;
const MAX_CHARACTERS = 100_000;

/** Runs `use` on the file's variables, whose arrays are read only when asked for, and only until it returns. */
export function withMat73<Result>(source: ByteSource, use: (variables: Variables) => Result): Promise<Result> {
  return withHdf5(source, 'MAT-file', (file) => use(fieldsOf(file, file.root, 0)));
}

function fieldsOf(file: Hdf5File, group: Group, depth: number): Variables {
  const names = group.keys().filter((name) => !name.startsWith('#'));
  return new Map(names.map((name) => [name, valueOf(file, group.get(name), depth + 1)]));
}

function valueOf(file: Hdf5File, node: unknown, depth: number): Value {
  file.visit(depth);
  const entity = node as Group | Dataset | null;
  if (!entity || !('attrs' in entity)) return OTHER;
  const { attrs } = entity;
  const kind = 'MATLAB_class' in attrs ? attrs.MATLAB_class.value : '';
  if ('keys' in entity) return kind === 'struct' ? structOf(fieldsOf(file, entity, depth)) : OTHER;
  if ('MATLAB_empty' in attrs) return kind === 'char' ? { type: 'text', rows: [''] } : OTHER;
  if (typeof kind !== 'string') return OTHER;
  if ('MATLAB_object_decode' in attrs) return MATLAB_OBJECT;

  const shape = entity.shape?.toReversed() ?? [];
  const count = countOf(shape);
  if (shape.length < 2 || count === 0) return OTHER;
  // A field of a struct array has no class, and refers to its value in each struct.
  if (entity.metadata.ref_type === 'object' && ['cell', ''].includes(kind) && count <= MAX_ITEMS) {
    const references = entity.value as Parameters<File['dereference']>[0][];
    // eslint-disable-next-line @typescript-eslint/no-unsafe-class-instance-assignment -- h5wasm takes any reference here.
    const items = references.map((item) => valueOf(file, file.root.dereference(item), depth + 1));
    const list = listOf('cell', items, shape);
    if (kind === '') spreadFields.add(list);
    return list;
  }
  if (kind === 'char' && count <= MAX_CHARACTERS) return charsOf(file.numbers(entity), shape[0]);
  if (!NUMERIC.test(kind) || entity.metadata.compound_type) return OTHER;
  let values: ArrayLike<number> | undefined;
  return {
    type: 'numeric',
    shape,
    isInteger: kind.includes('int'),
    get values() {
      return (values ??= file.numbers(entity));
    },
  };
}

/** The lists that are one field of every struct in an array. */
const spreadFields = new WeakSet<Value>();

function structOf(fields: Variables): Value {
  const lists = [...fields].flatMap(([name, list]) =>
    list.type === 'cell' && spreadFields.has(list) ? [{ name, ...list }] : [],
  );
  if (lists.length === 0 || lists.length < fields.size) return { type: 'struct', fields };
  const items = lists[0].items.map((_, at): Value => ({
    type: 'struct',
    fields: new Map(lists.map(({ name, items }) => [name, items.at(at) ?? OTHER])),
  }));
  return { type: 'structs', items, rows: lists[0].rows };
}
