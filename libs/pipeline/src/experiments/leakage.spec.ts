import { Random, sha256 } from '@sinew/core';
import { simulateRecordings } from '@sinew/signal';
import { resolveExperiment } from './experiment.js';
import { runExperiment } from './in-memory.js';

const GESTURES = ['fist', 'open'];
const SMALL_BLEND = { type: 'blend', trees: 3, hiddenUnits: 0 };
const SPLIT = { train: { session: 1 }, test: { session: 2 } };
const TUNED = {
  window: { lengthMs: 100, stepMs: 100 },
  classifier: SMALL_BLEND,
  search: {
    space: { 'classifier.shrinkages': [[0.05], [0.5]], 'classifier.trees': [0, 3] },
    folds: 2,
  },
  report: { featureCounts: [3] },
  split: SPLIT,
};
/** Many features for few rows, where a selector that saw the test part would find some that fit it by luck. */
const SELECTED = {
  preset: 'hudgins-lda',
  window: TUNED.window,
  features: ['TDAR', 'HIST', { type: 'MAV', wavelet: {} }],
  movements: { by: 'greedy', count: 2 },
  transforms: [{ type: 'relieff', keep: 12 }, 'anova', 'pca'],
  classifier: 'svm',
  search: { space: { 'transforms.anova.keep': [3, 8], 'classifier.cost': [1, 10] }, folds: 2 },
  report: TUNED.report,
  split: SPLIT,
};
const run = (written, recordings) => runExperiment(resolveExperiment(written, 'test'), recordings);

function shuffleLabels(recording, random) {
  const names = random.shuffle(recording.labels.map(({ label }) => label));
  return { ...recording, labels: recording.labels.map((segment, at) => ({ ...segment, label: names[at] })) };
}

describe.each([
  ['the accurate preset', { classifier: { ...SMALL_BLEND, hiddenUnits: 4 }, window: TUNED.window, split: SPLIT }],
  ['a search', TUNED],
  ['selectors under a search', SELECTED],
])('the model file of %s', (_, written) => {
  const [train, test] = simulateRecordings({ subjects: 1, channels: 2, gestures: GESTURES, holdMs: 400, restMs: 200 });
  const scaled = (recording) => ({ ...recording, samples: recording.samples.map((c) => c.map((x) => 3 * x + 1)) });
  const fit = async (...recordings) => {
    const { models, accuracy, features, tuning } = await run(written, recordings);
    return { accuracy, learned: { file: sha256(models[0].model.toBytes()), features, tuning } };
  };

  it("is the same to the byte whatever the test part's signal or labels, and follows the training part", async () => {
    const original = await fit(train, test);
    const renamed = { ...test, labels: test.labels.map((segment) => ({ ...segment, label: `not ${segment.label}` })) };
    for (const changed of [scaled(test), shuffleLabels(test, new Random(1)), renamed]) {
      const { learned, accuracy } = await fit(train, changed);
      expect(learned).toEqual(original.learned);
      expect(accuracy).not.toBe(original.accuracy);
    }
    expect((await fit(scaled(train), test)).learned.file).not.toBe(original.learned.file);
  });
});

it.each([TUNED, SELECTED])(
  'scores shuffled labels at chance with selection and tuning on, where true labels score well (%#)',
  async (written) => {
    const options = { subjects: 1, channels: 2, gestures: GESTURES, repetitions: 40, holdMs: 200, restMs: 1 };
    const recordings = simulateRecordings(options).map((recording) => ({
      ...recording,
      labels: recording.labels.filter(({ label }) => GESTURES.includes(label)),
    }));
    const random = new Random(2);
    const shuffled = await run(
      written,
      recordings.map((recording) => shuffleLabels(recording, random)),
    );
    // Three standard errors of a coin tossed for each of 80 test segments.
    for (const { accuracy } of [shuffled, ...shuffled.featureCounts])
      expect(Math.abs(accuracy - 0.5)).toBeLessThan(0.17);
    expect((await run(written, recordings)).accuracy).toBeGreaterThan(0.85);
  },
);
