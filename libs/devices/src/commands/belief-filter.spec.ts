import { Random } from '@sinew/core';
import { BeliefFilter } from './belief-filter.js';

const SETTINGS = { power: 0.5, changeProbability: 0.05, startAbove: 0.9, stopBelow: 0.3 };
const [REST, FIST, OPEN] = [0, 1, 2].map((k) => [0, 1, 2].map((other) => Number(other === k)));
const commands = (rows, filter = new BeliefFilter(SETTINGS, 3, 0)) => rows.map((row) => filter.step(row));

it('is the forward algorithm of a hidden Markov model, written out as a matrix', () => {
  const transitions = [
    [0.95, 0.025, 0.025],
    [0.05, 0.94995, 0.00005],
    [0.05, 0.00005, 0.94995],
  ];
  const random = new Random(3);
  const filter = new BeliefFilter(SETTINGS, 3, 0);
  let beliefs = REST;
  for (let window = 0; window < 200; window++) {
    const row = REST.map(() => random.uniform(0, 1) ** 3);
    const joint = row.map(
      (p, to) => Math.sqrt(p + 0.01) * beliefs.reduce((sum, b, from) => sum + b * transitions[from][to], 0),
    );
    beliefs = joint.map((value) => value / (joint[0] + joint[1] + joint[2]));
    filter.step(row);
    beliefs.forEach((belief, k) => expect(filter.beliefIn(k)).toBeCloseTo(belief, 10));
  }
});

it('ignores two stray windows at rest, and one in a hold', () => {
  expect(commands([REST, FIST, FIST, REST, REST])).toEqual([-1, -1, -1, -1, -1]);
  expect(commands([FIST, FIST, FIST, FIST, OPEN, FIST])).toEqual([-1, -1, 1, 1, 1, 1]);
});

it('lets go of a gesture, and turns to another through rest', () => {
  const sent = commands([...Array(6).fill(FIST), ...Array(10).fill(OPEN), ...Array(5).fill(REST)]);
  expect(sent.filter((command, at) => command !== sent[at - 1])).toEqual([-1, 1, -1, 2, -1]);
});

it.each([
  ['one gesture', 2, 0, [0, 1], 1],
  ['no rest class', 2, -1, [1, 0], 0],
])('works with %s', (_, classes, rest, row, gesture) => {
  expect(commands(Array(6).fill(row), new BeliefFilter(SETTINGS, classes, rest)).at(-1)).toBe(gesture);
});
