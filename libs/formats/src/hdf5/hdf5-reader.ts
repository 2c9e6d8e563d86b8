import { compareNatural, InputError } from '@sinew/core';
import type { Dataset, Group, Metadata } from 'h5wasm';
import { openArrays } from '../arrays/open-arrays.js';
import { valueOf } from '../arrays/records.js';
import { fieldArray, fieldBytes } from '../arrays/structured.js';
import { countOf, OTHER, type Value, type Variables } from '../arrays/value.js';
import { isNumberType, type NumberFormat } from '../reading/binary.js';
import { checkHeldSize } from '../reading/limits.js';
import type { Reader } from '../reading/reader.js';
import { fieldText } from '../reading/text.js';
import { type Hdf5File, withHdf5 } from './hdf5-file.js';
import { openOpenSignalsHdf5 } from './opensignals.js';
import { pandasFrame } from './pandas.js';

const SIGNATURE = '\x89HDF\r\n\x1a\n';
const CLASS = { integer: 0, float: 1, string: 3, compound: 6, enumeration: 8 };
const MAX_ATTRIBUTE_VALUES = 4096;

/** Groups are structs, data sets are arrays, and the attributes of both may describe the recording. */
export const hdf5Reader: Reader = {
  name: 'hdf5',
  placesColumns: true,
  // The file may begin with a block of its writer's own.
  detects: (head) => [0, 512, 1024, 2048].some((at) => head.toString('latin1', at, at + 8) === SIGNATURE),
  open(source, hints) {
    checkHeldSize(source, 'an HDF5 file');
    return withHdf5(source, 'HDF5 file', (file) => {
      const root = nodeOf(file, file.root, 0);
      const known = hints.variable === undefined ? openOpenSignalsHdf5(root, source.name) : undefined;
      return known ?? openArrays('hdf5', root, source.name, hints);
    });
  },
};

function nodeOf(file: Hdf5File, node: unknown, depth: number): Value {
  file.visit(depth);
  const entity = node as Group | Dataset | null;
  if (!entity || !('attrs' in entity)) return OTHER;
  const attributes = attributesOf(entity, file.source.name);
  if (!('keys' in entity)) return 'shape' in entity ? datasetOf(file, entity, attributes) : OTHER;
  const names = entity.keys().sort(compareNatural);
  const fields = new Map(attributes);
  for (const name of names) fields.set(name, nodeOf(file, entity.get(name), depth + 1));
  return pandasFrame(fields) ?? { type: 'struct', fields };
}

function attributesOf({ attrs }: Group | Dataset, place: string): Variables {
  const readable = Object.entries(attrs).filter(
    ([, { metadata }]) =>
      metadata.total_size <= MAX_ATTRIBUTE_VALUES && (metadata.type === CLASS.string || formatOf(metadata)),
  );
  return new Map(readable.map(([name, attribute]) => [name, valueOf(attribute.value, place)]));
}

function formatOf({ type, size, signed, littleEndian }: Metadata): NumberFormat | undefined {
  const isWhole = type === CLASS.integer || type === CLASS.enumeration;
  const name = `${type === CLASS.float ? 'float' : isWhole ? (signed ? 'int' : 'uint') : ''}${8 * size}`;
  return isNumberType(name) ? { type: name, isBigEndian: size > 1 && !littleEndian } : undefined;
}

function datasetOf(file: Hdf5File, dataset: Dataset, attributes: Variables): Value {
  const { metadata, shape } = dataset;
  if (!shape || countOf(shape) === 0) return OTHER;
  if (metadata.type === CLASS.compound) return shape.length === 1 ? tableOf(file, dataset, attributes) : OTHER;
  if (metadata.type === CLASS.string) {
    file.check(dataset);
    return { type: 'text', rows: [dataset.value as string | string[]].flat() };
  }
  if (!formatOf(metadata)) return { type: 'other', what: 'array of an unusual type' };
  let values: ArrayLike<number> | undefined;
  return {
    type: 'numeric',
    shape,
    isRowMajor: true,
    attributes,
    get values() {
      return (values ??= file.numbers(dataset));
    },
  };
}

/** A data set of records, with a column for each of their members. */
function tableOf(file: Hdf5File, dataset: Dataset, attributes: Variables): Value {
  const { size, total_size: count, compound_type: type } = dataset.metadata;
  let bytes: Uint8Array | undefined;
  const records = (): Uint8Array => {
    if (!bytes) file.check(dataset);
    return (bytes ??= file.bytesOf(dataset));
  };
  const fields = new Map(attributes);
  for (const member of type?.members ?? []) {
    const { name, offset, array_type: inner } = member;
    const format = formatOf(inner ?? member);
    if (offset + member.size > size) throw new InputError(file.source.name, 'the description of its table is damaged.');
    if (format) {
      const field = { ...format, offset, shape: inner?.shape ?? [] };
      fields.set(name, fieldArray(records, count, size, field, file.source.name));
    } else if ((inner ?? member).type === CLASS.string && !(inner ?? member).vlen) {
      const texts = fieldBytes(records(), size, offset, member.size);
      const rowAt = (at: number): string => fieldText(texts.subarray(at * member.size, (at + 1) * member.size));
      fields.set(name, { type: 'text', rows: Array.from({ length: count }, (_, at) => rowAt(at)) });
    }
  }
  return { type: 'struct', isTable: true, fields };
}
