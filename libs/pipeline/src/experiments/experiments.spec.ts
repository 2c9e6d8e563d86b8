import { jest } from '@jest/globals';
import { classifiers, transforms } from '@sinew/learning';
import { simulateRecordings } from '@sinew/signal';
import { resolveExperiment } from './experiment.js';
import { runExperiment } from './in-memory.js';
import { requireMatchingSets } from './several-sets.js';
import { experimentJsonSchema, resolveRuns } from './sweep.js';

const recordings = simulateRecordings({
  subjects: 1,
  channels: 3,
  gestures: ['fist', 'open'],
  holdMs: 600,
  restMs: 400,
});
const BASE = { preset: 'hudgins-lda', split: { train: { session: 1 }, test: { session: 2 } } };
const resolve = (change) => resolveExperiment({ ...BASE, ...change }, 'e.yaml');
const run = (change, given = recordings) => runExperiment(resolve(change), given);

it('takes a leaky split only under replication, and then tests each window once', async () => {
  const split = { kFold: { by: 'window', folds: 3 } };
  expect(() => resolve({ split })).toThrow(/^e.yaml, split: .*Windows of one contraction.*"replication: true"/);
  const pooled = await run({ split, replication: true });
  const everything = await run({ split: { ...BASE.split, score: 'all' }, replication: true });
  expect([pooled.testWindows, everything.testWindows]).toEqual(Array(2).fill(2 * (await run({})).testWindows));
});

it('refuses copies of a file in two parts, but not one file that a split divides', async () => {
  const hashed = (hashes) => recordings.map((recording, at) => ({ ...recording, sha256: hashes[at] }));
  await expect(run({}, hashed('aa'))).rejects.toThrow(/session2.*fitted on .*session1.*byte-identical/);
  await expect(run({ split: { test: { repetition: 1 } } }, hashed('ab'))).resolves.toBeDefined();
});

it('reaches the accuracy of the whole pipeline once the feature count takes in every feature', async () => {
  const { accuracy, featureCounts, features } = await run({ report: { featureCounts: [100, 1] } });
  expect(featureCounts.map(({ count }) => count)).toEqual([1, 12]);
  expect(featureCounts[1].accuracy).toBe(accuracy);
  expect(featureCounts[0].accuracy).toBeLessThan(accuracy);
  expect(features[0].ranking[0].name).toMatch(/^(MAV|WL) /);
});

describe('a method that asks for more', () => {
  afterEach(() => jest.restoreAllMocks());

  it("is lent other subjects' training rows, and none of their test rows", async () => {
    const lda = classifiers.get('lda');
    const fit = jest.fn(lda.fit);
    jest.spyOn(classifiers, 'get').mockReturnValue({ ...lda, fit, wantsOthers: () => true });
    const second = recordings.map((recording, at) => ({
      ...recordings[1 - at],
      subject: '2',
      session: recording.session,
    }));
    await run({ split: { ...BASE.split, per: 'subject' } }, [...recordings, ...second]);
    const [[one], [other]] = fit.mock.calls;
    expect([one.others.features, one.others.labels]).toEqual([other.features, other.labels]);
  });

  it("has a selector's ranking reported", async () => {
    const standardize = transforms.get('standardize');
    const load = (state) => ({ ...standardize.load(state), ranking: [{ column: 3, score: 7 }] });
    jest.spyOn(transforms, 'get').mockReturnValue({ ...standardize, load });
    const { features, featureCounts } = await run({ transforms: ['standardize'], report: { featureCounts: [5] } });
    expect(features[0]).toMatchObject({
      method: 'standardize',
      ranking: [{ name: expect.stringMatching(/^WL/), score: 7 }],
    });
    expect(featureCounts).toMatchObject([{ count: 1 }]);
  });
});

describe('a sweep', () => {
  const runsOf = (sweep) => resolveRuns({ ...BASE, sweep }, 'e.yaml');

  it("makes a run of each combination, and reaches into the preset's keys", () => {
    const runs = runsOf({ 'window.lengthMs': [100, 300], features: [['MAV'], ['MAV', 'WL']] });
    expect(runs.map(({ spec }) => [spec.window.lengthMs, spec.window.stepMs, spec.features.length].join())).toEqual([
      '100,50,1',
      '300,50,1',
      '100,50,2',
      '300,50,2',
    ]);
    expect(runs[3].name).toBe('features MAV+WL, window.lengthMs 300');
  });

  it('names the run that is wrong', () => {
    expect(() => runsOf([{ name: 'a' }, { classifier: 'ldaa' }])).toThrow(/run 2 of the sweep.*Did you mean "lda"/);
    expect(() => runsOf([{ 'features.MVA.x': 1 }])).toThrow('the list has no step "MVA"');
    expect(() => runsOf([{ name: 'a' }, { name: 'a' }])).toThrow('two runs are named "a"');
  });
});

it.each([
  [{ 'window.lengthMs': [100] }, 'Use sweep'],
  [{ 'classifier.shrinkage': { min: 0, max: 1 } }, 'set trials'],
  [{ 'classifier.nonsense': [1] }, 'unknown option "nonsense"'],
])('refuses the search space %j before any work', (space, message) => {
  expect(() => resolve({ search: { space } })).toThrow(message);
});

it('names every way in which data sets differ', () => {
  const { acquisition } = recordings[0];
  const first = { name: 'a', subjects: ['1'], labels: ['fist', 'open'], acquisition };
  const channels = acquisition.channels.map((channel) => ({ ...channel, sampleRateHz: 200 }));
  const second = { ...first, name: 'b', labels: ['fist'], acquisition: { ...acquisition, channels } };
  expect(() => requireMatchingSets([first, second], resolve({}))).toThrow(
    /b: channel 1 runs at 200 Hz, where a has 1000 Hz.*b lacks the labels open.*sameSubjects/s,
  );
});

it('describes methods in its JSON Schema by their options and by their bare names', () => {
  const { properties, required } = experimentJsonSchema();
  expect(required).toBeUndefined();
  expect(JSON.stringify(properties.classifier)).toContain('"const":"lda"');
  expect(properties.classifier.oneOf.at(-1).enum).toContain('lda');
});
