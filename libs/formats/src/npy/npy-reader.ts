import { InputError } from '@sinew/core';
import { isNumberType, matrixChunks, numberedChannels, sizeOf } from '../reading/binary.js';
import { withColumnRoles } from '../columns/columns.js';
import { checkChannelCount } from '../reading/limits.js';
import { type Reader, recordingOf } from '../reading/reader.js';
import { readExactly } from '../reading/source.js';

const KINDS: Partial<Record<string, string>> = { i: 'int', u: 'uint', b: 'uint', f: 'float' };
const HEAD_SAMPLES = 2000;

/** NumPy's .npy, versions 1 to 3, of one or two dimensions. The longer is time. Pickled objects are never read. */
export const npyReader: Reader = {
  name: 'npy',
  placesColumns: true,
  detects: (head) => head.toString('latin1', 0, 6) === '\x93NUMPY',
  open(source, hints) {
    const top = readExactly(source, 0, 12, 'its header');
    const [start, length] = top[6] === 1 ? [10, top.readUInt16LE(8)] : [12, top.readUInt32LE(8)];
    const header = readExactly(source, start, Math.min(length, 4096), 'its header').toString('latin1');
    const [, order, kind = '', bytes = 0] = /'descr':\s*'([<>|=])([a-z])(\d+)'/.exec(header) ?? [];
    const type = `${KINDS[kind] ?? ''}${8 * Number(bytes)}`;
    const written = /'shape':\s*\(([\dL, ]*)\)/.exec(header)?.[1].match(/\d+/g);
    const isFortran = /'fortran_order':\s*(True|False)/.exec(header)?.[1];
    if (!isNumberType(type) || !written || !isFortran) {
      throw new InputError(
        source.name,
        'holds no plain array of numbers. Save one with numpy.save(path, array.astype("f4")).',
      );
    }
    const shape = written.map(Number).filter((size) => size !== 1);
    if (shape.length > 2)
      throw new InputError(source.name, `the array is ${written.join('×')}. Save each trial as samples by channels.`);

    const [rows = 1, columns = 1] = shape;
    const [samples, channels] = [Math.max(rows, columns), Math.min(rows, columns)];
    checkChannelCount(channels, source.name);
    const offset = start + length;
    if (offset + samples * channels * sizeOf(type) > source.size) {
      throw new InputError(
        source.name,
        `too short for its ${written.join('×')} array. It looks cut off: copy it again.`,
      );
    }
    const matrix = {
      type,
      isBigEndian: order === '>',
      offset,
      samples,
      channels,
      isPlanar: rows >= columns === (isFortran === 'True'),
    };
    const [first] = matrixChunks(source, matrix);
    const file = recordingOf('npy', numberedChannels(channels), matrixChunks(source, matrix));
    return withColumnRoles(
      file,
      source.name,
      hints,
      first.map((channel) => channel.subarray(0, HEAD_SAMPLES)),
    );
  },
};
