import { framePower } from '@sinew/kernels';
import type { Acquisition, Signal } from '@sinew/signal';
import { frameSizeOf, muscleChannelsOf } from '../detection/muscles.js';
import { medianOfFew } from '../detection/series.js';

/** A level is the median of this many frames, so a spike of three frames or fewer goes unseen. */
const MEDIAN_FRAMES = 7;
const CONFIRM_FRAMES = 2;
const SETTLE_SECONDS = 0.25;
const RELEASE_SECONDS = 0.3;
/** Time constants. Until the first onset a floor may be a contraction's level, so it falls sooner. */
const [FLOOR_SECONDS, FIRST_FALL_SECONDS, EFFORT_SECONDS] = [1.5, 0.3, 10];
/** Activity under this share of recent effort, in dB, is muscle tone, and the floor follows it. */
const TONE_SHARE = 0.5;
/** The floor creeps up under activity, so that a lasting change of noise cannot hold the gate open for ever. */
const CREEP_DB_PER_SECOND = 0.3;
/** The shares of recent effort, in dB, that open the gate, and of that threshold that keep it open. */
const [OPEN_SHARE, HOLD_SHARE] = [0.45, 0.7];
/** Digital silence, in dB. */
const SILENCE = -300;

export interface GateChange {
  readonly active: boolean;
  /** Where the movement is thought to have begun or ended, in samples since the stream began. */
  readonly sample: number;
  /** How many samples had come when that was known. */
  readonly reportedAt: number;
}

export interface Activity {
  /** At the end of the chunk. */
  readonly active: boolean;
  /** From 0 at rest to 1 at the strongest recent effort. */
  readonly strength: number;
  /** The onsets and offsets that this chunk brought. */
  readonly changes: readonly GateChange[];
}

/**
 * Tells causally whether any muscle is active. The answer does not depend on how the stream is cut into chunks.
 * It takes what it first hears as rest, so a stream that starts in a contraction is inactive until the next one.
 */
export class ActivityGate {
  private readonly channels: number[];
  private readonly isRaw: boolean;
  private readonly size: number;
  private readonly frameSeconds: number;
  private readonly leastRiseDb: number;
  /** For each channel: the samples of the unfinished frame, and the last frames' levels in dB. */
  private readonly pending: Float32Array[];
  private readonly recent: Float64Array[];
  private readonly floors: Float64Array;
  private readonly scratch = new Float64Array(MEDIAN_FRAMES);
  private filled = 0;
  private frames = 0;
  private active = false;
  private hasOpened = false;
  /** How many frames in a row have spoken against `active`. */
  private against = 0;
  private riseDb = 0;
  private effortDb = 0;

  constructor(acquisition: Pick<Acquisition, 'channels' | 'signal'>) {
    this.channels = muscleChannelsOf(acquisition);
    const { sampleRateHz } = acquisition.channels[this.channels[0]];
    this.isRaw = acquisition.signal === 'raw';
    this.size = frameSizeOf(sampleRateHz, acquisition.signal);
    this.frameSeconds = this.size / sampleRateHz;
    // Fewer samples and channels make a noisier level. EMG's band gives 10 ms no more than about nine free values.
    const freedom = this.isRaw ? Math.min(9, this.size - 1) : 9;
    this.leastRiseDb = 2 + 10 / Math.sqrt(freedom * Math.sqrt(this.channels.length));
    this.pending = this.channels.map(() => new Float32Array(this.size));
    this.recent = this.channels.map(() => new Float64Array(MEDIAN_FRAMES));
    this.floors = new Float64Array(this.channels.length);
  }

  /** Takes the next samples of every channel of the acquisition. */
  push(chunk: Signal): Activity {
    const changes: GateChange[] = [];
    const count = this.filled + chunk[this.channels[0]].length;
    const power = this.channels.map((channel, c) => this.framesWith(chunk[channel], this.pending[c]));
    this.filled = count % this.size;
    for (let frame = 0; frame < power[0].length; frame++) {
      this.measure(power, frame);
      if (this.decide()) changes.push(this.flip());
    }
    const strength = this.active ? Math.min(1, this.riseDb / this.effortDb) : 0;
    return { active: this.active, strength, changes };
  }

  private framesWith(samples: Float32Array, pending: Float32Array): Float32Array {
    let joined = samples;
    if (this.filled > 0) {
      joined = new Float32Array(this.filled + samples.length);
      joined.set(pending.subarray(0, this.filled));
      joined.set(samples, this.filled);
    }
    pending.set(joined.subarray(joined.length - (joined.length % this.size)));
    return framePower(joined, this.size, this.isRaw);
  }

  private measure(power: Signal, frame: number): void {
    const { floors, frameSeconds } = this;
    const slot = this.frames++ % MEDIAN_FRAMES;
    const isHeld = this.active && this.riseDb > TONE_SHARE * this.effortDb;
    const fallSeconds = this.hasOpened ? FLOOR_SECONDS : FIRST_FALL_SECONDS;
    let squares = 0;
    let working = 0;
    for (let c = 0; c < power.length; c++) {
      const value = power[c][frame];
      this.recent[c][slot] = value > 0 && value < Infinity ? 10 * Math.log10(value) : SILENCE;
      this.scratch.set(this.recent[c]);
      const level = medianOfFew(this.scratch);
      if (this.frames <= MEDIAN_FRAMES) floors[c] = level;
      // A gap or a flat channel says nothing of rest, and must not pull the floor down.
      if (level === SILENCE) continue;
      if (floors[c] === SILENCE) floors[c] = Math.max(...this.recent[c]);
      const rise = level - floors[c];
      working++;
      if (rise > 0) squares += rise * rise;
      if (this.isSettling) floors[c] += rise / MEDIAN_FRAMES;
      else if (rise < 0) floors[c] += (rise * frameSeconds) / fallSeconds;
      else floors[c] += frameSeconds * (isHeld ? CREEP_DB_PER_SECOND : rise / FLOOR_SECONDS);
    }
    this.riseDb = this.isSettling ? 0 : Math.sqrt(squares / Math.max(1, working));
    this.effortDb = Math.max(this.riseDb, this.effortDb * (1 - frameSeconds / EFFORT_SECONDS));
  }

  private get isSettling(): boolean {
    return this.frames <= MEDIAN_FRAMES || this.frames * this.frameSeconds <= SETTLE_SECONDS;
  }

  private decide(): boolean {
    const threshold = Math.max(this.leastRiseDb, OPEN_SHARE * this.effortDb);
    const disagrees = this.active ? this.riseDb < HOLD_SHARE * threshold : this.riseDb > threshold;
    this.against = disagrees ? this.against + 1 : 0;
    return this.against >= (this.active ? RELEASE_SECONDS / this.frameSeconds : CONFIRM_FRAMES);
  }

  private flip(): GateChange {
    // The median lags a step by half its length.
    const began = this.frames - this.against - (MEDIAN_FRAMES >> 1);
    this.active = !this.active;
    this.hasOpened = true;
    this.against = 0;
    return { active: this.active, sample: began * this.size, reportedAt: this.frames * this.size };
  }
}
