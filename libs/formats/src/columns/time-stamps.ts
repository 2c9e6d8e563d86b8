import { perSecondOf } from './units.js';

/** Rates from here up to a thousand times as much are plausible, so one unit fits any step. */
const SLOWEST_PLAUSIBLE_HZ = 20;

/** The pace of a time column, in its own unit. */
export interface Pace {
  readonly step: number;
  /** A longer step is a gap. */
  readonly longestStep: number;
  readonly isEven: boolean;
  /** Whether its steps scatter as those of a computer's clock do. Rounding alone gives two or three sizes. */
  readonly isJittered: boolean;
  /** How far, as a fraction, rounding of the stamps may have moved `step`. */
  readonly doubt: number;
}

/** No sensor gives values past a billion that never fall. */
export function isUnixTime(values: readonly number[]): boolean {
  return values.length >= 20 && values.every((value, at) => value >= (at === 0 ? 1e9 : values[at - 1]));
}

/** Tells rounded stamps from uneven ones, and both from gaps. Nothing where the stamps do not rise. */
export function paceOf(all: ArrayLike<number>): Pace | undefined {
  const stamps = wholeTicksOf(Float64Array.from(all).filter(Number.isFinite));
  const steps = stamps
    .slice(1)
    .map((stamp, at) => stamp - stamps[at])
    .filter((step) => step >= 0)
    .sort();
  const rising = steps.filter((step) => step > 0);
  if (rising.length === 0) return undefined;
  const median = rising[(rising.length - 1) >> 1];
  const isJittered = new Set(steps.map((step) => Math.round((100 * Math.min(step, 2 * median)) / median))).size > 5;
  const paceUpTo = (longestStep: number, isEven: boolean): Pace => {
    const usual = steps.filter((step) => step <= longestStep);
    const span = usual.reduce((sum, step) => sum + step);
    return {
      step: span / usual.length,
      longestStep,
      isEven,
      isJittered,
      doubt: (usual[usual.length - 1] - usual[0]) / span,
    };
  };
  const share = (test: (step: number) => boolean): number => steps.filter(test).length / steps.length;
  const isAlike = share((step) => Math.abs(step - median) < 0.1 * median);
  const long = share((step) => step > 1.5 * median);

  const mean = (stamps[stamps.length - 1] - stamps[0]) / (stamps.length - 1);
  const isStraight = stamps.every((stamp, at) => Math.abs(stamp - stamps[0] - at * mean) <= 1.01 * median);
  const hasFewGaps = long * steps.length <= Math.max(3, steps.length / 200);
  if (hasFewGaps) return paceUpTo(1.5 * median, isStraight || isAlike + long > 0.99);
  if (isStraight) return paceUpTo(2.5 * median, true);
  if (isAlike > 0.8) return { ...paceUpTo(1.1 * median, false), longestStep: 20 * median };
  return paceUpTo(20 * rising[Math.floor(0.95 * (rising.length - 1))], false);
}

/** Where several rows share each stamp, as with whole seconds, the first and last stamps have only a part of theirs. */
function wholeTicksOf(stamps: Float64Array): Float64Array {
  const ticks = [...stamps.keys()].filter((at) => at > 0 && stamps[at] !== stamps[at - 1]);
  if (1.5 * ticks.length >= stamps.length - 1) return stamps;
  return ticks.length < 2 ? new Float64Array() : stamps.slice(ticks[0], ticks[ticks.length - 1] + 1);
}

