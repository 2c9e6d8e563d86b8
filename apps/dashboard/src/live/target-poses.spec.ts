import { REST } from './poses.js';
import { poseOfTargets } from './target-poses.js';

const wrist = { name: 'Wrist angle', min: -60, max: 70, rest: 0 };
const grip = { name: 'grip', min: 0, max: 200, rest: 0 };

it('moves the joints that the targets name, from rest to the ends of their ranges', () => {
  expect(poseOfTargets([wrist, grip], [0, 0])).toEqual(REST);
  expect(poseOfTargets([wrist, grip], [-30, 500])).toMatchObject({ flexion: -0.5, index: 1, little: 1, rotation: 0 });
});

it('takes a target that is named after a gesture as a share of it', () => {
  expect(poseOfTargets([{ name: 'extension', min: 0, max: 1, rest: 0 }], [0.25]).flexion).toBe(-0.25);
});

it("reads a data glove's sensors, and draws no hand for targets that it cannot place", () => {
  const glove = Array.from({ length: 22 }, (_, at) => ({ name: `glove${at + 1}`, min: 50, max: 150, rest: 50 }));
  const values = glove.map((_, at) => (at === 4 || at === 5 ? 150 : 100));
  expect(poseOfTargets(glove, values)).toMatchObject({ index: 1, middle: 0.5, flexion: 0 });
  expect(poseOfTargets([{ ...grip, name: 'knee' }], [3])).toBeUndefined();
});
