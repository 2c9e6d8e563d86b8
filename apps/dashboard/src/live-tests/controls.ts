import type { v1 } from '@sinew/client';
import { type Pose, poseOf, REST } from '../live/poses.js';
import { poseOfTargets } from '../live/target-poses.js';
import { clamp } from '../parts/format.js';

/** One thing that the wearer can ask for: a gesture, or a regression target on one side of its rest. */
export interface Control {
  readonly name: string;
  /** From 0 to 1. */
  readonly effortIn: (command: v1.Command) => number;
  /** The hand at full effort, where its name suggests one. */
  readonly pose?: Pose;
}

/** The controls that move an axis down and up. */
export type Axis = readonly [Control, Control];

/** A side of a target's range that is shorter than this share of it is only the noise about its rest. */
const MIN_SIDE = 0.1;
const OPPOSITES = [
  [/flex/i, /exten/i],
  [/fist|close|grasp|power/i, /open/i],
  [/prona/i, /supina/i],
  [/ulnar/i, /radial/i],
];

export function controlsOf({ labels, restLabel, targets }: v1.Model): Control[] {
  const gestures = labels
    .filter((label) => label !== restLabel)
    .map((name) => ({
      name,
      effortIn: ({ gesture, speed }: v1.Command) => (gesture === name ? speed : 0),
      pose: poseOf(name),
    }));
  const sides = targets.flatMap(({ name, min, max, rest }) =>
    [min, max]
      .filter((end) => Math.abs(end - rest) > MIN_SIDE * (max - min))
      .map((end) => ({
        name: `${name} ${end < rest ? '−' : '+'}`,
        effortIn: ({ pose }: v1.Command) =>
          Object.hasOwn(pose, name) ? clamp((pose[name] - rest) / (end - rest), 0, 1) : 0,
        pose: poseOfTargets(
          targets,
          targets.map((target) => (target.name === name ? end : target.rest)),
        ),
      })),
  );
  return targets.length > 0 ? sides : gestures;
}

/** Up to two pairs of names, with opposite movements paired where there are any. */
export function suggestedNames(controls: readonly Control[]): string[] {
  const names = controls.map(({ name }) => name);
  const pairs = [
    ...names.filter((name) => name.endsWith(' −')).map((name) => [name, `${name.slice(0, -1)}+`]),
    ...OPPOSITES.map((pair) => pair.map((pattern) => names.find((name) => pattern.test(name)) ?? '')),
  ];
  const ordered = [
    ...new Set([...pairs.filter((pair) => pair.every((name) => names.includes(name))).flat(), ...names]),
  ];
  return ordered.slice(0, ordered.length >= 4 ? 4 : 2);
}

export function velocityOf(axes: readonly Axis[], command?: v1.Command): number[] {
  return axes.map(([down, up]) => (command ? up.effortIn(command) - down.effortIn(command) : 0));
}

/** The hand at a position on each axis. A control with no pose of its own bends the wrist, or on the second axis turns it. */
export function postureAt(axes: readonly Axis[], position: readonly number[]): Pose {
  const ends = axes.map(
    (axis, at): Pose =>
      axis[position[at] < 0 ? 0 : 1].pose ?? { ...REST, [at === 0 ? 'flexion' : 'rotation']: Math.sign(position[at]) },
  );
  const joints = (Object.keys(REST) as (keyof Pose)[]).map((joint) => {
    const moved = ends.reduce((sum, end, at) => sum + Math.abs(position[at]) * (end[joint] - REST[joint]), REST[joint]);
    return [joint, clamp(moved, REST[joint] === 0 ? -1 : 0, 1)];
  });
  return Object.fromEntries(joints) as Pose;
}
