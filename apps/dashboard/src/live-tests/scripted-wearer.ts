import { sinew, tellFailure } from '../api/queries.js';
import type { Axis } from './controls.js';
import type { Reach } from './reach.js';

const MIN_HOLD_MS = 250;
const SETTLE_MS = 500;
/** The gestures that move the simulator's own regression targets. */
const GESTURES = new Map([
  ['wrist +', 'flexion'],
  ['wrist −', 'extension'],
  ['grip +', 'fist'],
]);

/**
 * Steers a simulated arm. It holds one gesture for as long as the distance should take, rests until the position is still,
 * and looks again. Its start and its release are equally late, so the delay of the commands does not make it overshoot.
 */
export class ScriptedWearer {
  private releaseMs?: number;
  private movedMs = -Infinity;
  private isSending = false;
  private sent: Promise<unknown> = Promise.resolve();

  constructor(
    private readonly device: string,
    private readonly gestures: readonly string[],
    private readonly axes: readonly Axis[],
    private readonly speed: number,
  ) {}

  look({ errors, isInside }: Reach, nowMs: number, velocity: readonly number[]): void {
    const isMoving = velocity.some((value) => Math.abs(value) > 0.2);
    if (this.isSending || isMoving || this.releaseMs !== undefined) this.movedMs = nowMs;
    if (this.isSending) return;
    if (this.releaseMs !== undefined && nowMs >= this.releaseMs) return this.rest();
    if (isInside || nowMs - this.movedMs < SETTLE_MS) return;
    const sizes = errors.map(Math.abs);
    const axis = sizes.indexOf(Math.max(...sizes));
    const { name } = this.axes[axis][errors[axis] < 0 ? 0 : 1];
    const gesture = GESTURES.get(name) ?? name.replace(/ \+$/, '');
    if (!this.gestures.includes(gesture)) return;
    this.releaseMs = nowMs + Math.max(MIN_HOLD_MS, (1000 * sizes[axis]) / this.speed);
    this.make(gesture);
  }

  rest(): void {
    this.releaseMs = undefined;
    this.make('rest');
  }

  private make(gesture: string): void {
    this.isSending = true;
    this.sent = this.sent
      .then(() => sinew.simulate({ device: this.device, gesture }))
      .catch(tellFailure)
      .finally(() => (this.isSending = false));
  }
}