/** The rate of a time column. `givenHz` settles what the column leaves open, and only that. */
export function rateOf(pace: Pace, unit: string, givenHz?: number): { sampleRateHz: number; warning?: string } {
  const stated = perSecondOf(unit);
  const likely = ['s', 'ms', 'µs'].find((name) => (perSecondOf(name) ?? 0) / pace.step >= SLOWEST_PLAUSIBLE_HZ) ?? 'ns';
  const measured = (stated ?? perSecondOf(likely) ?? 1) / pace.step;
  if (givenHz !== undefined) {
    const tolerance = pace.isEven ? (pace.isJittered ? 0.05 : 0.005) + pace.doubt : 0.1;
    const fits = (rate: number): boolean => Math.abs(rate / givenHz - 1) <= tolerance;
    const isCount = Math.abs(pace.step - 1) < 1e-9;
    const fitsSomeUnit = isCount || [1, 1e3, 1e6, 1e9].some((perSecond) => fits(perSecond / pace.step));
    if (stated === undefined ? fitsSomeUnit : fits(measured)) {
      const isOff = pace.isEven && fits(measured) && Math.abs(measured / givenHz - 1) > 0.005 + pace.doubt;
      const warning = `The time stamps are uneven, and run at ${Number(measured.toPrecision(4))} Hz. The samples are taken at ${givenHz} Hz.`;
      return { sampleRateHz: givenHz, ...(isOff && { warning }) };
    }
  }
  // The roundest number that the stamps allow.
  const doubt = Math.min(pace.isEven ? 0.005 : 0.002, Math.max(pace.doubt, 1e-7));
  const candidates = [1, 2, 3, 4, 5, 6, 7, 8].map((digits) => Number(measured.toPrecision(digits)));
  const sampleRateHz = candidates.find((rate) => Math.abs(rate / measured - 1) <= doubt) ?? measured;
  if (stated !== undefined || likely === 's') return { sampleRateHz };
  return {
    sampleRateHz,
    warning: `The time column has no unit. It is taken as ${likely}; if that is wrong, give timeUnit.`,
  };
}

/** Follows a file's stamps, and reports where they leave their pace. */
export class StampWatch {
  private previous = NaN;
  private row = 0;
  private span = 0;
  private usualSteps = 0;
  private odd = 0;
  private backward = 0;
  private firstBackward = 0;
  private gaps = 0;
  private firstGap = 0;
  private missing = 0;

  constructor(private readonly pace: Pace) {}

  /** Gives the gaps: the row that each comes before, and how many samples it lacks. */
  add(stamps: Float64Array): { row: number; missing: number }[] {
    const { step: usual, longestStep } = this.pace;
    const gaps = [];
    let { previous, span, usualSteps, odd } = this;
    for (let row = 0; row < stamps.length; row++) {
      const step = stamps[row] - previous;
      previous = stamps[row];
      if (step >= 0 && step <= longestStep) {
        span += step;
        usualSteps++;
        odd += +(Math.abs(step - usual) > usual / 4);
      } else if (step < 0) {
        if (this.backward++ === 0) this.firstBackward = this.row + row + 1;
      } else if (step > 0) {
        const missing = Math.round(step / usual) - 1;
        if (this.gaps++ === 0) this.firstGap = this.row + row + 1;
        this.missing += missing;
        gaps.push({ row, missing });
      }
    }
    Object.assign(this, { previous, span, usualSteps, odd, row: this.row + stamps.length });
    return gaps;
  }

  warnings(sampleRateHz: number, isFilled: boolean): string[] {
    const drift = (this.pace.step * this.usualSteps) / this.span;
    const isUneven = !this.pace.isEven || Math.abs(drift - 1) > 0.005;
    const fate = isFilled ? 'They are marked as gaps.' : 'The rows are joined; fillTimeGaps: true marks the gaps.';
    return [
      isUneven &&
        `The time stamps are uneven: ${this.odd} of ${this.usualSteps} steps are off by over a quarter, and the mean ` +
          `rate is ${Number((drift * sampleRateHz).toPrecision(4))} Hz. The samples are taken as even, at ${sampleRateHz} Hz.`,
      this.gaps > 0 &&
        `Gaps in the time stamps: ${this.gaps}, with ${this.missing} samples missing, first before sample ${this.firstGap}. ${fate}`,
      this.backward > 0 && `Steps back in the time stamps: ${this.backward}, first at sample ${this.firstBackward}.`,
    ].filter((warning) => typeof warning === 'string');
  }
}

/** What to do about a rate that is wrong, where it comes from a time column. */
export function timeColumnCure(timeColumn: string | number | undefined): string | undefined {
  if (timeColumn === undefined) return undefined;
  return `That comes from the time column, ${timeColumn}. Give its timeUnit, or timeColumn: false if it is not the time.`;
}
