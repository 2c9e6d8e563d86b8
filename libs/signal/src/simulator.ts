// Synthetic surface EMG: muscles round a forearm, each a band of Gaussian noise, picked up by a ring of electrodes.
import { InputError, Random, suggest } from '@sinew/core';
import { SectionFilter } from '@sinew/kernels';
import { designBandpass } from './filters/butterworth-design.js';
import type { Acquisition, Recording, Segment, Signal } from './recording.js';
import { joinSignals, toSamples } from './samples.js';

/** How hard each gesture drives each muscle, in order round the arm from the flexors. */
const DRIVES: Readonly<Record<string, readonly number[]>> = {
  rest: [0, 0, 0, 0, 0, 0],
  fist: [0.9, 0.8, 0.3, 0.4, 0.3, 0.5],
  open: [0.1, 0.2, 0.6, 0.9, 0.6, 0.1],
  flexion: [1, 0.5, 0.1, 0.05, 0.1, 0.6],
  extension: [0.05, 0.1, 0.4, 0.8, 1, 0.2],
  pinch: [0.3, 0.6, 0.5, 0.2, 0.1, 0.1],
  point: [0.5, 0.2, 0.1, 0.6, 0.2, 0.3],
};
const MUSCLES = DRIVES.rest.length;
const FULL_DRIVE_MV = 0.5;
const RISE_MS = 25;
/** The simulated targets, with the value of each at the full effort of the gestures that move it. */
const TARGETS: readonly { name: string; unit: string; full: Partial<Record<string, number>> }[] = [
  { name: 'wrist', unit: 'deg', full: { flexion: 70, extension: -60 } },
  { name: 'grip', unit: 'N', full: { fist: 200, pinch: 50, point: 80 } },
];
/** Of a swelling contraction, whose effort is held for this long at a time. */
const EFFORT_STEP_MS = 10;

export const SIMULATED_GESTURES: readonly string[] = Object.keys(DRIVES);

/** Makes the function that answers a cue with a gesture. Each cue that the arm does not know takes the next that it does. */
export function cueFollower(): (cue: string) => string {
  const gestures = SIMULATED_GESTURES.filter((gesture) => gesture !== 'rest');
  const strangers: string[] = [];
  return (cue) => {
    if (!cue || SIMULATED_GESTURES.includes(cue)) return cue;
    if (!strangers.includes(cue)) strangers.push(cue);
    return gestures[strangers.indexOf(cue) % gestures.length];
  };
}

export interface ArmOptions {
  /** Default 1. */
  readonly seed?: number;
  /** Sets the muscles' places, spectra and habits. Default "1". */
  readonly subject?: string;
  /** Sets the electrodes' gains, a slight slip of the band, and the noise. Default "1". */
  readonly session?: string;
  /** Default 8. */
  readonly channels?: number;
  /** Default 1000. */
  readonly sampleRateHz?: number;
}

/** One subject in one session, giving signal on demand. */
export class SimulatedArm {
  readonly acquisition: Acquisition;
  /** How far the band is turned, in electrodes. */
  turn = 0;
  /** The RMS of the amplifiers' noise. */
  noiseMv = 0.01;

  private readonly random: Random;
  private readonly muscles: { angle: number; habit: Map<string, number>; spectrum: SectionFilter; level: number }[];
  private readonly gains: number[];
  private readonly slip: number;
  private readonly rise: number;
  private gesture = 'rest';
  private targets: readonly number[] = DRIVES.rest;

  constructor({ seed = 1, subject = '1', session = '1', channels = 8, sampleRateHz = 1000 }: ArmOptions = {}) {
    const body = new Random(seed, subject);
    const topHz = Math.min(350, 0.45 * sampleRateHz);
    this.muscles = Array.from({ length: MUSCLES }, (_, m) => ({
      angle: (2 * Math.PI * (m + body.uniform(-0.25, 0.25))) / MUSCLES,
      habit: new Map(SIMULATED_GESTURES.map((gesture) => [gesture, Math.exp(0.25 * body.normal())])),
      spectrum: new SectionFilter(
        designBandpass(2, topHz * body.uniform(0.08, 0.16), topHz * body.uniform(0.5, 1), sampleRateHz),
      ),
      level: 0,
    }));
    this.random = new Random(seed, subject, session);
    this.gains = Array.from({ length: channels }, () => Math.exp(0.08 * this.random.normal()));
    this.slip = 0.08 * this.random.normal();
    this.rise = 1 - Math.exp(-1000 / (RISE_MS * sampleRateHz));
    this.acquisition = {
      channels: this.gains.map((_, c) => ({ name: `emg${c + 1}`, kind: 'emg', unit: 'mV', sampleRateHz })),
      signal: 'raw',
      layout: 'ring',
    };
  }

