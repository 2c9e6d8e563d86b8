import type { v1 } from '@sinew/client';
import { clamp } from '../parts/format.js';
import { type Pose, poseOf, REST } from './poses.js';

type Joint = keyof Pose;
type Range = Pick<v1.Target, 'name' | 'min' | 'max' | 'rest'>;

const FINGERS = ['thumb', 'index', 'middle', 'ring', 'little'] as const;
const WRIST: readonly Joint[] = ['flexion', 'deviation', 'rotation'];

/** The joints that a target moves, by the names that labs give it. The first entry that matches counts. */
const BY_NAME: readonly (readonly [RegExp, readonly Joint[]])[] = [
  [/spread|abduct/, ['spread']],
  ...FINGERS.map((finger) => [new RegExp(`(^|[^a-z])${finger}`), [finger]] as const),
  [/pink/, ['little']],
  [/devia|radial/, ['deviation']],
  [/rotat|prona|forearm/, ['rotation']],
  [/wrist/, ['flexion']],
  [/grip|grasp|hand|finger|force/, FINGERS],
];

/** The sensors of a 22-sensor CyberGlove, from 1, that the drawn hand has a joint for. */
const GLOVE: Partial<Record<Joint, readonly number[]>> = {
  thumb: [2, 3],
  index: [5, 6],
  middle: [8, 9],
  ring: [12, 13],
  little: [16, 17],
  spread: [11, 15, 19],
  flexion: [21],
  deviation: [22],
};

function jointsOf(name: string, count: number): readonly Joint[] {
  const sensor = count === 22 && /^glove(\d+)$/.exec(name)?.[1];
  if (sensor) return (Object.keys(GLOVE) as Joint[]).filter((joint) => GLOVE[joint]?.includes(Number(sensor)));
  return BY_NAME.find(([pattern]) => pattern.test(name.toLowerCase()))?.[1] ?? [];
}

/** The hand for a value of each target, or nothing where no target's name suggests a joint or a gesture. */
export function poseOfTargets(targets: readonly Range[], values: readonly number[]): Pose | undefined {
  const positions: (readonly [Joint, number])[] = [];
  const gestures: (readonly [Pose, number])[] = [];
  targets.forEach(({ name, min, max, rest }, t) => {
    const share = clamp((values[t] - min) / (max - min || 1), 0, 1);
    const fromRest = clamp((values[t] - rest) / ((values[t] > rest ? max - rest : rest - min) || 1), -1, 1);
    const isOneSided = rest === min || rest === max;
    const joints = jointsOf(name, targets.length);
    for (const joint of joints) {
      // An angle that has no 0 in its range is taken to be straight in the middle of it.
      const bend = isOneSided && min !== 0 ? 2 * share - 1 : fromRest;
      const curl = REST[joint] + fromRest * (fromRest > 0 ? 1 - REST[joint] : REST[joint]);
      positions.push([joint, WRIST.includes(joint) ? bend : isOneSided && min !== 0 ? share : curl]);
    }
    const gesture = joints.length === 0 && poseOf(name);
    if (gesture) gestures.push([gesture, fromRest]);
  });
  if (positions.length + gestures.length === 0) return undefined;
  const entries = (Object.keys(REST) as Joint[]).map((joint) => {
    const own = positions.filter(([moved]) => moved === joint);
    const base = own.length > 0 ? own.reduce((sum, [, position]) => sum + position, 0) / own.length : REST[joint];
    const moved = gestures.reduce((sum, [pose, effort]) => sum + effort * (pose[joint] - REST[joint]), base);
    return [joint, clamp(moved, WRIST.includes(joint) ? -1 : 0, 1)];
  });
  return Object.fromEntries(entries) as Pose;
}
