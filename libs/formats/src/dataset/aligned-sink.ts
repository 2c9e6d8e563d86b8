import type { Channel, Signal } from '@sinew/signal';
import type { SampleSink } from '../reading/reader.js';

/**
 * Hands on chunks in which all channels of one rate have one length, as stored signals need. Streams of an XDF file
 * arrive in turns, and a column of a Delsys file may end early.
 */
export class AlignedSink {
  private readonly held: Float32Array[][];
  private readonly groups: number[][];

  constructor(
    channels: readonly Channel[],
    private readonly sink: SampleSink,
  ) {
    this.held = channels.map(() => []);
    this.groups = [...Map.groupBy(channels.keys(), (c) => channels[c].sampleRateHz).values()];
  }

  async write(chunk: Signal): Promise<void> {
    chunk.forEach((samples, c) => samples.length > 0 && this.held[c].push(samples));
    await this.flush(Math.min);
  }

  /** A channel that ends before the others of its rate ends in a gap. */
  async close(): Promise<void> {
    if (this.held.some((parts) => parts.length > 0)) await this.flush(Math.max);
  }

  private async flush(choose: (...lengths: number[]) => number): Promise<void> {
    const chunk: Float32Array[] = [];
    for (const group of this.groups) {
      const length = choose(...group.map((c) => this.held[c].reduce((sum, part) => sum + part.length, 0)));
      for (const c of group) chunk[c] = this.take(this.held[c], length);
    }
    await this.sink(chunk);
  }

  private take(parts: Float32Array[], length: number): Float32Array {
    if (parts.at(0)?.length === length) return parts.splice(0, 1)[0];
    const taken = new Float32Array(length).fill(NaN);
    for (let at = 0; at < length && parts.length > 0;) {
      const part = parts[0].subarray(0, length - at);
      taken.set(part, at);
      at += part.length;
      if (part.length === parts[0].length) parts.shift();
      else parts[0] = parts[0].subarray(part.length);
    }
    return taken;
  }
}
