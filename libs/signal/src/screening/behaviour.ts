// Tells a sensor's signal from the clocks, counters, classes and triggers that recorders write beside it. Every rule
// looks at the order of the values and at ratios between them, so none depends on a column's scale or offset.

/**
 * `flicker` leaves one level and returns to it, often and irregularly, as the last bit of a dead channel does.
 * `unknown` has too few samples to tell.
 */
export type Behaviour = 'signal' | 'constant' | 'clock' | 'counter' | 'class' | 'trigger' | 'flicker' | 'unknown';

const MIN_SAMPLES = 20;
/** Fewer changes may go one way, or repeat, by chance. */
const MIN_CHANGES = 8;
/** What looks like a signal after this many changes is one, and is watched no further. */
const CONCLUSIVE_CHANGES = 512;
const SLICE_SAMPLES = 1024;
/** Taken where the rate is not known. It is the slowest in common use. */
const USUAL_RATE_HZ = 200;
const SHORTEST_CLASS_SECONDS = 0.1;
const MAX_CHANGES_PER_SECOND = { class: 3, trigger: 4 };

/** The steps of one direction. */
class Steps {
  count = 0;
  least = Infinity;
  most = 0;

  add(size: number): void {
    this.count++;
    if (size < this.least) this.least = size;
    if (size > this.most) this.most = size;
  }
}

/** Watches one column as its values pass, in constant memory. Gaps are passed over. */
export class BehaviourWatch {
  private isSignal = false;
  private samples = 0;
  private first = NaN;
  private last = NaN;
  private low = NaN;
  private high = NaN;
  private readonly rises = new Steps();
  private readonly falls = new Steps();
  private stepSquares = 0;
  /** Of the values less the first, of their squares, and of their products with their places. */
  private readonly sums = { values: 0, squares: 0, products: 0 };
  /** How many changes begin or end at the lowest, the highest and the first value. */
  private readonly touches = { low: 0, high: 0, first: 0 };
  /** A run is a stretch of one value. */
  private readonly runs = { start: 0, previous: 0, beforePrevious: 0, short: 0, single: 0, repeated: 0 };

  constructor(private readonly sampleRateHz: number = USUAL_RATE_HZ) {}

  /** The value of a constant. */
  get firstValue(): number {
    return this.first;
  }

  /** The share of its variance that a straight line explains. */
  get straightness(): number {
    const { values, squares, products } = this.sums;
    const n = this.samples;
    const covariance = products - (values * (n - 1)) / 2;
    return covariance ** 2 / (((n * (n * n - 1)) / 12) * (squares - values ** 2 / n));
  }

  get isRising(): boolean {
    return this.rises.count > this.falls.count;
  }

  get behaviour(): Behaviour {
    if (this.isSignal) return 'signal';
    if (this.samples < MIN_SAMPLES) return 'unknown';
    if (this.changes === 0) return 'constant';
    if (this.runs.short <= 0.1 * this.changes && this.changesAtMost(MAX_CHANGES_PER_SECOND.class)) return 'class';
    return this.countingBehaviour() ?? this.pulsingBehaviour() ?? 'signal';
  }

  add(values: ArrayLike<number>): this {
    for (let start = 0; start < values.length && !this.isSignal; start += SLICE_SAMPLES) {
      const end = Math.min(values.length, start + SLICE_SAMPLES);
      for (let at = start; at < end; at++) if (Number.isFinite(values[at])) this.addValue(values[at]);
      this.isSignal = this.changes >= CONCLUSIVE_CHANGES && this.behaviour === 'signal';
    }
    return this;
  }

  private get changes(): number {
    return this.rises.count + this.falls.count;
  }

  private changesAtMost(perSecond: number): boolean {
    return this.changes <= 2 + (perSecond * this.samples) / this.sampleRateHz;
  }

  private addValue(value: number): void {
    if (this.samples === 0) this.first = this.last = this.low = this.high = value;
    else if (value !== this.last) this.addChange(value);
    const offset = value - this.first;
    this.sums.values += offset;
    this.sums.squares += offset * offset;
    this.sums.products += offset * this.samples++;
  }

