// The import report: what a lab should know of a recording before it trains on it.
import { listOf } from '@sinew/core';
import { type Acquisition, fastestRateOf, type RecordingInfo, type Signal } from '@sinew/signal';

export interface Finding {
  readonly kind: 'flat' | 'clipped' | 'gaps' | 'short' | 'unlabelled' | 'duplicate' | 'mismatch';
  /** The channel's name, where it is about one. */
  readonly channel?: string;
  readonly message: string;
}

/** The longest window in common use. */
const WINDOW_MS = 250;
const MIN_CLIPPED = { samples: 5, share: 0.001 };
const TWO_LEVEL_KINDS = ['digital', 'trigger'];

/** The two highest values seen, and how often. A clipped signal piles up at its limit; a quiet one thins out towards it. */
class Peak {
  top = -Infinity;
  count = 0;
  next = -Infinity;
  nextCount = 0;

  add(value: number): void {
    if (value === this.top) this.count++;
    else if (value === this.next) this.nextCount++;
    else if (value < this.top) [this.next, this.nextCount] = [value, 1];
    else [this.next, this.nextCount, this.top, this.count] = [this.top, this.count, value, 1];
  }

  piledUp(samples: number): number {
    const least = Math.max(MIN_CLIPPED.samples, MIN_CLIPPED.share * samples, 3 * this.nextCount);
    return this.count >= least ? this.count : 0;
  }
}

class ChannelTally {
  readonly high = new Peak();
  readonly low = new Peak();
  samples = 0;
  missing = 0;
  gaps = 0;
  private lastMissing = -2;

  add(values: Float32Array): void {
    let [floor, ceiling] = [-this.low.next, this.high.next];
    for (let i = 0; i < values.length; i++) {
      const value = values[i];
      if (value > floor && value < ceiling) continue;
      if (Number.isFinite(value)) {
        if (value >= ceiling) this.high.add(value);
        if (value <= floor) this.low.add(-value);
        floor = -this.low.next;
        ceiling = this.high.next;
      } else {
        if (this.samples + i !== this.lastMissing + 1) this.gaps++;
        this.lastMissing = this.samples + i;
        this.missing++;
      }
    }
    this.samples += values.length;
  }
}

/** Watches a recording's chunks as they pass, in constant memory. */
export class SignalCheck {
  private readonly tallies: ChannelTally[];

  constructor(private readonly acquisition: Acquisition) {
    this.tallies = acquisition.channels.map(() => new ChannelTally());
  }

  add(chunk: Signal): void {
    chunk.forEach((values, c) => this.tallies[c].add(values));
  }

  get findings(): Finding[] {
    const { channels, signal } = this.acquisition;
    const lengthMs = (1000 * Math.max(...this.tallies.map(({ samples }) => samples))) / fastestRateOf(this.acquisition);
    const findings: Finding[] = [];
    if (lengthMs < WINDOW_MS)
      findings.push({
        kind: 'short',
        message: `It lasts ${Math.round(lengthMs)} ms, too short for a window of ${WINDOW_MS} ms.`,
      });
    this.tallies.forEach(({ high, low, samples, missing, gaps }, c) => {
      const { name: channel, kind } = channels[c];
      const share = (count: number): string => `${Number(((100 * count) / samples).toPrecision(2))}%`;
      if (gaps > 0)
        findings.push({
          kind: 'gaps',
          channel,
          message: `${channel} lacks ${missing} samples (${share(missing)}), in ${gaps} ${gaps > 1 ? 'gaps' : 'gap'}.`,
        });
      if (TWO_LEVEL_KINDS.includes(kind) || samples - missing < 2) return;
      if (high.top === -low.top)
        findings.push({ kind: 'flat', channel, message: `${channel} is flat, at ${Number(high.top.toPrecision(6))}.` });
      else {
        // An envelope or a force rests on its floor.
        const clipped = high.piledUp(samples) + (signal === 'raw' && kind === 'emg' ? low.piledUp(samples) : 0);
        if (clipped > 0)
          findings.push({
            kind: 'clipped',
            channel,
            message: `${channel} is clipped: ${share(clipped)} of its samples lie at its limit.`,
          });
      }
    });
    return findings;
  }
}

type Hashed = Pick<RecordingInfo, 'path' | 'subject' | 'session'> & {
  readonly sha256: string;
  readonly labels: readonly { label: string }[];
};

/** For each recording, its finding if another has the very same bytes. */
export function duplicateFindings(recordings: readonly Hashed[]): Finding[][] {
  const groups = Map.groupBy(recordings, ({ sha256 }) => sha256);
  const traits = {
    subject: ({ subject }: Hashed) => subject,
    session: ({ session }: Hashed) => session,
    label: ({ labels }: Hashed) => JSON.stringify([...new Set(labels.map(({ label }) => label))]),
  };
  return recordings.map((recording) => {
    const twins = (groups.get(recording.sha256) ?? []).slice(0, 50).filter((other) => other !== recording);
    if (twins.length === 0) return [];
    const differing = Object.entries(traits).filter(([, of]) => twins.some((twin) => of(twin) !== of(recording)));
    const under = differing.length > 0 ? `, under another ${differing.map(([name]) => name).join(' and ')}` : '';
    return [
      {
        kind: 'duplicate',
        message: `It has the same bytes as ${listOf(
          twins.map(({ path }) => path),
          3,
        )}${under}.`,
      },
    ];
  });
}
