import { InputError, listOf, suggest } from '@sinew/core';
import { deinterleave, type Signal } from '@sinew/signal';
import { numbersOf, sizeOf } from '../reading/binary.js';
import { writeGap } from '../columns/gap-filler.js';
import { runsOfEvents } from '../columns/label-runs.js';
import { checkChannelCount, LIMITS } from '../reading/limits.js';
import type { Findings, Reader, SampleSink } from '../reading/reader.js';
import type { ByteSource } from '../reading/source.js';
import { cleanText } from '../reading/text.js';
import { kindOf, unitOf } from '../columns/units.js';
import { chunksOf, type Cursor, TAG } from './xdf-chunks.js';
import { pointBefore, readStreams, recorderTime, type Stream } from './xdf-streams.js';

/** Stamps jitter by far less than this. */
const PAUSE_SECONDS = 0.5;

const isSignal = (stream: Stream): boolean =>
  stream.channel_format !== 'string' && stream.nominal_srate > 0 && stream.firstStamp !== undefined;

/** Streams with a rate are channels, at their nominal rate. One-channel streams of text or of no rate are labels. */
export const xdfReader: Reader = {
  name: 'xdf',
  detects: (head) => head.toString('latin1', 0, 4) === 'XDF:',
  async open(source, { stream: wanted }) {
    const streams = await readStreams(source);
    const signals = [...streams.values()].filter(isSignal);
    const chosen = signals.filter(({ name }) => wanted === undefined || name === wanted);
    if (chosen.length === 0) {
      const cure =
        wanted === undefined
          ? ''
          : ` named "${wanted}". ${suggest(
              wanted,
              signals.map(({ name }) => name),
            )}`;
      throw new InputError(source.name, `holds no stream of evenly sampled numbers${cure || '.'}`);
    }
    checkChannelCount(
      chosen.reduce((sum, stream) => sum + stream.channel_count, 0),
      source.name,
    );
    return {
      format: 'xdf',
      channels: chosen.flatMap((stream) =>
        Array.from({ length: stream.channel_count }, (_, c) => {
          const { label = '', unit = '', type = '' } = stream.desc.channels.channel.at(c) ?? {};
          const name = `${chosen.length > 1 ? `${stream.name} ` : ''}${label || `ch${c + 1}`}`;
          return {
            name,
            unit: unitOf(unit),
            kind: kindOf(type) ?? kindOf(stream.type),
            sampleRateHz: stream.nominal_srate,
          };
        }),
      ),
      decode: (sink) => decode(source, streams, chosen, sink),
    };
  },
};

async function decode(
  source: ByteSource,
  streams: Map<number, Stream>,
  chosen: Stream[],
  sink: SampleSink,
): Promise<Findings> {
  const starts = chosen.map((stream) => recorderTime(stream, stream.firstStamp ?? 0));
  const counts = chosen.map((stream, s) => Math.round((starts[s] - Math.min(...starts)) * stream.nominal_srate));
  const late = chosen.filter((_, s) => counts[s] > 0).map(({ name }) => name);
  const perChannel = <T>(of: (stream: Stream, s: number) => T): T[] =>
    chosen.flatMap((stream, s) => Array<T>(stream.channel_count).fill(of(stream, s)));
  await writeGap(
    sink,
    perChannel((_, s) => counts[s]),
    0,
    source.name,
  );

  const fastest = chosen.reduce((best, stream) => (stream.nominal_srate > best.nominal_srate ? stream : best));
  const rate = fastest.nominal_srate;
  /** Times on the recorder's clock, each with its sample of the fastest stream. */
  const anchors: [time: number, sample: number][] = [];
  const markers: { time: number; label: string }[] = [];
  const lastStamps = new Map<Stream, number>();
  let pauses = 0;
  for (const chunk of chunksOf(source)) {
    const stream = streams.get(chunk.streamId);
    const s = stream ? chosen.indexOf(stream) : -1;
    if (!stream || chunk.tag !== TAG.samples || (s < 0 && (isSignal(stream) || stream.channel_count > 1))) continue;
    const previous = lastStamps.get(stream);
    const { stamps, values, texts } = readSamples(chunk.content(), stream, previous);
    if (stamps.length === 0) continue;
    lastStamps.set(stream, stamps[stamps.length - 1]);
    if (s < 0) {
      stamps.forEach((stamp, i) =>
        markers.push({ time: recorderTime(stream, stamp), label: texts.at(i) ?? String(values[0][i]) }),
      );
      if (markers.length > LIMITS.labelRuns)
        throw new InputError(source.name, `holds over ${LIMITS.labelRuns} markers.`);
      continue;
    }
    stamps.forEach((stamp, i) => {
      const isPause =
        Math.abs(stamp - (i > 0 ? stamps[i - 1] : (previous ?? stamp))) > PAUSE_SECONDS + 1 / stream.nominal_srate;
      pauses += Number(isPause);
      if (stream === fastest && (i === 0 || isPause)) anchors.push([recorderTime(stream, stamp), counts[s] + i]);
    });
    counts[s] += stamps.length;
    await sink(
      chosen.flatMap((other) =>
        other === stream ? values : Array<Float32Array>(other.channel_count).fill(new Float32Array()),
      ),
    );
  }

  const events = markers
    .filter(({ time }) => Number.isFinite(time))
    .map(({ time, label }) => {
      const before = pointBefore(anchors, time);
      const sample = anchors[before][1] + (time - anchors[before][0]) * rate;
      return { label, onsetSeconds: Math.min(sample, anchors.at(before + 1)?.[1] ?? Infinity) / rate };
    });
  const { labels, warnings } = runsOfEvents(events, rate, counts[chosen.indexOf(fastest)]);
  if (late.length > 0) warnings.push(`These streams start late, and so with a gap: ${listOf(late)}.`);
  if (pauses > 0)
    warnings.push(`Pauses or clock resets in the time stamps: ${pauses}. The samples are joined across them.`);
  const irregular = [...streams.values()].filter((stream) => !isSignal(stream) && stream.channel_count > 1);
  if (irregular.length > 0)
    warnings.push(`Streams with no rate or no numbers, left out: ${listOf(irregular.map(({ name }) => name))}.`);
  return { labels, warnings };
}

function readSamples(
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
