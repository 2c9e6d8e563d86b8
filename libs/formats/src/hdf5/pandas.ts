import { InputError } from '@sinew/core';
import { labelsOf, type NumericArray, textsOf, type Value, type Variables } from '../arrays/value.js';

/** A group that `DataFrame.to_hdf` wrote, as a table. It keeps the columns of each type together in a block. */
export function pandasFrame(fields: Variables, place: string): Value | undefined {
  const kind = textsOf(fields.get('pandas_type'))?.at(0);
  if (kind === 'frame_table')
    throw new InputError(place, "pandas' table format hides its column names. Save it with to_parquet or to_csv.");
  const order = fields.get('axis0');
  if (kind !== 'frame' || !order) return undefined;
  const columns = new Map<string, Value>();
  for (const [key, items] of fields) {
    const block = /^block\d+_items$/.test(key) ? fields.get(key.replace('items', 'values')) : undefined;
    const names = block ? labelsOf(items) : [];
    if (block?.type === 'numeric' && block.shape.at(1) === names.length)
      names.forEach((name, at) => columns.set(name, columnOf(block, at)));
  }
  const table = new Map(labelsOf(order).map((name) => [name, columns.get(name) ?? { type: 'other' as const }]));
  const index = fields.get('axis1');
  // An index of floats is the time in seconds. Any other counts rows, or holds dates in nanoseconds.
  const indexKind = index?.type === 'numeric' ? textsOf(index.attributes?.get('kind'))?.at(0) : undefined;
  if (index && !table.has('time') && /^(?:float|datetime64|timedelta64)/.test(indexKind ?? ''))
    table.set(indexKind === 'float' ? 'time' : 'time_ns', index);
  return { type: 'struct', isTable: true, fields: table };
}

function columnOf(block: NumericArray, column: number): NumericArray {
  const [rows, width] = block.shape;
  return {
    type: 'numeric',
    shape: [rows],
    get values() {
      const { values } = block;
      return Float64Array.from({ length: rows }, (_, row) => values[row * width + column]);
    },
  };
}
