import type { Channel } from '@sinew/signal';
import { fromDecibels } from '../samples.js';
import type { ChannelState } from '../treatment.js';
import type { Frame, SpectralFrame } from './frames.js';
import { HEARTBEAT_SECONDS, heartbeatsOf } from './heartbeat.js';

/** One channel, as the checks see it. */
export interface Subject {
  readonly channel: Channel;
  readonly samples: Float32Array;
  readonly isEnvelope: boolean;
  readonly frames: readonly Frame[];
  /** The frames that are not constant, where the channel is raw EMG. */
  readonly spectra: readonly SpectralFrame[];
  /** The power of its quiet frames, and the usual one among the channels like it. */
  readonly rest: number;
  readonly usualRest: number;
}

/** A stretch in which a check found its fault, with the fault's power where it has one. */
export interface Sighting {
  readonly start: number;
  readonly end: number;
  readonly power?: number;
  readonly frequencyHz?: number;
}

export interface Check {
  readonly fault: Exclude<ChannelState, 'clean'>;
  readonly cure: string;
  /** The fault in words. */
  name(first: Sighting): string;
  /** Why the check makes no sense for this channel, where it does not. */
  objection(subject: Subject): string | undefined;
  find(subject: Subject): Sighting[];
}

export const LOWEST_RATE_HZ = 150;
/** Below this rate, muscle fills the whole spectrum. */
const WIDE_RATE_HZ = 500;
const SHORTEST_SECONDS = 0.5;
const [MIN_PROMINENCE, MIN_STUCK] = [10, 0.005];
/** In dB over rest. */
const [MIN_MAINS, MIN_ECG, MIN_MOTION, MIN_WHITE, MAX_DEAD] = [-3, -6, 10, 10, -40].map(fromDecibels);
/** Muscle falls off by far more than this towards the top of the spectrum. */
const MAX_WHITE_SLOPE = fromDecibels(4);

export function needsRawEmg({
  channel,
  isEnvelope,
  samples,
}: Pick<Subject, 'channel' | 'isEnvelope' | 'samples'>): string | undefined {
  if (channel.kind !== 'emg') return `the channel is ${channel.kind}, not EMG`;
  if (isEnvelope) return 'an envelope keeps no spectrum';
  if (channel.sampleRateHz < LOWEST_RATE_HZ) return `${channel.sampleRateHz} Hz is too low a rate`;
  return samples.length < SHORTEST_SECONDS * channel.sampleRateHz ? 'the recording is too short' : undefined;
}

/** In the order in which they explain a stretch: a heartbeat is slow too, and a flat channel is at its limit. */
export const CHECKS: readonly Check[] = [
  {
    fault: 'dead',
    cure: 'check the lead and the electrode',
    name: () => 'no signal',
    objection: ({ channel }) =>
      ['digital', 'trigger'].includes(channel.kind) ? `a ${channel.kind} channel holds still by design` : undefined,
    find({ frames, spectra, usualRest, ...subject }: Subject): Sighting[] {
      // An envelope or a force may lie still at rest.
      if (needsRawEmg(subject)) return frames.every(({ isConstant }) => isConstant) ? [...frames] : [];
      return [
        ...frames.filter(({ isConstant }) => isConstant),
        ...spectra.filter(({ muscle }) => muscle < MAX_DEAD * usualRest),
      ];
    },
  },
  {
    fault: 'saturated',
    cure: 'lower the gain',
    name: () => 'saturation',
    objection: () => undefined,
    find: ({ frames }) => frames.filter(({ stuck, isConstant }) => stuck >= MIN_STUCK && !isConstant),
  },
  {
    fault: 'mains',
    cure: "check the electrode's contact",
    name: ({ frequencyHz = 0 }) => `${frequencyHz} Hz mains`,
    objection: needsRawEmg,
    find: ({ spectra, rest }) =>
      spectra.flatMap(({ start, end, tones }) =>
        tones
          .filter(({ power, prominence }) => prominence > MIN_PROMINENCE && power > MIN_MAINS * rest)
          .slice(0, 1)
          .map((tone) => ({ start, end, ...tone })),
      ),
  },
  {
    fault: 'ecg',
    cure: 'move the reference electrode to the same limb',
    name: () => 'a heartbeat',
    objection: (subject) =>
      needsRawEmg(subject) ??
      (subject.samples.length < HEARTBEAT_SECONDS * subject.channel.sampleRateHz
        ? `a rhythm takes ${HEARTBEAT_SECONDS} s to show`
        : undefined),
    find: ({ samples, channel, rest }) =>
      heartbeatsOf(samples, channel.sampleRateHz).filter(({ power }) => power > MIN_ECG * rest),
  },
  {
    fault: 'motion',
    cure: 'fix the electrode and its cable in place',
    name: () => 'motion or drift',
    objection: needsRawEmg,
    find: ({ spectra, rest }) =>
      spectra.flatMap(({ start, end, slow, muscle }) =>
        slow > muscle && slow > MIN_MOTION * rest ? { start, end, power: slow } : [],
      ),
  },
  {
    fault: 'white',
    cure: 'check the lead and the amplifier',
    name: () => 'broadband noise',
    objection: (subject) =>
      needsRawEmg(subject) ??
      (subject.channel.sampleRateHz < WIDE_RATE_HZ
        ? `at ${subject.channel.sampleRateHz} Hz, muscle fills the whole spectrum`
        : undefined),
    // An amplifier's own floor is white, so only a floor well above the quietest counts.
    find: ({ spectra, rest, usualRest, channel }) =>
      spectra.flatMap(({ start, end, peakDensity, topDensity }) => {
        const power = (topDensity * channel.sampleRateHz) / 2;
        return peakDensity < MAX_WHITE_SLOPE * topDensity && power > MIN_WHITE * Math.min(rest, usualRest)
          ? { start, end, power }
          : [];
      }),
  },
];
