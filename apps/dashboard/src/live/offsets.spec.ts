import { withoutOffsets } from './offsets.js';

it('takes the offset from a trace that never crosses zero, and keeps its gaps', () => {
  const about = { startSeconds: 0, stepSeconds: 1, min: [-1, 0], max: [3, 2] };
  const [same, moved] = withoutOffsets([about, { ...about, min: [-9004, null, -9001], max: [-9002, null, -8996] }]);
  expect(same).toBe(about);
  expect(moved).toMatchObject({ min: [-4, NaN, -1], max: [-2, NaN, 4] });
});
