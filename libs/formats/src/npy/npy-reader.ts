import { InputError } from '@sinew/core';
import { openArrays } from '../arrays/open-arrays.js';
import { describe } from '../arrays/value.js';
import { withColumnRoles } from '../columns/columns.js';
import { matrixChunks, numberedChannels } from '../reading/binary.js';
import { checkChannelCount, checkHeldSize } from '../reading/limits.js';
import { type Reader, recordingOf } from '../reading/reader.js';
import { isNpy, npyValue, readNpyHeader } from './npy-header.js';

const HEAD_SAMPLES = 2000;

/** NumPy's .npy. A plain matrix streams, with its longer side as time. Trials and tables of records are held in memory. */
export const npyReader: Reader = {
  name: 'npy',
  placesColumns: true,
  detects: isNpy,
  open(source, hints) {
    const header = readNpyHeader(source);
    const shape = header.shape.filter((size) => size !== 1);
    const format = header.item?.format;
    if (!format || shape.length > 2 || hints.axes) {
      checkHeldSize(source, 'an array of trials or records');
      const value = npyValue(source, header);
      if (value.type === 'numeric' || value.type === 'struct') {
        return openArrays('npy', value, source.name, {
          ...hints,
          variable: value.type === 'numeric' ? '' : hints.variable,
        });
      }
      const cure = 'Save one with numpy.save(path, array.astype("f4")).';
      throw new InputError(source.name, `holds no plain array of numbers (${describe(value)}). ${cure}`);
    }

    const [rows = 1, columns = 1] = shape;
    const [samples, channels] = [Math.max(rows, columns), Math.min(rows, columns)];
    checkChannelCount(channels, source.name);
    const isPlanar = rows >= columns === header.isFortran;
    const matrix = { ...format, offset: header.offset, samples, channels, isPlanar };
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
