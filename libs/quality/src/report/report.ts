import { median, quantile } from '@sinew/core/statistics';
import { type Recording, toMilliseconds } from '@sinew/signal';
import { decibels } from '../samples.js';
import { type Check, CHECKS, needsRawEmg, type Sighting, type Subject } from './checks.js';
import { framesOf, withSpectrum } from './frames.js';

/** Raised whenever a report's content changes, which retires stored ones. */
export const QUALITY_VERSION = 1;
const QUIET_SHARE = 0.1;
/** Where the data set states no mains frequency, both are looked for. */
const MAINS_HZ = [50, 60];

export interface CheckResult {
  readonly fault: Check['fault'];
  readonly outcome: 'passed' | 'found' | 'not-applicable';
  /** What was found and its cure, or why the check does not apply. */
  readonly text: string;
  /** The fault's usual power where it shows, over the channel's at rest. */
  readonly levelDb?: number;
  readonly stretches: { readonly startMs: number; readonly endMs: number }[];
}

export interface ChannelReport {
  /** Counted from 1. */
  readonly channel: number;
  readonly name: string;
  readonly isClean: boolean;
  /** One line for people. */
  readonly summary: string;
  readonly checks: CheckResult[];
}

type Examined = Pick<Recording, 'acquisition' | 'samples' | 'labels' | 'restLabel'>;

/** What is wrong with each channel of a recording, judged from that recording alone. */
export function reportQuality(recording: Examined): ChannelReport[] {
  const hasRest = recording.labels.some(({ label }) => label === recording.restLabel);
  return subjectsOf(recording).map((subject, index) => {
    const explained: Sighting[] = [];
    const checks = CHECKS.map((check) => {
      const objection = check.objection(subject);
      if (objection) return { fault: check.fault, outcome: 'not-applicable' as const, text: objection, stretches: [] };
      const sightings = check
        .find(subject)
        .filter((one) => check.fault !== 'motion' || !explained.some((other) => overlap(one, other)));
      if (check.fault === 'ecg') explained.push(...sightings);
      return resultOf(check, sightings, subject, hasRest ? 'rest' : 'its quietest signal');
    });
    const found = checks.filter(({ outcome }) => outcome === 'found').map(({ text }) => text);
    const { name } = subject.channel;
    const title = /^(ch|emg|channel)?[ _]?\d+$/i.test(name) ? `channel ${index + 1}` : `channel ${index + 1} (${name})`;
    const summary = `${title}: ${found.join('. Also ') || 'no fault found'}`;
    return { channel: index + 1, name, isClean: found.length === 0, summary, checks };
  });
}

const overlap = (a: Sighting, b: Sighting): boolean => a.start < b.end && b.start < a.end;

function subjectsOf({ acquisition, samples: signal }: Examined): Subject[] {
  const isEnvelope = acquisition.signal === 'envelope';
  const subjects = acquisition.channels.map((channel, c) => {
    const [samples, { sampleRateHz }] = [signal[c], channel];
    const frames = framesOf(samples, sampleRateHz, isEnvelope || channel.kind !== 'emg');
    const mainsHz = (acquisition.mainsHz ? [acquisition.mainsHz] : MAINS_HZ).filter((hz) => hz < 0.42 * sampleRateHz);
    const live = needsRawEmg({ channel, isEnvelope, samples }) ? [] : frames.filter(({ isConstant }) => !isConstant);
    const spectra = live.map((frame) => withSpectrum(frame, samples, sampleRateHz, mainsHz));
    const rest = quantile(
      Float64Array.from(spectra, ({ muscle }) => muscle),
      QUIET_SHARE,
    );
    return { channel, samples, isEnvelope, frames, spectra, rest };
  });
  return subjects.map((subject) => {
    const alike = subjects.filter(({ channel, rest }) => rest > 0 && channel.unit === subject.channel.unit);
    return { ...subject, usualRest: alike.length >= 3 ? median(alike.map(({ rest }) => rest)) : subject.rest };
  });
}

function resultOf(check: Check, sightings: readonly Sighting[], subject: Subject, reference: string): CheckResult {
  const { fault } = check;
  if (sightings.length === 0) return { fault, outcome: 'passed', text: '', stretches: [] };
  const { sampleRateHz } = subject.channel;
  const stretches: { startMs: number; endMs: number }[] = [];
  for (const { start, end } of sightings.toSorted((a, b) => a.start - b.start)) {
    const [startMs, endMs, last] = [
      toMilliseconds(start, sampleRateHz),
      toMilliseconds(end, sampleRateHz),
      stretches.at(-1),
    ];
    if (last?.endMs === startMs) last.endMs = endMs;
    else stretches.push({ startMs, endMs });
  }
  const [seconds, total] = [
    sightings.reduce((sum, { start, end }) => sum + end - start, 0),
    subject.samples.length,
  ].map((count) => Math.round(count / sampleRateHz));
  const powers = sightings.flatMap(({ power }) => power ?? []);
  const rest = fault === 'white' ? Math.min(subject.rest, subject.usualRest) : subject.rest;
  const levelDb = powers.length > 0 && rest > 0 ? Math.round(decibels(median(powers) / rest)) + 0 : undefined;
  const span = seconds < 0.9 * total ? ` for ${seconds} s of ${total}` : '';
  const level =
    levelDb === undefined ? '' : `, ${Math.abs(levelDb)} dB ${levelDb < 0 ? 'below' : 'above'} ${reference}`;
  return {
    fault,
    outcome: 'found',
    text: `${check.name(sightings[0])}${span}${level}; ${check.cure}`,
    levelDb,
    stretches,
  };
}
