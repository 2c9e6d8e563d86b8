import { InputError } from '@sinew/core';
import { LIMITS } from '../reading/limits.js';
import type { LabelRun } from '../reading/reader.js';

const OVERRUN_SECONDS = 0.25;

/** Gathers a label for each sample into runs of one label. */
export class LabelRuns {
  private readonly gathered: { start: number; end: number; label: string; repetition?: string }[] = [];
  private position = 0;

  constructor(private readonly place: string) {}

  get runs(): readonly LabelRun[] {
    return this.gathered;
  }

  /** Labels the next samples. An empty label leaves them unlabelled. */
  add(label: string, count = 1, repetition?: string): void {
    const start = this.position;
    this.position += count;
    const last = this.gathered.at(-1);
    if (last?.end === start && last.label === label && last.repetition === repetition) last.end += count;
    else if (label !== '' && count > 0) this.gathered.push({ start, end: start + count, label, repetition });
    if (this.gathered.length > LIMITS.labelRuns) {
      throw new InputError(this.place, `the label changes over ${LIMITS.labelRuns} times. Is that column a signal?`);
    }
  }
}

/** An annotation, a marker or a row of an events file. */
export interface TimedEvent {
  readonly onsetSeconds: number;
  /** Where there is none, the event lasts until the next. */
  readonly durationSeconds?: number;
  readonly label: string;
  readonly repetition?: string;
}

/**
 * Events as runs without overlap. Where some have a duration, those without are only markers and label nothing.
 * An event that starts inside another interrupts it.
 */
export function runsOfEvents(
  events: readonly TimedEvent[],
  sampleRateHz: number,
  sampleCount: number,
): { labels: LabelRun[]; warnings: string[] } {
  const at = (seconds: number): number => Math.max(0, Math.min(sampleCount, Math.round(seconds * sampleRateHz)));
  const named = events.filter(({ label }) => label !== '');
  const lasting = named.filter(({ durationSeconds = 0 }) => durationSeconds > 0);
  const used = (lasting.length > 0 ? lasting : named).toSorted((a, b) => a.onsetSeconds - b.onsetSeconds);
  const labels: LabelRun[] = [];
  const open: Omit<LabelRun, 'start'>[] = [];
  let [position, overlaps] = [0, 0];
  const advanceTo = (sample: number): void => {
    for (let top = open.at(-1); top; top = open.at(-1)) {
      const end = Math.min(top.end, sample);
      if (end > position) labels.push({ ...top, start: position, end });
      position = Math.max(position, end);
      if (top.end > sample) break;
      open.pop();
    }
    position = sample;
  };
  used.forEach(({ onsetSeconds, durationSeconds = 0, label, repetition }, index) => {
    advanceTo(at(onsetSeconds));
    if (open.length > 0) overlaps++;
    const end = lasting.length > 0 ? onsetSeconds + durationSeconds : (used.at(index + 1)?.onsetSeconds ?? Infinity);
    open.push({ end: at(end), label, ...(repetition !== undefined && { repetition }) });
  });
  advanceTo(sampleCount);

  const late = used.filter(({ onsetSeconds }) => onsetSeconds * sampleRateHz > sampleCount).length;
  // Events are often rounded, or logged by another program that stops a moment later.
  const ends = lasting
    .filter(({ onsetSeconds }) => onsetSeconds * sampleRateHz <= sampleCount)
    .map(({ onsetSeconds, durationSeconds = 0 }) => onsetSeconds + durationSeconds);
  const cut = ends.filter((end) => end > sampleCount / sampleRateHz + OVERRUN_SECONDS).length;
  const counts: [number, string][] = [
    [overlaps, 'Events that start inside another, and interrupt it'],
    [cut, 'Events that outlast the recording, cut at its end'],
    [late, 'Events after the last sample, left out'],
    [named.length - used.length, 'Events with no duration, which label nothing'],
  ];
  return { labels, warnings: counts.filter(([count]) => count > 0).map(([count, what]) => `${what}: ${count}.`) };
}