  /** The next samples while the arm holds `gesture`, with an `effort` from 0 to 1. No two contractions are alike. */
  next(gesture: string, samples: number, effort = 1): Signal {
    if (gesture !== this.gesture) this.begin(gesture);
    const sources = this.muscles.map((muscle, m) => {
      const [source] = muscle.spectrum.process([this.noise(samples, FULL_DRIVE_MV)]);
      for (let i = 0; i < samples; i++)
        source[i] *= muscle.level += this.rise * (effort * this.targets[m] - muscle.level);
      return source;
    });
    return this.gains.map((gain, c) => {
      const channel = this.noise(samples, this.noiseMv);
      const angle = (2 * Math.PI * (c + this.slip + this.turn)) / this.gains.length;
      sources.forEach((source, m) => {
        const pickup = gain * Math.exp(3 * (Math.cos(angle - this.muscles[m].angle) - 1));
        for (let i = 0; i < samples; i++) channel[i] += pickup * source[i];
      });
      return channel;
    });
  }

  private begin(gesture: string): void {
    if (!SIMULATED_GESTURES.includes(gesture)) {
      throw new InputError('simulator', `"${gesture}" is not a gesture. ${suggest(gesture, SIMULATED_GESTURES)}`);
    }
    const effort = this.random.uniform(0.8, 1.2);
    this.gesture = gesture;
    this.targets = this.muscles.map(
      ({ habit }, m) => DRIVES[gesture][m] * effort * (habit.get(gesture) ?? 1) * Math.exp(0.08 * this.random.normal()),
    );
  }

  private noise(samples: number, rms: number): Float32Array {
    const noise = new Float32Array(samples);
    for (let i = 0; i < samples; i++) noise[i] = rms * this.random.normal();
    return noise;
  }
}

export interface SimulationOptions extends Omit<ArmOptions, 'subject' | 'session'> {
  /** Default 3. */
  readonly subjects?: number;
  /** Default 2. */
  readonly sessions?: number;
  /** Of each gesture in a session. Default 3. */
  readonly repetitions?: number;
  /** Default: all but rest. */
  readonly gestures?: readonly string[];
  /** Default 2000. */
  readonly holdMs?: number;
  /** Before each contraction. Default 1000. */
  readonly restMs?: number;
  /** Whether each contraction swells and fades, and the recordings have the targets `wrist` and `grip`. Default false. */
  readonly continuous?: boolean;
}

/** A continuous synthetic recording for each subject and session, labelled at the true edges. */
export function simulateRecordings(options: SimulationOptions = {}): Recording[] {
  const names = (count: number): string[] => Array.from({ length: count }, (_, index) => String(index + 1));
  const { subjects = 3, sessions = 2, repetitions = 3, holdMs = 2000, restMs = 1000 } = options;
  const gestures = options.gestures ?? SIMULATED_GESTURES.filter((gesture) => gesture !== 'rest');

  return names(subjects).flatMap((subject) =>
    names(sessions).map((session) => {
      const arm = new SimulatedArm({ ...options, subject, session });
      const { channels } = arm.acquisition;
      const labels: Segment[] = [];
      const moves: Signal[] = [];
      const peaks = new Random(options.seed ?? 1, subject, session, 'peaks');
      const hold = (label: string, repetition: string, milliseconds: number): Signal => {
        const [start, length] = [labels.at(-1)?.end ?? 0, toSamples(milliseconds, channels[0].sampleRateHz)];
        labels.push({ start, end: start + length, label, repetition });
        if (!options.continuous) return arm.next(label, length);
        const { signal, values } = swell(arm, label, length, peaks.uniform(0.5, 1));
        moves.push(values);
        return signal;
      };
      const chunks = names(repetitions).flatMap((repetition) =>
        gestures.flatMap((gesture) => [hold('rest', repetition, restMs), hold(gesture, repetition, holdMs)]),
      );
      const samples = joinSignals(chunks, channels.length);
      const path = `subject${subject}/session${session}.csv`;
      const recording = { path, subject, session, acquisition: arm.acquisition, labels, restLabel: 'rest', samples };
      if (!options.continuous) return recording;
      const described = TARGETS.map(({ name, unit }) => ({ name, unit, sampleRateHz: channels[0].sampleRateHz }));
      return { ...recording, targets: { channels: described, samples: joinSignals(moves, TARGETS.length) } };
    }),
  );
}

/** A contraction whose effort rises to `peak` and falls again, and the targets that go with it. */
function swell(arm: SimulatedArm, gesture: string, length: number, peak: number): { signal: Signal; values: Signal } {
  const { channels } = arm.acquisition;
  const step = Math.max(1, toSamples(EFFORT_STEP_MS, channels[0].sampleRateHz));
  const values = TARGETS.map(() => new Float32Array(length));
  const chunks: Signal[] = [];
  for (let start = 0; start < length; start += step) {
    const effort = peak * Math.sin((Math.PI * start) / length);
    chunks.push(arm.next(gesture, Math.min(step, length - start), effort));
    TARGETS.forEach(({ full }, t) => values[t].fill(effort * (full[gesture] ?? 0), start, start + step));
  }
  return { signal: joinSignals(chunks, channels.length), values };
}
