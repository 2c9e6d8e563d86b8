import type { Board, Reading } from './protocol.js';

const RATE_OVER_MS = 10_000;
const MIN_RATE_OVER_MS = 2000;
const MAINS_HZ = [50, 60];
/** The top step of a BITalino's 6-bit inputs is at 0.97 of its range. */
const NEAR_FULL_SCALE = 0.96;
/** A strong contraction may touch the limit now and then. */
const MAX_CLIPPED_SHARE = 0.05;
const MAX_HUM_SHARE = 0.5;

export interface Contact {
  /** A loose electrode leaves its amplifier at a limit, silent, or picking up the mains. */
  readonly state: 'good' | 'saturated' | 'flat' | 'hum';
  /** Without offset and drift. */
  readonly rms: number;
}

/** What can be told of a board without a model: how fast samples come, and from the last second each channel's contact. */
export class SignalCheck {
  lostSamples = 0;

  private recent: (readonly number[])[] = [];
  /** How many samples the board had taken by each time. */
  private arrivals: { atMs: number; taken: number }[] = [];
  private taken = 0;

  constructor(private readonly board: Pick<Board, 'channels' | 'sampleRateHz' | 'fullScale'>) {}

  push(readings: readonly Reading[], atMs: number): void {
    for (const reading of readings) {
      this.taken += 'lost' in reading ? reading.lost : 1;
      if ('lost' in reading) this.lostSamples += reading.lost;
      else this.recent.push(reading);
    }
    if (this.recent.length > 2 * this.second) this.recent = this.recent.slice(-this.second);
    this.arrivals.push({ atMs, taken: this.taken });
    while (this.arrivals[0].atMs < atMs - RATE_OVER_MS) this.arrivals.shift();
  }

  /** Forgets the signal, as after the board was away. */
  restart(): void {
    this.recent = [];
    this.arrivals = [];
  }

  /** The slope of samples against time, by least squares, as they arrive in bursts. Lost samples count. */
  get rateHz(): number | undefined {
    const { arrivals } = this;
    if (arrivals.length === 0 || arrivals[arrivals.length - 1].atMs - arrivals[0].atMs < MIN_RATE_OVER_MS)
      return undefined;
    const seconds = centred(arrivals.map(({ atMs }) => atMs / 1000));
    return dot(seconds, centred(arrivals.map(({ taken }) => taken))) / dot(seconds, seconds);
  }

  /** Empty until a second of signal has come. */
  get contacts(): Contact[] {
    if (this.recent.length < this.second) return [];
    const samples = this.recent.slice(-this.second);
    return Array.from({ length: this.board.channels }, (_, c) => this.contactOf(samples.map((sample) => sample[c])));
  }

  private get second(): number {
    return Math.max(3, Math.round(this.board.sampleRateHz));
  }

  private contactOf(values: readonly number[]): Contact {
    const { sampleRateHz, fullScale = Infinity } = this.board;
    const swings = withoutTrend(values);
    const power = dot(swings, swings) / values.length;
    const rms = Math.sqrt(power);
    const clipped = values.filter((value) => Math.abs(value) >= NEAR_FULL_SCALE * fullScale).length;
    if (clipped > MAX_CLIPPED_SHARE * values.length) return { state: 'saturated', rms };
    if (values.every((value) => value === values[0])) return { state: 'flat', rms: 0 };
    const hums = MAINS_HZ.some(
      (hz) => hz < sampleRateHz / 2 && powerAt(swings, hz / sampleRateHz) > MAX_HUM_SHARE * power,
    );
    return { state: hums ? 'hum' : 'good', rms };
  }
}

function dot(a: readonly number[], b: readonly number[]): number {
  return a.reduce((sum, value, at) => sum + value * b[at], 0);
}

function centred(values: readonly number[]): number[] {
  const mean = values.reduce((sum, value) => sum + value, 0) / values.length;
  return values.map((value) => value - mean);
}

function withoutTrend(values: readonly number[]): number[] {
  const times = centred(values.map((_, at) => at));
  const swings = centred(values);
  const slope = dot(times, swings) / dot(times, times);
  return swings.map((value, at) => value - slope * times[at]);
}

/** The mean square of the sinusoid of `cycles` a sample. */
function powerAt(values: readonly number[], cycles: number): number {
  const along = (wave: (angle: number) => number): number =>
    values.reduce((sum, value, at) => sum + value * wave(2 * Math.PI * cycles * at), 0) / values.length;
  return 2 * (along(Math.cos) ** 2 + along(Math.sin) ** 2);
}
