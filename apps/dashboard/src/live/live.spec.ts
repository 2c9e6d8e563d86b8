import { scoreTrial } from './motion-score.js';
import { poseOf, REST } from './poses.js';

/** A prediction every 100 ms, from letters: r is rest, f is fist and o is open. */
const decisionsOf = (letters: string) =>
  [...letters].map((letter, at) => ({ endMs: 7000 + 100 * at, label: { r: 'rest', f: 'fist', o: 'open' }[letter] }));

describe('the motion test', () => {
  it('counts from the last rest, so that reaction time is left out and a wrong start is not', () => {
    // Rest until 300 ms, two wrong, and then the ten that make a second, with one wrong among them.
    const trial = scoreTrial('fist', decisionsOf('rrrroofffffofffff'), 'rest');
    expect(trial).toEqual({ target: 'fist', selectionMs: 300, completionMs: 1300 });
  });

  it('completes at the limit, and not a step after it', () => {
    expect(scoreTrial('fist', decisionsOf('r'.repeat(41) + 'f'.repeat(10)), 'rest').completionMs).toBe(1000);
    expect(scoreTrial('fist', decisionsOf('r'.repeat(42) + 'f'.repeat(10)), 'rest').completionMs).toBeUndefined();
  });

  it('gives nothing for rest alone, or for predictions that were withheld', () => {
    expect(scoreTrial('fist', decisionsOf('rrrr'), 'rest')).toEqual({ target: 'fist' });
    const withheld = decisionsOf(`r${'f'.repeat(20)}`).map((decision) => ({ ...decision, withheld: 'noise' }));
    expect(scoreTrial('fist', withheld, 'rest')).toEqual({ target: 'fist' });
  });
});

describe("the hand's pose", () => {
  it("is the command's own, or else that of the gesture's name, and is never made up", () => {
    expect(poseOf('fist', { index: 0.5, elbow: 1 })).toEqual({ ...REST, index: 0.5 });
    expect(poseOf('Close Hand + Flex Hand')).toMatchObject({ index: 1, flexion: 1 });
    expect(poseOf('')).toEqual(REST);
    expect(poseOf('17')).toBeUndefined();
  });
});
