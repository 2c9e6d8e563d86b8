import type { Registry } from '@sinew/core/browser';
import type { Acquisition, Signal } from '@sinew/signal/browser';
import { type CommandingModel, type Decider, type Decision, type PostProcessor, resting } from './post-processor.js';
import type { ActionSettings } from './settings.js';
import type { Steering } from './steering.js';

/** What the actuator should be doing. */
export interface Command extends Omit<Decision, 'confidence'> {
  readonly text: string;
  readonly pose: Record<string, number>;
}

interface Predicted {
  readonly endMs: number;
  readonly label: string;
  readonly confidence: number;
  /** A classifier's, in the order of its labels. */
  readonly probabilities?: ArrayLike<number>;
  /** A regressor's. */
  readonly values?: ArrayLike<number>;
  readonly withheld?: string;
}

/** The gesture of a command that a regressor gives. */
export const CONTINUOUS = 'continuous';

/** Turns one stream's predictions into commands. Hold times run on the signal's clock. */
export class CommandController {
  command: Command;
  /** Whether any step needs the signal itself. */
  readonly listens: boolean;

  private readonly deciders: readonly Decider[];
  private steering?: Steering;
  private heldUntilMs = -Infinity;

  constructor(
    readonly settings: ActionSettings,
    acquisition: Acquisition,
    postProcessors: Registry<PostProcessor>,
  ) {
    this.deciders = settings.steps.map((step) => postProcessors.get(step.type).open(step, acquisition));
    this.listens = this.deciders.some((decider) => 'hear' in decider);
    this.command = this.commandOf(resting('waiting'));
  }

  /** Follows a regressor's values from here on, or without `steering` a classifier's labels. A change begins at rest. */
  steerBy(steering: Steering | undefined): void {
    if (!steering && !this.steering) return;
    this.steering = steering;
    this.rest(this.command.reason || 'waiting');
  }

  /** Tells the steps whose predictions are to follow. */
  decodeFor(model: CommandingModel): void {
    for (const decider of this.deciders) decider.useModel?.(model);
  }

  hear(chunk: Signal): void {
    for (const decider of this.deciders) decider.hear?.(chunk);
  }

  follow({ endMs, label, confidence, probabilities, values = [], withheld }: Predicted, restLabel?: string): Command {
    if (withheld !== undefined || !Number.isFinite(confidence)) return this.rest('withheld');
    if (this.steering) return this.steer(this.steering, values, endMs);
    const predicted = label === restLabel ? resting('rest') : { gesture: label, reason: '', confidence, speed: 1 };
    const decision = this.deciders.reduce((soFar, decider) => decider.decide(soFar, probabilities), predicted);
    const goesOn = decision.gesture === this.command.gesture;
    if (endMs < this.heldUntilMs && !goesOn) return this.command;
    if (this.settings.mode === 'try-out') return endMs < this.heldUntilMs ? this.command : this.rest('try-out');
    this.command = this.commandOf(decision);
    if (!goesOn) this.heldUntilMs = endMs + this.holdMsOf(this.command.gesture);
    return this.command;
  }

  /** Commands a gesture from `nowMs` for `holdMs`, whatever is predicted meanwhile. */
  impose(gesture: string, nowMs: number, holdMs: number): Command {
    this.command = this.commandOf({ gesture, reason: '', confidence: 1, speed: 1 });
    this.heldUntilMs = this.command.gesture ? nowMs + holdMs : -Infinity;
    return this.command;
  }

  /** Falls to rest at once, even during a hold. */
  rest(reason: string): Command {
    for (const decider of this.deciders) decider.forget?.();
    this.steering?.forget();
    this.heldUntilMs = -Infinity;
    return (this.command = this.commandOf(resting(reason)));
  }

  holdMsOf(gesture: string): number {
    return this.entryOf(gesture)?.holdMs ?? 0;
  }

  private steer(steering: Steering, values: ArrayLike<number>, endMs: number): Command {
    const isWhole =
      values.length === Object.keys(steering.restPose).length && Array.from(values).every(Number.isFinite);
    if (!isWhole) return this.rest('withheld');
    if (this.settings.mode === 'try-out') return this.rest('try-out');
    const positions = steering.follow(values, endMs);
    if (!positions) return (this.command = this.commandOf(resting('rest')));
    const text = positions.map(([, position]) => position).join(',');
    return (this.command = { gesture: CONTINUOUS, text, pose: Object.fromEntries(positions), speed: 1, reason: '' });
  }

  private entryOf(gesture: string): NonNullable<ActionSettings['gestures']>[string] | undefined {
    const { gestures } = this.settings;
    if (!gestures) return { pose: {}, holdMs: 0 };
    return Object.hasOwn(gestures, gesture) ? gestures[gesture] : undefined;
  }

  private commandOf({ gesture, reason, speed }: Decision): Command {
    const entry = gesture ? this.entryOf(gesture) : undefined;
    if (entry) return { gesture, text: entry.text ?? gesture, pose: entry.pose, speed, reason };
    const { text, pose } = this.settings.rest;
    return {
      gesture: '',
      text,
      pose: this.steering ? { ...this.steering.restPose, ...pose } : pose,
      speed: 1,
      reason: reason || 'unmapped',
    };
  }
}
