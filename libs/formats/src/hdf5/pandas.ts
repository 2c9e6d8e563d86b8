import { labelsOf, type NumericArray, textsOf, type Value, type Variables } from '../arrays/value.js';

/** A group that `DataFrame.to_hdf` wrote, as a table. It keeps the columns of each type together in a block. */
export function pandasFrame(fields: Variables): Value | undefined {
  const kind = textsOf(fields.get('pandas_type'))?.at(0);
  const table = fields.get('table');
  const frame =
    kind === 'frame'
      ? fixedFrame(fields)
      : kind === 'frame_table' && table?.type === 'struct'
        ? tableFrame(table.fields)
        : undefined;
  if (!frame) return undefined;
  const { columns, index, indexKind = '' } = frame;
  // An index of floats is the time in seconds. Any other counts rows, or holds dates in nanoseconds.
  if (index && !columns.has('time') && /^(?:float|datetime64|timedelta64)/.test(indexKind))
    columns.set(indexKind === 'float' ? 'time' : 'time_ns', index);
  return { type: 'struct', isTable: true, fields: columns };
}

interface Frame {
  readonly columns: Map<string, Value>;
  readonly index?: Value;
  readonly indexKind?: string;
}

function fixedFrame(fields: Variables): Frame | undefined {
  const [order, index] = [fields.get('axis0'), fields.get('axis1')];
  if (!order) return undefined;
  const held = new Map(
    [...fields].flatMap(([key, items]) =>
      /^block\d+_items$/.test(key) ? columnsOf(fields.get(key.replace('items', 'values')), labelsOf(items)) : [],
    ),
  );
  const columns = new Map(labelsOf(order).map((name): [string, Value] => [name, held.get(name) ?? { type: 'other' }]));
  return {
    columns,
    index,
    indexKind: index?.type === 'numeric' ? textsOf(index.attributes?.get('kind'))?.at(0) : undefined,
  };
}

/** A block's names are a pickled list. They are picked out of its text, which runs nothing. */
function tableFrame(fields: Variables): Frame {
  const columns = [...fields].flatMap(([key, block]) => {
    const pickled = key === 'index' ? undefined : fields.get(`${key}_kind`);
    const names =
      pickled?.type === 'text' ? [...pickled.rows.join().matchAll(/^a?[VI](.*)$/gm)].map(([, name]) => name) : [];
    return columnsOf(block, names);
  });
  return { columns: new Map(columns), index: fields.get('index'), indexKind: textsOf(fields.get('index_kind'))?.at(0) };
}

function columnsOf(block: Value | undefined, names: readonly string[]): [string, Value][] {
  if (block?.type === 'text' && names.length === 1) return [[names[0], block]];
  if (block?.type !== 'numeric' || (block.shape.at(1) ?? 1) !== names.length) return [];
  const [rows] = block.shape;
  const columnAt = (column: number): NumericArray => ({
    type: 'numeric',
    shape: [rows],
    get values() {
      const { values } = block;
      return Float64Array.from({ length: rows }, (_, row) => values[row * names.length + column]);
    },
  });
  return names.map((name, column) => [name, columnAt(column)]);
}
