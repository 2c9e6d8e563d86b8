import fc from 'fast-check';
import { ActionController, actionsSchema } from './controller.js';

const acquisition = { channels: [], signal: 'raw' } as const;
const targets = [
  { name: 'wrist', unit: '°', min: -50, max: 100, rest: 0 },
  { name: 'grip', unit: 'N', min: 2, max: 42, rest: 2 },
];

function controllerOf(settings) {
  const controller = new ActionController(actionsSchema.parse(settings), acquisition);
  controller.useModel({ task: 'regression', targets });
  let endMs = 0;
  const follow = (values, more = {}) =>
    controller.follow({ endMs: (endMs += 50), label: '', confidence: 1, values, ...more });
  return { controller, follow };
}

describe("a regressor's commands", () => {
  it('rest inside the dead band, and beyond it still reach the ends of the range', () => {
    const { follow } = controllerOf({ continuous: { deadBand: 0.2, smoothingMs: 0 } });
    expect(follow([19, 9])).toEqual({
      gesture: '',
      text: 'rest',
      pose: { wrist: 0, grip: 2 },
      speed: 1,
      reason: 'rest',
    });
    expect(follow([60, 42])).toMatchObject({ gesture: 'continuous', text: '50,42', pose: { wrist: 50, grip: 42 } });
    expect(follow([-30, 500]).pose).toEqual({ wrist: -25, grip: 42 });
  });

  it('cover 1 − 1/e of a step in one time constant, and come back to rest', () => {
    const { follow } = controllerOf({ continuous: { deadBand: 0, smoothingMs: 100 } });
    follow([0, 2]);
    follow([100, 2]);
    expect(follow([100, 2]).pose.wrist).toBeCloseTo(63.21, 2);
    expect(Array.from({ length: 12 }, () => follow([0, 2])).at(-1)).toMatchObject({ gesture: '', reason: 'rest' });
  });

  it('never leave their limits or move too fast', () => {
    const limits = { wrist: { min: -10, max: 30, maxPerSecond: 100 } };
    fc.assert(
      fc.property(fc.array(fc.double({ min: -1e6, max: 1e6, noNaN: true })), (values) => {
        const { follow } = controllerOf({ continuous: { limits } });
        let before = 0;
        for (const value of values) {
          const { wrist } = follow([value, 2]).pose;
          expect(wrist >= -10 && wrist <= 30 && Math.abs(wrist - before) <= 5.001).toBe(true);
          before = wrist;
        }
      }),
    );
  });

  it('fall to rest at once on any failure, and start again from there', () => {
    const { controller, follow } = controllerOf({ rest: { pose: { grip: 5 } } });
    const failures = [
      () => follow([NaN, 2]),
      () => follow([1]),
      () => follow([100, 42], { withheld: 'noise' }),
      () => controller.rest('signal-stopped'),
    ];
    for (const fail of failures) {
      expect(Array.from({ length: 20 }, () => follow([100, 42])).at(-1).pose.wrist).toBeGreaterThan(99);
      expect(fail()).toMatchObject({ gesture: '', text: 'rest', pose: { wrist: 0, grip: 5 } });
      expect(follow([100, 42]).pose.wrist).toBe(0);
    }
  });

  it("give way to a classifier's", () => {
    const { controller, follow } = controllerOf({ steps: [] });
    controller.useModel({ task: 'classification' });
    expect(follow([], { label: 'fist' })).toMatchObject({ gesture: 'fist', pose: {} });
  });
});
