// One trial of either target test. Positions run from −1 to 1 on each axis, and all times are on the signal's clock.
import type { v1 } from '@sinew/client';
import { clamp } from '../parts/format.js';
import { shuffled } from './gather.js';

export type TargetKind = 'target' | 'achievement';

export interface ReachSettings {
  readonly distance: number;
  readonly width: number;
  /** At full effort, in a second. */
  readonly speed: number;
  readonly dwellMs: number;
  readonly limitMs: number;
  readonly trialCount: number;
}

export interface Task {
  readonly from: readonly number[];
  readonly target: readonly number[];
}

const TARGETS_ON_CIRCLE = 9;
/** A longer step is a gap in the stream, and moves nothing further. */
const MAX_STEP_MS = 500;

const rounded = (value: number): number => Math.round(1e4 * value) / 1e4;

/** Each target lies across the circle from the one before, `distance` away. With one axis, two targets take turns. */
export function targetTasks(axes: number, { distance, trialCount }: ReachSettings): Task[] {
  const turn = (Math.PI * (TARGETS_ON_CIRCLE + 1)) / TARGETS_ON_CIRCLE;
  const radius = distance / (2 * Math.sin(turn / 2));
  const place = (at: number): number[] =>
    (axes === 1 ? [((-1) ** at * distance) / 2] : [radius * Math.sin(at * turn), radius * Math.cos(at * turn)]).map(
      rounded,
    );
  return Array.from({ length: trialCount }, (_, at) => ({ from: place(at), target: place(at + 1) }));
}

/** From rest to every posture that takes one or two movements, in shuffled rounds. */
export function achievementTasks(axes: number, { distance, trialCount }: ReachSettings): Task[] {
  const steps = [-distance, 0, distance];
  const all = axes === 1 ? steps.map((x) => [x]) : steps.flatMap((x) => steps.map((y) => [x, y]));
  const postures = all.filter((posture) => posture.some((value) => value !== 0));
  return Array.from({ length: Math.ceil(trialCount / postures.length) }, () => shuffled(postures))
    .flat()
    .slice(0, trialCount)
    .map((target) => ({ from: target.map(() => 0), target }));
}

/** Moves the position and knows when the trial is over. The gateway scores its trajectory. */
export class Reach {
  readonly trial: Pick<v1.LiveTrial, 'timesMs' | 'labels' | 'target' | 'positions'>;
  position: readonly number[];
  isOver = false;
  private enteredMs?: number;

  constructor(
    private readonly kind: TargetKind,
    private readonly settings: ReachSettings,
    { from, target }: Task,
  ) {
    this.position = from;
    this.trial = { timesMs: [], labels: [], target: [...target], positions: [] };
  }

  get errors(): number[] {
    return this.trial.target.map((value, axis) => value - this.position[axis]);
  }

  get isInside(): boolean {
    const { errors } = this;
    const away = this.kind === 'target' ? Math.hypot(...errors) : Math.max(...errors.map(Math.abs));
    return away <= this.settings.width / 2;
  }

  step(timeMs: number, velocity: readonly number[], label: string): void {
    const { timesMs, labels, positions } = this.trial;
    const { speed, dwellMs, limitMs } = this.settings;
    const seconds = Math.min(MAX_STEP_MS, timeMs - (timesMs.at(-1) ?? timeMs)) / 1000;
    this.position = this.position.map((value, axis) => rounded(clamp(value + speed * velocity[axis] * seconds, -1, 1)));
    timesMs.push(timeMs);
    labels.push(label);
    positions.push(...this.position);
    this.enteredMs = this.isInside ? (this.enteredMs ?? timeMs) : undefined;
    this.isOver = timeMs - (this.enteredMs ?? Infinity) >= dwellMs || timeMs - timesMs[0] >= limitMs;
  }
}
