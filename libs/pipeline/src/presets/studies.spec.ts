import { globSync, readFileSync } from 'node:fs';
import { simulateRecordings } from '@sinew/signal';
import { parse } from 'yaml';
import { resolveExperiment } from '../experiments/experiment.js';
import { resolveRuns } from '../experiments/sweep.js';
import { runExperiment } from '../experiments/in-memory.js';

const GESTURES = ['fist', 'open', 'flexion'];
const run = (written, recordings) => runExperiment(resolveExperiment(written, 'test'), recordings);

it.each(['cunha-2015', 'lasso-2019', 'pires-2023', 'rezende-voting'])(
  'the example of %s has an honest run first, and a replication',
  (name) => {
    const text = readFileSync(new URL(`../../../../examples/${name}.yaml`, import.meta.url), 'utf8');
    const runs = resolveRuns(parse(text), name).map(({ spec }) => spec);
    expect(runs[0]).toMatchObject({ preset: name, replication: false });
    expect(runs.some(({ replication }) => replication)).toBe(true);
  },
);

const EXAMPLES = new URL('../../../../examples/', import.meta.url);

it.each(globSync('{cunha,lasso,pires,rezende,tosin}*.yaml', { cwd: EXAMPLES }))(
  'the example %s resolves, and docs/studies.md says what it is for',
  (name) => {
    const runs = resolveRuns(parse(readFileSync(new URL(name, EXAMPLES), 'utf8')), name);
    expect(runs.length).toBeGreaterThan(0);
    expect(readFileSync(new URL('../docs/studies.md', EXAMPLES), 'utf8')).toContain(name);
  },
);

describe('on synthetic recordings', () => {
  const options = { subjects: 1, channels: 4, gestures: GESTURES, repetitions: 4, holdMs: 1000, restMs: 1500 };
  const recordings = simulateRecordings(options);
  const split = { test: { session: 2 } };

  it.each([
    ['cunha-2015', { segments: { from: 'mtd2', peakDivisor: 2, lengthSeconds: 1, mergeCount: 1 } }],
    ['lasso-2019', {}],
    ['pires-2023-emg', { segments: { from: 'auto' } }],
  ])('%s classifies whole segments, in a model that refuses streams', async (preset, keys) => {
    const { accuracy, testWindows, models } = await run({ preset, split, ...keys }, recordings);
    expect(testWindows).toBeGreaterThanOrEqual(12);
    expect(accuracy).toBeGreaterThan(0.8);
    expect(() => models[0].model.openStream()).toThrow('looks ahead');
  });

  it('movement selection keeps rest and two movements, and tests those alone', async () => {
    const { models, classes } = await run({ preset: 'hudgins-lda', split, movements: { count: 2 } }, recordings);
    const { labels } = models[0].model.data;
    expect(labels).toHaveLength(3);
    expect(labels).toContain('rest');
    expect(classes.map(({ label }) => label)).toEqual(labels);
  });

  it("a selector's ranking gives the curve of accuracy against the count of features", async () => {
    const written = {
      preset: 'hudgins-lda',
      split,
      transforms: [{ type: 'mrmr', keep: 8 }],
      report: { featureCounts: [1, 8] },
    };
    const { accuracy, featureCounts, features } = await run(written, recordings);
    expect(features[0].method).toBe('mrmr');
    expect(featureCounts[1].accuracy).toBe(accuracy);
    expect(featureCounts[0].accuracy).toBeLessThan(accuracy);
  });
});