  private addChange(value: number): void {
    const { last, touches, runs } = this;
    const step = value - last;
    (step > 0 ? this.rises : this.falls).add(Math.abs(step));
    this.stepSquares += step * step;

    if (value < this.low) {
      this.low = value;
      touches.low = 0;
    } else if (value > this.high) {
      this.high = value;
      touches.high = 0;
    }
    touches.low += Number(value === this.low || last === this.low);
    touches.high += Number(value === this.high || last === this.high);
    touches.first += Number(value === this.first || last === this.first);

    const length = this.samples - runs.start;
    // The file may begin anywhere in its first run.
    if (runs.start > 0 && length < SHORTEST_CLASS_SECONDS * this.sampleRateHz) runs.short++;
    runs.single += Number(length === 1);
    runs.repeated += Number(Math.abs(length - runs.beforePrevious) <= (length > 4 ? 1 : 0));
    runs.beforePrevious = runs.previous;
    runs.previous = length;
    runs.start = this.samples;
    this.last = value;
  }

  private countingBehaviour(): 'clock' | 'counter' | undefined {
    const { changes } = this;
    if (changes < MIN_CHANGES) return undefined;
    const [onward, back] = this.isRising ? [this.rises, this.falls] : [this.falls, this.rises];
    const range = this.high - this.low;

    const startsAgain = back.count > 0 && back.least >= range / 2 && onward.count >= 1.8 * back.count;
    const isEven = onward.most <= 1.5 * onward.least && back.least >= range - onward.least / 2;
    const losesPackets = this.isRising && onward.count >= 9 * back.count && onward.most <= range / 4;
    if (startsAgain && (isEven || losesPackets)) return 'counter';

    // A clock that was paused is not straight, and one whose stamps arrive out of order steps back.
    const isOneWay = back.count <= 0.01 * changes && (this.straightness >= 0.9 || changes >= CONCLUSIVE_CHANGES);
    const meanStep = Math.abs(this.last - this.first) / this.samples;
    const outrunsJitter = meanStep >= 0.5 * Math.sqrt(this.stepSquares / this.samples) && this.straightness >= 0.995;
    if (!isOneWay && !outrunsJitter) return undefined;
    return onward.least === 1 && onward.most === 1 ? 'counter' : 'clock';
  }

  private pulsingBehaviour(): 'trigger' | 'flicker' | undefined {
    const { changes, touches, runs } = this;
    const isRare = this.changesAtMost(MAX_CHANGES_PER_SECOND.trigger);
    // Among rare pulses, one code may follow another with no return between them.
    const least = isRare ? 0.6 * changes : changes - 1;
    const isOneSided = Math.max(touches.low, touches.high) >= least;
    if (!isOneSided && touches.first < least) return undefined;
    const isRegular = changes >= MIN_CHANGES && runs.repeated >= 0.9 * (changes - 3);
    return isRegular || (isRare && (isOneSided || runs.single === 0)) ? 'trigger' : 'flicker';
  }
}

const DESCRIPTIONS: Partial<Record<Behaviour, string>> = {
  clock: 'runs steadily one way, as a clock does',
  counter: 'counts up or down, as a sample or packet counter does',
  class: 'holds one value for long stretches, as a column of labels or trial numbers does',
  trigger: 'rests at one level between pulses, as a trigger does',
  constant: 'has one value throughout',
};

/** A channel, and its position among the file's columns, from 1, where the file has columns. */
export interface NamedChannel {
  readonly name: string;
  readonly column?: number;
}

/** The keys of dataset.yaml that settle what a channel is. */
export function cureFor({ name, column }: NamedChannel, behaviour: Behaviour): string {
  const isMadeUp = /^ch\d+$/.test(name);
  const written = /^[a-z][\w ]*$/i.test(name) ? name : JSON.stringify(name);
  const reference = isMadeUp ? column : written;
  const leaveOut = `ignoreChannels: [${written}]`;
  if (behaviour === 'clock' && column !== undefined)
    return `give timeColumn: ${String(reference)} if it is the time, or else ${leaveOut}`;
  if ((behaviour === 'class' || behaviour === 'constant') && reference !== undefined)
    return `give labelColumn: ${reference} if it holds the labels, or else ${leaveOut}`;
  return `give ${leaveOut}`;
}

/** What a channel does that no muscle does, and how to take it out. Nothing where it may be muscle. */
export function warningFor(channel: NamedChannel, behaviour: Behaviour): string | undefined {
  const description = DESCRIPTIONS[behaviour];
  return description && `${channel.name} ${description}. In dataset.yaml, ${cureFor(channel, behaviour)}.`;
}
