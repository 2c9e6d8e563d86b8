import { dot } from '@sinew/core';

// Solvers that see the whole training set at each step.

/** Gives the value at `point`, and writes the gradient there. */
export type Objective = (point: Float64Array, gradient: Float64Array) => number;

export interface Stopping {
  readonly iterations: number;
  /** It stops once no slope is steeper than this. */
  readonly tolerance: number;
  /** Told of each point that is reached, and stops the search with true. */
  readonly isDone?: (point: Float64Array) => boolean;
}

const HISTORY = 10;
const MAX_HALVINGS = 20;
/** A loss in float32 stops falling before its slopes vanish. A solver that sticks on slopes below this has converged. */
const ROUNDING_SLOPE = 1e-2;

/** `out = a + factor · b`. */
function addScaled(a: Float64Array, factor: number, b: Float64Array, out: Float64Array): Float64Array {
  for (let at = 0; at < a.length; at++) out[at] = a[at] + factor * b[at];
  return out;
}

const isFlat = (gradient: Float64Array, tolerance: number): boolean =>
  gradient.every((slope) => Math.abs(slope) <= tolerance);

/** Limited-memory BFGS (Liu and Nocedal, 1989) with a backtracking line search. It moves `point`, and tells whether it converged. */
export function lbfgs(objective: Objective, point: Float64Array, { iterations, tolerance, isDone }: Stopping): boolean {
  const [gradient, direction, trial, trialGradient] = [0, 1, 2, 3].map(() => new Float64Array(point.length));
  const history: { step: Float64Array; change: Float64Array; curvature: number; share: number }[] = [];
  let value = objective(point, gradient);
  let scale = 1 / Math.max(1, Math.sqrt(dot(gradient, gradient)));
  for (let iteration = 0; iteration < iterations && !isFlat(gradient, tolerance); iteration++) {
    direction.set(gradient);
    for (const pair of history.toReversed()) {
      pair.share = dot(pair.step, direction) / pair.curvature;
      addScaled(direction, -pair.share, pair.change, direction);
    }
    for (let at = 0; at < direction.length; at++) direction[at] *= scale;
    for (const { step, change, curvature, share } of history)
      addScaled(direction, share - dot(change, direction) / curvature, step, direction);

    const descent = dot(gradient, direction);
    let [length, reached] = [2, Infinity];
    for (let halvings = 0; !(reached < value - 1e-4 * length * descent); halvings++) {
      if (halvings === MAX_HALVINGS) return isFlat(gradient, Math.max(tolerance, ROUNDING_SLOPE));
      reached = objective(addScaled(point, -(length /= 2), direction, trial), trialGradient);
    }
    const oldest = history.length === HISTORY ? history.shift() : undefined;
    const step = addScaled(trial, -1, point, oldest?.step ?? new Float64Array(point.length));
    const change = addScaled(trialGradient, -1, gradient, oldest?.change ?? new Float64Array(point.length));
    const curvature = dot(step, change);
    if (curvature > 1e-10 * dot(change, change)) {
      history.push({ step, change, curvature, share: 0 });
      scale = curvature / dot(change, change);
    }
    point.set(trial);
    gradient.set(trialGradient);
    value = reached;
    if (isDone?.(point)) return true;
  }
  return isFlat(gradient, tolerance);
}

/** How far along the direction the curvature is probed. Gradients are float32, so a shorter probe reads rounding. */
const PROBE = 1e-2;
const MAX_DAMPING = 1e12;

/** Scaled conjugate gradient (Møller, 1993). It moves `point`, and tells whether it converged. */
export function scg(objective: Objective, point: Float64Array, { iterations, tolerance, isDone }: Stopping): boolean {
  const [gradient, trial, trialGradient] = [0, 1, 2].map(() => new Float64Array(point.length));
  let value = objective(point, gradient);
  const direction = gradient.map((slope) => -slope);
  let [damping, curvature, hasMoved] = [1e-6, 0, true];
  for (
    let iteration = 0;
    iteration < iterations && !isFlat(gradient, tolerance) && damping < MAX_DAMPING;
    iteration++
  ) {
    if (dot(direction, gradient) >= 0) direction.set(gradient.map((slope) => -slope));
    const [square, descent] = [dot(direction, direction), -dot(direction, gradient)];
    if (hasMoved) {
      const probe = PROBE / Math.sqrt(square);
      objective(addScaled(point, probe, direction, trial), trialGradient);
      curvature = (dot(direction, trialGradient) + descent) / probe;
    }
    if (curvature + damping * square <= 0) damping = (-2 * curvature) / square;
    const length = descent / (curvature + damping * square);
    const reached = objective(addScaled(point, length, direction, trial), trialGradient);
    /** The fall that was found, over the fall that the quadratic model promised. */
    const agreement = (2 * (value - reached)) / (length * descent);
    if (agreement > 0.75) damping = Math.max(1e-15, damping / 4);
    else if (!(agreement >= 0.25)) damping = 4 * damping + Math.abs(curvature) / square;
    hasMoved = agreement > 0;
    if (!hasMoved) continue;
    const kept = (dot(trialGradient, trialGradient) - dot(trialGradient, gradient)) / descent;
    for (let at = 0; at < point.length; at++) direction[at] = kept * direction[at] - trialGradient[at];
    point.set(trial);
    gradient.set(trialGradient);
    value = reached;
    if (isDone?.(point)) return true;
  }
  return isFlat(gradient, damping < MAX_DAMPING ? tolerance : Math.max(tolerance, ROUNDING_SLOPE));
}
