import { inflateSync } from 'node:zlib';
import { InputError } from '@sinew/core';
import type { Signal } from '@sinew/signal';
import type { Track } from '../arrays/tracks.js';
import { numbersOf } from '../reading/binary.js';
import { CHUNK_VALUES, LIMITS, sizeText } from '../reading/limits.js';
import type { AcqChannel, AcqHeader } from './acq-header.js';

export const bytesOf = ({ length, isFloat }: AcqChannel): number => length * (isFloat ? 8 : 2);

/**
 * Samples lie in the order of their ticks, and within a tick in the order of the channels. A channel that has ended
 * leaves no hole.
 */
export function* interleavedChunks({ fields, channels, end }: AcqHeader): Generator<Signal> {
  const isLittleEndian = !fields.isBigEndian;
  const ticks = Math.max(...channels.map(({ length, divider }) => length * divider));
  const step = Math.ceil(CHUNK_VALUES / channels.length);
  const countBefore = (tick: number, { length, divider }: AcqChannel): number =>
    Math.min(length, Math.ceil(tick / divider));
  for (let first = 0, offset = end; first < ticks; first += step) {
    const chunk = channels.map(
      (channel) => new Float32Array(countBefore(first + step, channel) - countBefore(first, channel)),
    );
    const size = channels.reduce((sum, channel, c) => sum + bytesOf({ ...channel, length: chunk[c].length }), 0);
    const bytes = fields.source.read(offset, size);
    const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    const filled = new Int32Array(channels.length);
    for (let tick = first, at = 0; at < size; tick++) {
      for (let c = 0; c < channels.length; c++) {
        const { divider, isFloat, scale, offset: zero } = channels[c];
        if (tick % divider !== 0 || filled[c] === chunk[c].length) continue;
        chunk[c][filled[c]++] = isFloat
          ? view.getFloat64(at, isLittleEndian)
          : view.getInt16(at, isLittleEndian) * scale + zero;
        at += isFloat ? 8 : 2;
      }
    }
    offset += size;
    yield chunk;
  }
}

/**
 * A compressed file has each channel by itself, little-endian, behind its markers and journal. Their layout changes with
 * the revision, so a channel is found by its own header: the lengths of its name, unit, samples and packed bytes.
 */
export function compressedTracks({ fields, channels, end }: AcqHeader): Track[] {
  const { source, isBigEndian } = fields;
  if (
    Math.max(
      source.size,
      channels.reduce((sum, channel) => sum + bytesOf(channel), 0),
    ) > LIMITS.matBytes
  ) {
    const limit = sizeText(LIMITS.matBytes);
    throw new InputError(source.name, `a compressed AcqKnowledge file may unpack to ${limit}. Save it uncompressed.`);
  }
  const rest = source.read(end, source.size - end);
  let from = 0;
  return channels.map((channel) => {
    const size = bytesOf(channel);
    const sought = Buffer.alloc(4);
    sought[isBigEndian ? 'writeUInt32BE' : 'writeUInt32LE'](size);
    for (let at = rest.indexOf(sought, from + 8); at >= 0; at = rest.indexOf(sought, at + 1)) {
      const [nameBytes, unitBytes, , packed] = numbersOf(rest.subarray(at - 8, at + 8), {
        type: 'uint32',
        isBigEndian,
      });
      const start = at + 8 + nameBytes + unitBytes;
      if (nameBytes > 1000 || unitBytes > 1000 || rest[start] !== 0x78 || start + packed > rest.length) continue;
      from = start + packed;
      const values = numbersOf(unpack(rest.subarray(start, from), size), {
        type: channel.isFloat ? 'float64' : 'int16',
      });
      if (values.length !== channel.length) break;
      const convert = channel.isFloat ? undefined : (code: number) => code * channel.scale + channel.offset;
      return { values, length: values.length, convert };
    }
    throw fields.damaged();
  });
}

/** Gives no bytes where these are damaged. */
function unpack(packed: Buffer, size: number): Buffer {
  try {
    return inflateSync(packed, { maxOutputLength: Math.max(1, size) });
  } catch {
    return Buffer.alloc(0);
  }
}
