import { InputError } from '@sinew/core';
import { isNumberType, matrixChunks, numberedChannels } from '../reading/binary.js';
import { checkChannelCount } from '../reading/limits.js';
import { type Reader, recordingOf } from '../reading/reader.js';
import { readExactly } from '../reading/source.js';

const [PCM, FLOAT, EXTENSIBLE] = [1, 3, 0xfffe];
const MAX_CHUNKS = 1000;

/** RIFF WAVE and its 64-bit form, RF64. The format has no unit, so values are the stored ones. */
export const wavReader: Reader = {
  name: 'wav',
  detects: (head) => /^(?:RIFF|RF64).{4}WAVE/s.test(head.toString('latin1', 0, 12)),
  open(source) {
    const chunks = new Map<string, { offset: number; size: number }>();
    for (let at = 12; !chunks.has('data') && chunks.size < MAX_CHUNKS;) {
      const top = readExactly(source, at, 8, 'its header');
      const [id, size] = [top.toString('latin1', 0, 4), top.readUInt32LE(4)];
      if (!/^[ -~]{4}$/.test(id)) break;
      chunks.set(chunks.has(id) ? String(at) : id, { offset: at + 8, size });
      at += 8 + size + (size % 2);
    }
    const [described, data, large] = ['fmt ', 'data', 'ds64'].map((id) => chunks.get(id));
    if (!described || !data)
      throw new InputError(source.name, 'the WAV header is damaged: it lacks its format or its data.');

    const format = readExactly(source, described.offset, described.size >= 40 ? 40 : 16, 'its header');
    const tag = format.readUInt16LE(format.readUInt16LE(0) === EXTENSIBLE && format.length === 40 ? 24 : 0);
    const [channels, sampleRateHz, frameBytes] = [
      format.readUInt16LE(2),
      format.readUInt32LE(4),
      format.readUInt16LE(12),
    ];
    checkChannelCount(channels, source.name);
    const bits = (8 * frameBytes) / channels;
    const type = `${tag === FLOAT ? 'float' : bits === 8 ? 'uint' : 'int'}${bits}`;
    if (![PCM, FLOAT].includes(tag) || !isNumberType(type)) {
      throw new InputError(source.name, `WAV encoding ${tag} with ${bits} bits is not read. Save it as PCM or float.`);
    }

    // A recorder that streams cannot go back to write the size.
    const isOpenEnded = data.size === 0 || data.size === 0xffffffff;
    const held = source.size - data.offset;
    const size = large
      ? Number(readExactly(source, large.offset + 8, 8, 'its header').readBigUInt64LE())
      : isOpenEnded
        ? held
        : data.size;
    if (size > held)
      throw new InputError(
        source.name,
        `holds ${held} of its ${size} bytes of samples. It looks cut off: copy it again.`,
      );
    const matrix = { type, offset: data.offset, samples: Math.floor(size / frameBytes), channels };
    // Eight-bit samples alone are unsigned, with silence at 128.
    const centred = matrixChunks(source, matrix).map((chunk) =>
      bits === 8 ? chunk.map((c) => c.map((code) => code - 128)) : chunk,
    );
    return recordingOf('wav', numberedChannels(channels, sampleRateHz), centred);
  },
};
