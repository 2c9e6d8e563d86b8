import { InputError } from '@sinew/core';
import { LIMITS } from '../reading/limits.js';
import type { ByteSource } from '../reading/source.js';
import { chunksOf, TAG } from './xdf-chunks.js';
import { readSamples, recorderTime, type Stream } from './xdf-streams.js';

interface Marker {
  /** On the recorder's clock. */
  readonly time: number;
  readonly label: string;
}

/** The samples of the streams that `isMarkers` accepts, in order of time. */
export function readMarkers(
  source: ByteSource,
  streams: ReadonlyMap<number, Stream>,
  isMarkers: (stream: Stream) => boolean,
): Marker[] {
  const markers: Marker[] = [];
  const lastStamps = new Map<Stream, number | undefined>();
  for (const chunk of [...streams.values()].some(isMarkers) ? chunksOf(source) : []) {
    const stream = streams.get(chunk.streamId);
    if (!stream || chunk.tag !== TAG.samples || !isMarkers(stream)) continue;
    const { stamps, values, texts } = readSamples(chunk.content(), stream, lastStamps.get(stream));
    lastStamps.set(stream, stamps.at(-1) ?? lastStamps.get(stream));
    stamps.forEach((stamp, i) =>
      markers.push({ time: recorderTime(stream, stamp), label: texts.at(i) ?? String(values[0][i]) }),
    );
    if (markers.length > LIMITS.labelRuns) throw new InputError(source.name, `holds over ${LIMITS.labelRuns} markers.`);
  }
  return markers.filter(({ time }) => Number.isFinite(time)).sort((a, b) => a.time - b.time);
}

/** Gives each marker the sample whose stamp is nearest to its own, as the samples pass. A clock may drift from its rate. */
export class MarkerPlacer {
  private readonly placed: number[] = [];
  private lastTime = -Infinity;
  private lastSample = 0;

  constructor(
    private readonly markers: readonly Marker[],
    private readonly sampleRateHz: number,
  ) {}

  add(time: number, sample: number): void {
    for (
      let next;
      this.placed.length < this.markers.length && (next = this.markers[this.placed.length].time) <= time;
    ) {
      // A marker in a pause goes with the sample after it.
      const isEarlier = next - this.lastTime < Math.min(time - next, 1 / this.sampleRateHz);
      const lead = this.lastTime === -Infinity ? (time - next) * this.sampleRateHz : 0;
      this.placed.push(isEarlier ? this.lastSample : sample - lead);
    }
    this.lastTime = time;
    this.lastSample = sample;
  }

  get events(): { label: string; onsetSeconds: number }[] {
    return this.markers.map(({ time, label }, at) => {
      const sample = this.placed.at(at) ?? this.lastSample + (time - this.lastTime) * this.sampleRateHz;
      return { label, onsetSeconds: sample / this.sampleRateHz };
    });
  }
}
