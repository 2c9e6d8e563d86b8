import type { Reading } from '../boards/protocol.js';
import type { Frame } from './frames.js';

/** Gathers samples into frames of one length. A loss becomes skipped sequence numbers, so that it is never spliced over. */
export class Framer {
  private values: number[] = [];
  private sequence = 0;
  private lost = 0;

  constructor(
    private readonly channels: number,
    private readonly frameSamples: number,
  ) {}

  push(readings: readonly Reading[]): Frame[] {
    const frames: Frame[] = [];
    for (const reading of readings) {
      if ('lost' in reading) {
        this.lost += reading.lost + this.values.length / this.channels;
        this.values = [];
      } else if (this.values.push(...reading) === this.channels * this.frameSamples) frames.push(...this.flush());
    }
    return frames;
  }

  /** What has been gathered, as a frame, if there is anything. */
  flush(): Frame[] {
    if (this.values.length === 0) return [];
    if (this.lost > 0) this.sequence += Math.max(1, Math.round(this.lost / this.frameSamples));
    const samples = new Uint8Array(Float32Array.from(this.values).buffer);
    [this.values, this.lost] = [[], 0];
    return [{ sequence: this.sequence++, samples }];
  }
}
