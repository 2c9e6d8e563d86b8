import { InputError, suggest } from '@sinew/core';
import { type Channel, fastestRateOf, joinSignals, type Signal, type TargetSignal } from '@sinew/signal';
import type { FileChannel, OpenRecording } from '../reading/reader.js';
import { holdsVariables, openRecording } from '../reading/registry.js';
import type { ByteSource } from '../reading/source.js';
import { indexOfSource, type KeptChannel } from './channels.js';
import { type Manifest, MANIFEST_NAME } from './manifest.js';

type Wanted = NonNullable<Manifest['targets']>[number];

/** A target and the signal may differ in length by this share, or by a second, and still be of one recording. */
const LENGTH_TOLERANCE = 0.01;
/** So many samples of each input are held against each target, to find one that is there twice. */
const COMPARED_SAMPLES = 2000;

interface Track extends Pick<FileChannel, 'name' | 'unit' | 'sampleRateHz'> {
  readonly samples: Float32Array;
}

/** Gathers the targets of one file: its columns as it is decoded, and its other variables afterwards. */
export class TargetCollector {
  private readonly wanted: readonly (Wanted & { readonly index: number; readonly chunks: Signal[] })[];
  private readonly heads: Float32Array[];

  constructor(
    private readonly channels: readonly FileChannel[],
    private readonly kept: readonly KeptChannel[],
    private readonly manifest: Manifest,
    private readonly path: string,
  ) {
    this.wanted = (manifest.targets ?? []).map((own) => ({
      ...own,
      index: indexOfSource(channels, own.source),
      chunks: [],
    }));
    this.heads = kept.map(() => new Float32Array());
  }

  /** Takes a chunk of all the file's channels. */
  add(chunk: Signal): void {
    if (this.wanted.length === 0) return;
    for (const { index, chunks } of this.wanted) if (index >= 0) chunks.push([chunk[index]]);
    this.kept.forEach(({ index }, c) => {
      const room = COMPARED_SAMPLES - this.heads[c].length;
      if (room > 0) this.heads[c] = Float32Array.of(...this.heads[c], ...chunk[index].subarray(0, room));
    });
  }

  /** `sampleCount` is that of the fastest input. */
  async finish(source: ByteSource, sampleCount: number): Promise<{ targets?: TargetSignal; warnings: string[] }> {
    if (this.wanted.length === 0) return { warnings: [] };
    const signalHz = fastestRateOf({ channels: this.kept });
    const seconds = sampleCount / signalHz;
    const tracks: (Track & Pick<Channel, 'sampleRateHz'>)[] = [];
    for (const wanted of this.wanted) {
      const found =
        wanted.index >= 0
          ? [{ ...this.channels[wanted.index], samples: joinSignals(wanted.chunks, 1)[0] }]
          : await this.readVariable(source, wanted);
      found.forEach((track, at) => {
        const name = wanted.name === undefined ? track.name : numbered(wanted.name, at, found.length);
        const sampleRateHz =
          wanted.sampleRateHz ?? this.rateOf({ ...track, name }, signalHz, seconds, wanted.index >= 0);
        tracks.push({ name, unit: wanted.unit ?? track.unit, sampleRateHz, samples: track.samples });
      });
    }
    tracks.forEach((track, at) => {
      if (tracks.findIndex(({ name }) => name === track.name) < at)
        throw new InputError(this.path, `two targets are named "${track.name}". Name each once in ${MANIFEST_NAME}.`);
      this.requireNoInput(track);
    });
    return {
      targets: {
        channels: tracks.map(({ samples: _, ...channel }) => channel),
        samples: tracks.map(({ samples }) => samples),
      },
      warnings: tracks.flatMap(({ name, samples, sampleRateHz }) => {
        if (samples.every(Number.isNaN)) return `The target ${name} is all gaps.`;
        const own = samples.length / sampleRateHz;
        return isAsLong(own, seconds)
          ? []
          : `The target ${name} lasts ${own.toFixed(1)} s, and the signal ${seconds.toFixed(1)} s. Check its rate.`;
      }),
    };
  }

  private async readVariable(source: ByteSource, { source: name }: Wanted): Promise<Track[]> {
    const missing = `has no target "${name}", which ${MANIFEST_NAME} asks for.`;
    const names = this.channels.map((channel) => channel.name);
    if (typeof name === 'number' || !holdsVariables(source))
      throw new InputError(this.path, `${missing} ${suggest(String(name), names)}`);
    let file: OpenRecording;
    try {
      file = await openRecording(source, { variable: name, timeColumn: false });
    } catch (cause) {
      if (!(cause instanceof InputError)) throw cause;
      throw new InputError(this.path, `${missing} ${cause.message}`, { cause });
    }
    const chunks: Signal[] = [];
    await file.decode((chunk) => void chunks.push(chunk));
    return joinSignals(chunks, file.channels.length).map((samples, c, all) => {
      const channel = file.channels[c];
      const isNameless = channel.name === `ch${c + 1}`;
      return { ...channel, name: isNameless ? numbered(name, c, all.length) : channel.name, samples };
    });
  }

  /** A rate that lies beside a variable may be the signal's, so it counts only if the two then last as long. */
  private rateOf({ name, samples, sampleRateHz }: Track, signalHz: number, seconds: number, isColumn: boolean): number {
    if (isColumn) return sampleRateHz ?? this.manifest.sampleRateHz ?? signalHz;
    const rate = [sampleRateHz, signalHz].find(
      (hz) => hz && Math.abs(samples.length / hz - seconds) <= LENGTH_TOLERANCE * seconds,
    );
    if (rate) return rate;
    const problem = `the target "${name}" has ${samples.length} samples in ${seconds.toFixed(1)} s, and states no rate that fits.`;
    throw new InputError(this.path, `${problem} Give its sampleRateHz under targets in ${MANIFEST_NAME}.`);
  }

  private requireNoInput({ name, samples }: Track): void {
    const twin = this.heads.findIndex(
      (head) => head.some((value) => value !== head[0]) && head.every((value, i) => Object.is(value, samples[i])),
    );
    if (twin < 0) return;
    const problem = `the target "${name}" is also the input ${this.kept[twin].name}, so a model would read its answer.`;
    throw new InputError(this.path, `${problem} Name the inputs with channels or variable in ${MANIFEST_NAME}.`);
  }
}

const numbered = (name: string, at: number, count: number): string => (count > 1 ? `${name}${at + 1}` : name);

const isAsLong = (a: number, b: number): boolean => Math.abs(a - b) <= Math.max(1, LENGTH_TOLERANCE * b);
