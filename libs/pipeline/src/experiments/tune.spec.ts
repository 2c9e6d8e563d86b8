import { simulateRecordings } from '@sinew/signal';
import { resolveExperiment } from './experiment.js';
import { runExperiment } from './in-memory.js';

const recordings = simulateRecordings({
  subjects: 1,
  channels: 3,
  gestures: ['fist', 'open'],
  repetitions: 3,
  holdMs: 600,
  restMs: 600,
});
const BASE = { preset: 'hudgins-lda', split: { test: { session: 2 } } };
const resolve = (keys) => resolveExperiment({ ...BASE, ...keys }, 'test');
const run = (keys) => runExperiment(resolve(keys), recordings);

it('tunes by Bayesian search, away from a width at which the SVM learns nothing', async () => {
  const space = { 'classifier.width': { min: 1e-4, max: 3, log: true }, 'transforms.anova.keep': [4, 8] };
  const search = { method: 'bayesian', trials: 10, space };
  const { tuning, accuracy, warnings } = await run({ transforms: ['anova'], classifier: 'svm', search });
  const [{ trials }] = tuning;
  expect(trials).toHaveLength(10);
  expect(trials[0].score - trials.at(-1).score).toBeGreaterThan(0.2);
  expect(accuracy).toBeGreaterThan(0.8);
  expect(warnings).toEqual([]);
});

it.each([
  [{ method: 'bayesian', space: { 'classifier.cost': { min: 0, max: 9 } } }, 'classifier.cost 0'],
  [{ method: 'grid', trials: 3, space: { 'classifier.cost': [1] } }, 'a grid tries every point'],
])('refuses the search %j before any work', (search, problem) => {
  expect(() => resolve({ classifier: 'svm', search })).toThrow(problem);
});

it('says in the result that a solver did not converge, in the fits or in the search', async () => {
  const split = { leaveOneOut: 'session' };
  expect((await run({ split, classifier: { type: 'logistic', iterations: 1 } })).warnings).toEqual([
    expect.stringMatching(/^L-BFGS did not converge.*\(3 of 3 fits\)$/),
  ]);
  const search = { space: { 'classifier.iterations': [1000, 1] } };
  expect((await run({ classifier: 'logistic', search })).warnings).toEqual([expect.stringContaining('In the search')]);
});
