import { withDecoder } from './command-steps.js';

it("replaces a device's smoothing, and keeps its other steps and settings", () => {
  const actions = {
    timeoutMs: 300,
    steps: [{ type: 'reject', minConfidence: 0.8 }, 'gate', 'vote', { type: 'proportional' }],
  };
  expect(withDecoder(actions, { type: 'bayes', power: 1 })).toEqual({
    timeoutMs: 300,
    steps: [{ type: 'bayes', power: 1 }, 'gate', { type: 'proportional' }],
  });
});
