import type { Signal } from '@sinew/signal';

/** The recent part of a signal, in arrays that are reused so that a stream allocates nothing for it. */
export class SignalBuffer {
  /** Sample `origin` of the whole signal is the first of each. They may be longer than what they hold. */
  channels: Signal = [];
  origin = 0;
  /** The samples so far. */
  end = 0;
  private neededFrom = 0;

  append(chunk: Signal): void {
    const { length } = chunk[0];
    if (this.channels.length === 0 || this.end + length - this.origin > this.channels[0].length)
      this.makeRoom(chunk.length, length);
    for (let c = 0; c < chunk.length; c++) this.channels[c].set(chunk[c], this.end - this.origin);
    this.end += length;
  }

  /** Says that no sample before this one will be read again. */
  release(sample: number): void {
    this.neededFrom = Math.max(this.neededFrom, sample);
  }

  private makeRoom(channels: number, more: number): void {
    const from = Math.min(this.neededFrom, this.end);
    const [old, kept] = [this.channels, this.end - from];
    if (kept + more > (old.at(0)?.length ?? -1))
      this.channels = Array.from({ length: channels }, () => new Float32Array(2 * kept + more + 2048));
    old.forEach((channel, c) => this.channels[c].set(channel.subarray(from - this.origin, this.end - this.origin)));
    this.origin = from;
  }
}
