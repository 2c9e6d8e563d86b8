import { checkFrame } from '@sinew/devices';
import type { Frame, Notice, StreamStart } from '@sinew/contracts';
import { InputError, SinewError } from '@sinew/core';

const MAX_FRAMES_A_SECOND = 2000;
/** A link that stalled may catch up this many times faster than real time, after a burst of this many seconds. */
const [MAX_SPEED, BURST_SECONDS] = [4, 30];
/** A frame further from its place than these is no late or lost frame, but a broken counter. */
const [MAX_BEHIND, MAX_AHEAD] = [1000, 1_000_000];

/** Where a frame belongs in its stream. One that has no `firstSample` is not to be used. */
export interface Placement {
  readonly firstSample?: number;
  readonly notice?: Notice;
}

/** A token bucket. */
class Allowance {
  private left: number;
  private lastMs?: number;

  constructor(
    private readonly aSecond: number,
    private readonly burst: number,
  ) {
    this.left = burst;
  }

  covers(amount: number, nowMs: number): boolean {
    this.left = Math.min(this.burst, this.left + (this.aSecond * (nowMs - (this.lastMs ?? nowMs))) / 1000) - amount;
    this.lastMs = nowMs;
    return this.left >= 0;
  }
}

/** Checks a stream's frames, and places each on the signal's clock by its sequence number. */
export class FrameClock {
  /** Samples so far, with those of lost frames. */
  samples = 0;

  private expected?: number;
  /** The frames just behind `expected` that never came. */
  private missing: { from: number; to: number }[] = [];
  private readonly frames = new Allowance(MAX_FRAMES_A_SECOND, MAX_FRAMES_A_SECOND);
  private readonly seconds = new Allowance(MAX_SPEED, BURST_SECONDS);

  constructor(private readonly start: Pick<StreamStart, 'channels' | 'sampleRateHz' | 'lossless'>) {}

  place({ sequence, samples }: Frame, nowMs: number): Placement {
    const length = checkFrame(samples, this.start.channels, `frame ${sequence}`);
    if (!this.start.lossless) this.requirePace(sequence, length, nowMs);
    const expected = this.expected ?? sequence;
    const lost = sequence - expected;
    if (lost < -MAX_BEHIND || lost > MAX_AHEAD) {
      const problem = `came where frame ${expected} was due. If the counter was reset, open a new stream.`;
      throw new InputError(`frame ${sequence}`, problem);
    }
    if (lost < 0) return { notice: this.behind(sequence) };

    // Nothing tells how long the lost frames were, so they are taken to be as long as this one.
    const firstSample = this.samples + lost * length;
    this.samples = firstSample + length;
    this.expected = sequence + 1;
    if (lost === 0) return { firstSample };
    this.missing = [...this.missing.filter(({ to }) => to > sequence - MAX_BEHIND), { from: expected, to: sequence }];
    const which = lost === 1 ? `Frame ${expected} is` : `Frames ${expected} to ${sequence - 1} are`;
    const text = `${which} missing. No window spans the gap.`;
    return { firstSample, notice: { kind: 'gap', text, details: { sequence: expected, frames: lost } } };
  }

  private behind(sequence: number): Notice {
    const isLate = this.missing.some(({ from, to }) => from <= sequence && sequence < to);
    const text = `Frame ${sequence} came ${isLate ? 'after later frames' : 'again'}, and was left out.`;
    return { kind: isLate ? 'late' : 'repeat', text, details: { sequence } };
  }

  private requirePace(sequence: number, length: number, nowMs: number): void {
    const { sampleRateHz } = this.start;
    const problem = !this.frames.covers(1, nowMs)
      ? `more than ${MAX_FRAMES_A_SECOND} frames a second. Put more samples in each.`
      : !this.seconds.covers(length / sampleRateHz, nowMs) &&
        `samples come far faster than ${sampleRateHz} Hz. Check the rate, or set lossless to send a recording.`;
    if (problem) throw new SinewError('exhausted', `frame ${sequence}: ${problem}`);
  }
}
