// Every value of a file by its path, and the search for the small values that describe an array.
import { InputError } from '@sinew/core';
import { listedCountOf, type NumericArray, type Value, type Variables } from './value.js';

const MAX_ENTRIES = 200_000;

export interface Entry<Held extends Value = Value> {
  /** As MATLAB writes it: `trial(2).emg`, or `data{3,1}`. */
  readonly path: string;
  /** The same, with one index for a list of rows and columns. */
  readonly linearPath: string;
  /** The last name in the path. */
  readonly name: string;
  readonly value: Held;
  readonly parent?: Entry;
}

export type ArrayEntry = Entry<NumericArray>;

export const isArrayEntry = (entry: Entry): entry is ArrayEntry => entry.value.type === 'numeric';

export const isInTable = ({ parent }: Entry): boolean =>
  parent?.value.type === 'struct' && parent.value.isTable === true;

/** Every value, in the file's order, with each before those that it holds. */
export function entriesOf(root: Value, place: string): Entry[] {
  const entries: Entry[] = [];
  const visit = (entry: Entry): void => {
    if (entries.push(entry) > MAX_ENTRIES)
      throw new InputError(place, `holds over ${MAX_ENTRIES} separate values. Save the recording as one array.`);
    const { path, linearPath, value } = entry;
    if (value.type === 'struct') {
      for (const [name, field] of value.fields) {
        const step = path ? `.${name}` : name;
        visit({ path: path + step, linearPath: linearPath + step, name, value: field, parent: entry });
      }
    } else if (value.type === 'cell' || value.type === 'structs') {
      const [open, close] = value.type === 'cell' ? '{}' : '()';
      for (const [at, item] of value.items.entries()) {
        const index = value.rows ? `${(at % value.rows) + 1},${Math.floor(at / value.rows) + 1}` : at + 1;
        visit({
          path: `${path}${open}${index}${close}`,
          linearPath: `${linearPath}${open}${at + 1}${close}`,
          name: entry.name,
          value: item,
          parent: entry,
        });
      }
    }
  };
  visit({ path: '', linearPath: '', name: '', value: root });
  return entries;
}

/** The entry and those that hold it, from the inside out. */
export function lineageOf(entry: Entry): Entry[] {
  return entry.parent ? [entry, ...lineageOf(entry.parent)] : [entry];
}

const describing = new WeakMap<Variables, Variables>();

/** Leaves out structs and matrices, which describe nothing. A struct may hold thousands, one for each trial. */
function describingValuesOf(scope: Variables): Variables {
  const isData = (value: Value): boolean =>
    value.type === 'struct' || (value.type === 'numeric' && listedCountOf(value) === 0);
  const kept = describing.get(scope) ?? new Map([...scope].filter(([, value]) => !isData(value)));
  describing.set(scope, kept);
  return kept;
}

/** An array's own attributes, and then the fields of each struct around it. */
export function scopesOf(entry: Entry): Variables[] {
  return lineageOf(entry).flatMap(({ value }) => {
    const scope = value.type === 'struct' ? value.fields : value.type === 'numeric' ? value.attributes : undefined;
    return scope ? [describingValuesOf(scope)] : [];
  });
}

/** The values around an array whose names pass `test`, nearest first. */
export function* valuesAround(entry: Entry, test: (name: string) => boolean): Generator<[string, Value]> {
  for (const scope of scopesOf(entry)) {
    for (const [name, value] of scope) if (value !== entry.value && test(name)) yield [name, value];
  }
}
