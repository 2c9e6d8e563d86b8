import { nameSchema } from '@sinew/core/browser';
import { z } from 'zod';

/** A smoothed value this near its rest, as a share of its range, has arrived there. */
const ARRIVED = 0.005;

const limits = z
  .strictObject({
    min: z.number().optional().describe("In the target's unit. By default the least in training"),
    max: z.number().optional().describe('By default the greatest in training'),
    maxPerSecond: z.number().positive().optional().describe('How fast the command may change'),
  })
  .refine(({ min = -Infinity, max = Infinity }) => min <= max, 'min must not be above max.');

export const steeringSchema = z.strictObject({
  deadBand: z
    .number()
    .min(0)
    .max(0.9)
    .default(0.1)
    .describe('The share of the way from rest to each end of the range that counts as rest'),
  smoothingMs: z.number().min(0).max(10_000).default(100).describe('The time constant of an exponential average'),
  limits: z.record(nameSchema, limits).default({}).describe('For each target, by its name'),
});

/** A continuous value that a model predicts, with its range in training. */
export interface SteeredTarget {
  readonly name: string;
  readonly min: number;
  readonly max: number;
  readonly rest: number;
}

/** Turns a regressor's predictions into positions: a dead band round rest, then smoothing, then limits. */
export class Steering {
  /** Each target at rest, within its limits. */
  readonly restPose: Readonly<Record<string, number>>;

  private readonly settings: z.output<typeof steeringSchema>;
  private readonly axes: (SteeredTarget & {
    low: number;
    high: number;
    perMs: number;
    home: number;
    position: number;
  })[];
  private lastMs?: number;

  constructor(targets: readonly SteeredTarget[], settings: z.input<typeof steeringSchema> = {}) {
    this.settings = steeringSchema.parse(settings);
    const given = new Map(Object.entries(this.settings.limits));
    this.axes = targets.map((target) => {
      const own = given.get(target.name) ?? {};
      const low = own.min ?? Math.min(target.min, own.max ?? Infinity);
      const high = own.max ?? Math.max(target.max, low);
      const home = clamp(target.rest, low, high);
      return { ...target, low, high, perMs: (own.maxPerSecond ?? Infinity) / 1000, home, position: home };
    });
    this.restPose = Object.fromEntries(this.axes.map(({ name, home }) => [name, rounded(home)]));
  }

  /** The positions after one more prediction, in the order of the targets, or nothing while all are at rest. */
  follow(values: ArrayLike<number>, endMs: number): [name: string, position: number][] | undefined {
    const { deadBand, smoothingMs } = this.settings;
    // After a start or a break the step is not known, so the motion begins with the next prediction.
    const elapsedMs = Math.max(0, endMs - (this.lastMs ?? endMs));
    this.lastMs = endMs;
    const weight = smoothingMs > 0 ? 1 - Math.exp(-elapsedMs / smoothingMs) : 1;
    this.axes.forEach((axis, t) => {
      const { min, max, rest, low, high, home, position } = axis;
      const offset = values[t] - rest;
      const band = deadBand * (offset > 0 ? max - rest : rest - min);
      // What lies beyond the band is stretched, so that the ends of the range can still be reached.
      const wanted = clamp(
        rest + (Math.sign(offset) * Math.max(0, Math.abs(offset) - band)) / (1 - deadBand),
        low,
        high,
      );
      const smoothed = position + weight * (wanted - position);
      const goal = wanted === home && Math.abs(smoothed - home) <= ARRIVED * (max - min) ? home : smoothed;
      const reach = axis.perMs === Infinity ? Infinity : axis.perMs * elapsedMs;
      axis.position = clamp(goal, position - reach, position + reach);
    });
    if (this.axes.every(({ position, home }) => position === home)) return undefined;
    return this.axes.map(({ name, position }) => [name, rounded(position)]);
  }

  /** Goes to rest at once. */
  forget(): void {
    for (const axis of this.axes) axis.position = axis.home;
    this.lastMs = undefined;
  }
}

const clamp = (value: number, low: number, high: number): number => Math.min(high, Math.max(low, value));
const rounded = (value: number): number => Number(value.toPrecision(5));
