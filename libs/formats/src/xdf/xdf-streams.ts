import { InputError } from '@sinew/core';
import { deinterleave, type Signal } from '@sinew/signal';
import { z } from 'zod';
import { paceOf, rateOf } from '../columns/time-stamps.js';
import { numbersOf, sizeOf } from '../reading/binary.js';
import { checkChannelCount, LIMITS } from '../reading/limits.js';
import type { ByteSource } from '../reading/source.js';
import { cleanText } from '../reading/text.js';
import { chunksOf, type Cursor, TAG } from './xdf-chunks.js';

/** Of a stream with no nominal rate: how many stamps give it one, and the least that is a signal's and not events'. */
const PACE = { mostStamps: 5000, leastStamps: 100, leastHz: 20 };

const text = z.string().catch('').transform(cleanText);
const headerSchema = z.object({
  info: z.object({
    name: text,
    type: text,
    channel_count: z.coerce.number(),
    nominal_srate: z.coerce.number().min(0),
    channel_format: z.enum(['int8', 'int16', 'int32', 'int64', 'float32', 'double64', 'string']),
    desc: z
      .object({ channels: z.object({ channel: z.array(z.object({ label: text, unit: text, type: text })) }) })
      .catch({ channels: { channel: [] } }),
  }),
});

/** Of a stream's description only its channels are kept, as the rest may describe the subject. */
export type Stream = z.output<typeof headerSchema>['info'] & {
  /** When each offset to the recorder's clock was measured, and what it was, in order of the former. */
  readonly offsets: [time: number, offset: number][];
  firstStamp?: number;
  /** Where it has no nominal rate, the one that its first stamps show, if they come often enough. */
  measuredRateHz?: number;
  /** The number of samples by its footer. */
  statedCount?: number;
};

/** Walks the file once for its streams, by id. */
export async function readStreams(source: ByteSource): Promise<Map<number, Stream>> {
  const { XMLParser } = await import('fast-xml-parser');
  const parser = new XMLParser({ parseTagValue: false, isArray: (name) => name === 'channel' });
  const headerOf = (content: Cursor): Stream => {
    try {
      if (content.left > LIMITS.textBytes) throw content.damaged();
      return { ...headerSchema.parse(parser.parse(content.take(content.left))).info, offsets: [] };
    } catch {
      throw new InputError(source.name, "a stream's header is damaged. Copy the file again.");
    }
  };

  const streams = new Map<number, Stream>();
  const firstStamps = new Map<Stream, number[]>();
  for (const chunk of chunksOf(source)) {
    const stream = streams.get(chunk.streamId);
    if (chunk.tag === TAG.streamHeader) {
      const header = headerOf(chunk.content());
      checkChannelCount(Math.max(header.channel_count, streams.size), source.name);
      streams.set(chunk.streamId, header);
    } else if (!stream)
      throw new InputError(source.name, 'holds samples of a stream with no header. The file looks damaged.');
    else if (chunk.tag === TAG.clockOffset) {
      const bytes = chunk.content().take(16);
      stream.offsets.push([bytes.readDoubleLE(0), bytes.readDoubleLE(8)]);
    } else if (chunk.tag === TAG.streamFooter) {
      const content = chunk.content();
      const count = /<sample_count>(\d+)</.exec(content.take(content.left).toString('latin1', 0, 4096))?.[1];
      stream.statedCount = count === undefined ? undefined : Number(count);
    } else if (stream.nominal_srate === 0 && stream.channel_format !== 'string') {
      const stamps = firstStamps.get(stream) ?? [];
      if (stamps.length >= PACE.mostStamps) continue;
      stamps.push(...readSamples(chunk.content(), stream, stamps.at(-1)).stamps.subarray(0, PACE.mostStamps));
      firstStamps.set(stream, stamps);
      stream.firstStamp = stamps.at(0);
    } else if (stream.firstStamp === undefined) {
      const content = chunk.content();
      if (content.count() > 0) stream.firstStamp = content.stamp() ?? 0;
    }
  }
  for (const [stream, stamps] of firstStamps) {
    const pace = stamps.length >= PACE.leastStamps ? paceOf(stamps) : undefined;
    const rate = pace ? rateOf(pace, 's').sampleRateHz : 0;
    if (rate >= PACE.leastHz) stream.measuredRateHz = rate;
  }
  for (const { offsets } of streams.values()) offsets.sort((a, b) => a[0] - b[0]);
  return streams;
}

/** The index of the last point that is at or before `time`, or 0. */
function pointBefore(points: readonly (readonly [time: number, value: number])[], time: number): number {
  let [low, high] = [0, points.length - 1];
  while (low < high) {
    const middle = (low + high + 1) >> 1;
    [low, high] = points[middle][0] <= time ? [middle, high] : [low, middle - 1];
  }
  return low;
}

/** A stamp on the recorder's clock, by the offset measured nearest to it, which also holds across a clock's reset. */
export function recorderTime({ offsets }: Stream, stamp: number): number {
  if (offsets.length === 0) return stamp;
  const before = pointBefore(offsets, stamp);
  const [earlier, later] = [offsets[before], offsets.at(before + 1) ?? offsets[before]];
  return stamp + (stamp - earlier[0] <= later[0] - stamp ? earlier : later)[1];
}

export function readSamples(
  content: Cursor,
  stream: Stream,
  previous = 0,
): { stamps: Float64Array; values: Signal; texts: string[] } {
  const { channel_format: format, channel_count: channels, nominal_srate: rate } = stream;
  const type = format === 'double64' ? 'float64' : format === 'string' ? 'uint8' : format;
  const [count, rowBytes] = [content.count(), sizeOf(type) * channels];
  if (count * (rowBytes + 1) > content.left) throw content.damaged();
  const [stamps, rows] = [new Float64Array(count), Buffer.alloc(count * rowBytes)];
  const texts: string[] = [];
  for (let i = 0; i < count; i++) {
    previous = stamps[i] = content.stamp() ?? previous + (rate > 0 ? 1 / rate : 0);
    if (format === 'string') texts.push(cleanText(content.take(content.count()).toString()));
    else rows.set(content.take(rowBytes), i * rowBytes);
  }
  if (content.left > 0) throw content.damaged();
  return { stamps, values: deinterleave(numbersOf(rows, { type }), channels), texts };
}
