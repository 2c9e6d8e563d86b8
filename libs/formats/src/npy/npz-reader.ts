import { buffer } from 'node:stream/consumers';
import { InputError } from '@sinew/core';
import { openArrays } from '../arrays/open-arrays.js';
import type { Value } from '../arrays/value.js';
import { zipEntries } from '../dataset/zip.js';
import { checkHeldSize, LIMITS, sizeText } from '../reading/limits.js';
import type { Reader } from '../reading/reader.js';
import { memorySource } from '../reading/source.js';
import { npyValue } from './npy-header.js';

const NAME_AT = 30;

/** What `numpy.savez` writes: a zip with an .npy for each variable. */
export const npzReader: Reader = {
  name: 'npz',
  placesColumns: true,
  detects: (head) =>
    head.length > NAME_AT &&
    head.toString('latin1', 0, 4) === 'PK\x03\x04' &&
    head.toString('latin1', NAME_AT, NAME_AT + head.readUInt16LE(26)).endsWith('.npy'),
  async open(source, hints) {
    checkHeldSize(source, 'an NPZ file');
    const fields = new Map<string, Value>();
    let unpacked = 0;
    for await (const entry of zipEntries(source.read(0, source.size), source.name)) {
      if ((unpacked += entry.size) > LIMITS.matBytes)
        throw new InputError(source.name, `an NPZ file may unpack to ${sizeText(LIMITS.matBytes)}. Split it.`);
      if (!entry.path.endsWith('.npy'))
        throw new InputError(source.name, 'a zip of arrays and other files. Give a data set to sinew upload.');
      const array = memorySource(await buffer(entry.content()), `${source.name}, ${entry.path}`);
      fields.set(entry.path.slice(0, -'.npy'.length), npyValue(array));
    }
    return openArrays('npz', { type: 'struct', fields }, source.name, hints);
  },
};
