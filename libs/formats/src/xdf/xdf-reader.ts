import { InputError, listOf, suggest } from '@sinew/core';
import { writeGap } from '../columns/gap-filler.js';
import { runsOfEvents } from '../columns/label-runs.js';
import { kindOf, unitOf } from '../columns/units.js';
import { checkChannelCount } from '../reading/limits.js';
import type { Findings, Reader, SampleSink } from '../reading/reader.js';
import type { ByteSource } from '../reading/source.js';
import { chunksOf, TAG } from './xdf-chunks.js';
import { MarkerPlacer, readMarkers } from './xdf-markers.js';
import { readSamples, readStreams, recorderTime, type Stream } from './xdf-streams.js';

/** Stamps jitter by far less than this. */
const PAUSE_SECONDS = 0.5;

/** How far, as a fraction, a stream's stamps may drift from its nominal rate before that is reported. */
const MAX_DRIFT = 0.005;

const isSignal = (stream: Stream): boolean =>
  stream.channel_format !== 'string' && stream.nominal_srate > 0 && stream.firstStamp !== undefined;

const rateOf = (stream: Stream): number => stream.nominal_srate || (stream.measuredRateHz ?? 0);

/** A stream of rate 0 may be a slow sensor's or a joystick's, so it is read only for want of another, or as EMG. */
function chooseStreams(all: readonly Stream[], wanted: string | undefined, place: string): Stream[] {
  const readable = all.filter((stream) => isSignal(stream) || stream.measuredRateHz !== undefined);
  const chosen = readable.filter((stream) =>
    wanted === undefined
      ? isSignal(stream) || !all.some(isSignal) || kindOf(`${stream.type} ${stream.name}`) === 'emg'
      : stream.name === wanted,
  );
  if (chosen.length > 0) return chosen;
  const namesOf = (streams: readonly Stream[]): string[] => streams.map(({ name }) => name);
  if (wanted !== undefined)
    throw new InputError(
      place,
      `holds no stream of evenly sampled numbers named "${wanted}". ${suggest(wanted, namesOf(readable))}`,
    );
  const rateless = namesOf(all.filter((stream) => stream.channel_format !== 'string' && stream.nominal_srate === 0));
  const cause =
    rateless.length > 0 ? ` These have rate 0, and too few samples to measure one: ${listOf(rateless)}.` : '';
  throw new InputError(place, `holds no stream of evenly sampled numbers.${cause}`);
}

/** Streams with a rate are channels, at their nominal rate. One-channel streams of text or of no rate are labels. */
export const xdfReader: Reader = {
  name: 'xdf',
  detects: (head) => head.toString('latin1', 0, 4) === 'XDF:',
  async open(source, { stream: wanted }) {
    const streams = await readStreams(source);
    const chosen = chooseStreams([...streams.values()], wanted, source.name);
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
            sampleRateHz: rateOf(stream),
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
  const counts = chosen.map((stream, s) => Math.round((starts[s] - Math.min(...starts)) * rateOf(stream)));
  const late = chosen.filter((_, s) => counts[s] > 0).map(({ name }) => name);
  const perChannel = <T>(of: (stream: Stream, s: number) => T): T[] =>
    chosen.flatMap((stream, s) => Array<T>(stream.channel_count).fill(of(stream, s)));
  await writeGap(
    sink,
    perChannel((_, s) => counts[s]),
    0,
    source.name,
  );

  const fastest = chosen.reduce((best, stream) => (rateOf(stream) > rateOf(best) ? stream : best));
  const isSpare = (stream: Stream): boolean => !isSignal(stream) && !chosen.includes(stream);
  const markers = readMarkers(source, streams, (stream) => isSpare(stream) && stream.channel_count === 1);
  const placer = new MarkerPlacer(markers, rateOf(fastest));
  const clocks = chosen.map(() => ({ last: NaN, seconds: 0, steps: 0, pauses: 0, samples: 0 }));
  for (const chunk of chunksOf(source)) {
    const s = chosen.findIndex((stream) => stream === streams.get(chunk.streamId));
    if (s < 0 || chunk.tag !== TAG.samples) continue;
    const [stream, clock] = [chosen[s], clocks[s]];
    const { stamps, values } = readSamples(chunk.content(), stream, clock.last || 0);
    stamps.forEach((stamp, i) => {
      const step = stamp - clock.last;
      clock.last = stamp;
      if (Math.abs(step) > PAUSE_SECONDS + 1 / rateOf(stream)) clock.pauses++;
      else if (!Number.isNaN(step)) {
        clock.seconds += step;
        clock.steps++;
      }
      if (stream === fastest && markers.length > 0) placer.add(recorderTime(stream, stamp), counts[s] + i);
    });
    counts[s] += stamps.length;
    clock.samples += stamps.length;
    await sink(
      chosen.flatMap((other) =>
        other === stream ? values : Array<Float32Array>(other.channel_count).fill(new Float32Array()),
      ),
    );
  }

  const { labels, warnings } = runsOfEvents(placer.events, rateOf(fastest), counts[chosen.indexOf(fastest)]);
  chosen.forEach((stream, s) => {
    const { name, nominal_srate: nominal, statedCount } = stream;
    const { steps, seconds, samples } = clocks[s];
    const measured = Number((steps / seconds).toPrecision(4));
    if (nominal === 0) warnings.push(`The stream ${name} has rate 0. Its stamps give ${rateOf(stream)} Hz.`);
    else if (seconds > 1 && Math.abs(measured / nominal - 1) > MAX_DRIFT)
      warnings.push(`The stream ${name} states ${nominal} Hz, which is used, but its stamps give ${measured} Hz.`);
    // Some recorders count one sample too few.
    if (Math.abs((statedCount ?? samples) - samples) > 1)
      warnings.push(`The stream ${name} has ${samples} samples, but its footer states ${String(statedCount)}.`);
  });
  const pauses = clocks.reduce((sum, clock) => sum + clock.pauses, 0);
  if (late.length > 0) warnings.push(`These streams start late, and so with a gap: ${listOf(late)}.`);
  if (pauses > 0)
    warnings.push(`Pauses or clock resets in the time stamps: ${pauses}. The samples are joined across them.`);
  const irregular = [...streams.values()].filter((stream) => isSpare(stream) && stream.channel_count > 1);
  if (irregular.length > 0)
    warnings.push(`Streams with no rate or no numbers, left out: ${listOf(irregular.map(({ name }) => name))}.`);
  return { labels, warnings };
}
