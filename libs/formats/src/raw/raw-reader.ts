import { InputError } from '@sinew/core';
import { matrixChunks, numberedChannels, type NumberType, sizeOf } from '../reading/binary.js';
import { type Reader, recordingOf } from '../reading/reader.js';
import { rawFormatSchema } from './raw-format.js';

/** Bare interleaved samples. Nothing in such a file tells its layout, so dataset.yaml must. */
export const rawReader: Reader = {
  name: 'raw',
  detects: (_, { format }) => format?.type === 'raw',
  open(source, hints) {
    const { sampleType, channels } = rawFormatSchema.parse(hints.format);
    const type = sampleType.replace(/[lb]e$/, '') as NumberType;
    const samples = source.size / (sizeOf(type) * channels);
    if (!Number.isInteger(samples)) {
      const problem = `${source.size} bytes is not a whole number of samples of ${channels} ${sampleType} channels.`;
      throw new InputError(source.name, `${problem} The file is cut off, or the format in dataset.yaml is wrong.`);
    }
    const matrix = { type, isBigEndian: sampleType.endsWith('be'), offset: 0, samples, channels };
    return recordingOf('raw', numberedChannels(channels), matrixChunks(source, matrix));
  },
};
