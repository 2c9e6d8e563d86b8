import type { Acquisition, ChannelNote, Recording, Segment, Signal } from '../recording.js';
import { fastestRateOf } from '../samples.js';
import { type Behaviour, BehaviourWatch } from './behaviour.js';

/** Raise it whenever a screening would come out differently, as that retires the stored ones. */
export const SCREENING_VERSION = 1;

/** The most blocks that are held, over all channels. A longer recording gets longer blocks. */
const MAX_BLOCKS = 1 << 19;
const FIRST_BLOCK_SAMPLES = 16;

export interface ScreenedChannel extends ChannelNote {
  readonly behaviour: Behaviour;
  /** Of a constant. */
  readonly value?: number;
}

/** One channel's levels under one label. A segment's level is the mean of its samples. */
export type Levels = readonly [
  segments: number,
  meanLevel: number,
  /** The sum of the squared distances of the levels from their mean. */
  scatter: number,
  /** The mean, over the segments, of the samples' variance. */
  variance: number,
  /** Likewise, of their third central moment. */
  thirdMoment: number,
];

/** All that is needed of a recording's samples to tell whether its channels are muscle. It is small, plain data. */
export interface Screening {
  readonly version: number;
  readonly channels: readonly ScreenedChannel[];
  /** With the levels of each channel. */
  readonly labels: readonly { readonly label: string; readonly levels: readonly Levels[] }[];
}

export const NO_LEVELS: Levels = [0, 0, 0, 0, 0];

/** The levels of both, by the pairwise update of Chan, Golub and LeVeque. */
export function joinLevels(a: Levels, b: Levels): Levels {
  const count = a[0] + b[0];
  if (a[0] === 0 || b[0] === 0) return a[0] === 0 ? b : a;
  const share = b[0] / count;
  const distance = b[1] - a[1];
  return [
    count,
    a[1] + share * distance,
    a[2] + b[2] + distance ** 2 * a[0] * share,
    a[3] + share * (b[3] - a[3]),
    a[4] + share * (b[4] - a[4]),
  ];
}

/** A channel's sums over blocks of samples, as a file's labels may be known only after its last sample. */
class BlockSums {
  private size = FIRST_BLOCK_SAMPLES;
  /** The sums are of the values less this one, which keeps a large offset from drowning them. */
  private origin = NaN;
  /** For each block, the sums of the first three powers. */
  private powers: number[][] = [[], [], []];
  private open = { samples: 0, sum: 0, squares: 0, cubes: 0 };

  constructor(private readonly maxBlocks: number) {}

  add(values: Float32Array): void {
    if (Number.isNaN(this.origin)) this.origin = values.find(Number.isFinite) ?? NaN;
    const { origin, open } = this;
    for (let at = 0; at < values.length;) {
      const end = Math.min(values.length, at + this.size - open.samples);
      let { sum, squares, cubes } = open;
      open.samples += end - at;
      for (; at < end; at++) {
        const value = values[at] - origin;
        sum += value;
        squares += value * value;
        cubes += value * value * value;
      }
      open.sum = sum;
      open.squares = squares;
      open.cubes = cubes;
      if (open.samples === this.size) this.closeBlock();
    }
  }

  /** Of the whole blocks in a stretch that have no gap. */
  levelsOf(start: number, end: number): Levels {
    const { powers, size } = this;
    const totals = [0, 0, 0];
    let samples = 0;
    const last = Math.min(powers[0].length, Math.floor(end / size));
    for (let block = Math.ceil(start / size); block < last; block++) {
      if (!Number.isFinite(powers[0][block])) continue;
      samples += size;
      for (let power = 0; power < 3; power++) totals[power] += powers[power][block];
    }
    if (samples === 0) return NO_LEVELS;
    const [mean, squares, cubes] = totals.map((total) => total / samples);
    return [1, this.origin + mean, 0, Math.max(0, squares - mean ** 2), cubes - 3 * mean * squares + 2 * mean ** 3];
  }

  private closeBlock(): void {
    const { open, powers } = this;
    powers[0].push(open.sum);
    powers[1].push(open.squares);
    powers[2].push(open.cubes);
    open.samples = open.sum = open.squares = open.cubes = 0;
    if (powers[0].length < this.maxBlocks) return;
    this.powers = powers.map((all) => Array.from({ length: all.length / 2 }, (_, at) => all[2 * at] + all[2 * at + 1]));
    this.size *= 2;
  }
}

/** Screens a recording as its chunks pass, in bounded memory. */
export class Screener {
  private readonly watches: BehaviourWatch[];
  private readonly blocks: BlockSums[];

  constructor(private readonly acquisition: Acquisition) {
    const { channels } = acquisition;
    this.watches = channels.map(({ sampleRateHz }) => new BehaviourWatch(sampleRateHz));
    this.blocks = channels.map(() => new BlockSums(2 * Math.ceil(MAX_BLOCKS / 2 / channels.length)));
  }

  add(chunk: Signal): this {
    chunk.forEach((values, c) => {
      this.watches[c].add(values);
      this.blocks[c].add(values);
    });
    return this;
  }

  finish(segments: readonly Omit<Segment, 'repetition'>[], notes: readonly ChannelNote[] = []): Screening {
    const fastest = fastestRateOf(this.acquisition);
    return {
      version: SCREENING_VERSION,
      channels: this.watches.map(({ behaviour, firstValue }, c) => ({
        ...notes[c],
        behaviour,
        ...(behaviour === 'constant' && { value: firstValue }),
      })),
      labels: Array.from(
        Map.groupBy(segments, ({ label }) => label),
        ([label, own]) => ({
          label,
          levels: this.blocks.map((blocks, c) => {
            const scale = this.acquisition.channels[c].sampleRateHz / fastest;
            return own.map(({ start, end }) => blocks.levelsOf(start * scale, end * scale)).reduce(joinLevels);
          }),
        }),
      ),
    };
  }
}

/** Screens a recording that is in memory. */
export function screen({ acquisition, samples, labels, channelNotes }: Recording): Screening {
  return new Screener(acquisition).add(samples).finish(labels, channelNotes);
}
