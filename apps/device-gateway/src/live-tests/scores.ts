import { LiveTrial, type LiveTestScores } from '@sinew/contracts';
import { InputError } from '@sinew/core';
import { mean } from '@sinew/core/statistics';
import { z } from 'zod';

const targetSettings = z.looseObject({
  width: z.number().positive(),
  dwellMs: z.number().min(0),
  limitMs: z.number().positive(),
});

export const rulesSchema = z.discriminatedUnion('kind', [
  z.object({ kind: z.literal('motion'), settings: z.looseObject({}) }),
  z.object({ kind: z.enum(['target', 'achievement']), settings: targetSettings }),
]);

export type Rules = z.output<typeof rulesSchema>;

const distance = (a: readonly number[], b: readonly number[]): number =>
  Math.hypot(...a.map((value, axis) => value - b[axis]));

/** Checks a trial and gives it with its scores. `place` names it in errors. */
export function scoreTrial(rules: Rules, trial: LiveTrial, place: string): LiveTrial {
  const { timesMs, labels, gesture, target, positions, completionMs, selectionMs } = trial;
  if (![...timesMs, ...target, ...positions, completionMs ?? 0, selectionMs ?? 0].every(Number.isFinite))
    throw new InputError(place, 'has a number that is not finite.');
  if (timesMs.length === 0 || timesMs.some((time, at) => at > 0 && time <= timesMs[at - 1]))
    throw new InputError(place, 'needs timesMs, each later than the one before.');
  if (labels.length > 0 && labels.length !== timesMs.length)
    throw new InputError(place, `has ${labels.length} labels for ${timesMs.length} times. Give one for each.`);
  if (rules.kind === 'motion') return LiveTrial.create({ timesMs, labels, gesture, completionMs, selectionMs });

  const axes = target.length;
  if (axes === 0 || axes > 32 || positions.length !== axes * timesMs.length)
    throw new InputError(place, 'needs a target of 1 to 32 axes, and a position on each axis for each time.');
  const { width, dwellMs, limitMs } = rules.settings;
  const points = timesMs.map((_, at) => positions.slice(axes * at, axes * (at + 1)));
  // A cursor's target is a disc. A posture must be near enough on each axis by itself.
  const isInside = (point: number[]): boolean =>
    rules.kind === 'target'
      ? distance(point, target) <= width / 2
      : point.every((value, axis) => Math.abs(value - target[axis]) <= width / 2);
  if (isInside(points[0])) throw new InputError(place, 'begins inside its target. Make the target narrower.');

  const scored = LiveTrial.create({ timesMs, labels, target, positions });
  let overshoots = 0;
  let pathLength = 0;
  let enteredMs: number | undefined;
  for (let at = 1; at < points.length && timesMs[at] - timesMs[0] <= limitMs; at++) {
    pathLength += distance(points[at], points[at - 1]);
    if (!isInside(points[at])) {
      if (enteredMs !== undefined) overshoots++;
      enteredMs = undefined;
      continue;
    }
    enteredMs ??= timesMs[at];
    if (timesMs[at] - enteredMs < dwellMs) continue;
    const movementMs = enteredMs - timesMs[0];
    const bits = Math.log2(distance(points[0], target) / width + 1);
    return {
      ...scored,
      overshoots,
      completionMs: movementMs,
      throughput: rules.kind === 'target' ? (1000 * bits) / movementMs : undefined,
      pathEfficiency: distance(points[0], points[at]) / pathLength,
    };
  }
  return { ...scored, overshoots };
}

export function scoreTest(trials: readonly LiveTrial[]): LiveTestScores {
  const completed = trials.filter(({ completionMs }) => completionMs !== undefined);
  const meanOf = (values: (number | undefined)[]): number | undefined => {
    const known = values.filter((value) => value !== undefined);
    return known.length > 0 ? mean(known) : undefined;
  };
  return {
    trialCount: trials.length,
    completionRate: completed.length / trials.length,
    completionMs: meanOf(completed.map(({ completionMs }) => completionMs)),
    selectionMs: meanOf(completed.map(({ selectionMs }) => selectionMs)),
    throughput: meanOf(completed.map(({ throughput }) => throughput)),
    pathEfficiency: meanOf(completed.map(({ pathEfficiency }) => pathEfficiency)),
    overshoots: meanOf(trials.map(({ overshoots }) => overshoots)),
  };
}
