// Synthetic noise with one more column, as recorders write beside the muscles. No run may score on that column.
import { InputError, Random } from '@sinew/core';
import { loadDataset } from '@sinew/formats';
import { resolveExperiment, runExperiment } from '@sinew/pipeline';
import fc from 'fast-check';
import { folderWith, newSite } from '../support/platform.js';

const ROWS = 600;
const SPEC = { preset: 'hudgins-lda', split: { per: 'subject', leaveOneOut: 'repetition' } };

/** By the row's place in the sitting and in its trial. The trials of one label follow each other, so a clock tells it. */
const COLUMNS = {
  clock: ({ row }) => row / 200,
  jitteredClock: ({ row, random }) => (row + random.uniform(0, 0.9)) / 200,
  packetClock: ({ row }) => Math.floor(row / 10) / 20,
  wholeSeconds: ({ row }) => Math.floor(row / 200),
  counter: ({ row }) => row,
  wrappingCounter: ({ row }) => row % 1024,
  countdown: ({ row }) => -row,
  trialNumber: ({ row }) => Math.floor(row / ROWS),
  label: ({ label }) => label,
  noisyLabel: ({ label, random }) => label + 0.05 * random.normal(),
  gate: ({ label, inTrial }) => Number(label === 0 && inTrial > 30),
  pulses: ({ label, inTrial }) => (inTrial % 25 < 2 ? 1 + label : 0),
  analogPulses: ({ label, inTrial, random }) => Number(label === 1 && inTrial % 30 < 2) + 0.01 * random.normal(),
  pulseRate: ({ label, inTrial }) => Number(inTrial % (10 * (1 + label)) === 0),
};

const designs = fc.record({
  seed: fc.nat(),
  labels: fc.integer({ min: 2, max: 3 }),
  channels: fc.integer({ min: 2, max: 4 }),
  layout: fc.constantFrom('bare', 'headed', 'raw', 'continuous'),
});
const extras = fc.record({
  kind: fc.constantFrom(...Object.keys(COLUMNS)),
  position: fc.nat(4),
  scale: fc.constantFrom(1e-6, 0.01, 1, -1, 3.7, 1000, 1e6),
  offset: fc.constantFrom(0, 0, 4, -100),
});

/** `sample` gives a channel's value. It is made anew for each trial. */
function filesOf({ seed, labels, channels, layout }, sample, extra?) {
  const random = new Random(seed);
  const trials = Array.from({ length: 3 * labels }, (_, trial) => {
    const label = Math.floor(trial / 3);
    const makers = Array.from({ length: channels }, (_, channel) => sample({ label, channel, trial, random }));
    const rows = Array.from({ length: ROWS }, (_, inTrial) => {
      const row = makers.map((make) => make(inTrial));
      const value = extra && COLUMNS[extra.kind]({ row: trial * ROWS + inTrial, inTrial, label, random });
      return extra ? row.toSpliced(extra.position, 0, extra.scale * (value + extra.offset)) : row;
    });
    return { name: `g${label}_${trial % 3}`, label, rows };
  });
  const width = trials[0].rows[0].length;
  const header = Array.from({ length: width }, (_, c) => `col_${'abcde'[c]}`).join();
  const manifest = (files: string, more = '') => ({
    'dataset.yaml': `name: set\nfiles: '${files}'\nsampleRateHz: 200\n${more}`,
  });
  if (layout === 'continuous') {
    const lines = trials.flatMap(({ rows, label }) => rows.map((row, at) => [...row, at < 40 ? '' : `g${label}`]));
    return { ...manifest('all.csv'), 'all.csv': `${header},label\n${lines.join('\n')}\n` };
  }
  const contentOf = (rows: number[][]) =>
    layout === 'raw'
      ? Buffer.from(Float32Array.from(rows.flat()).buffer)
      : `${layout === 'headed' ? `${header}\n` : ''}${rows.join('\n')}\n`;
  return {
    ...manifest(
      '{label}_{repetition}.dat',
      layout === 'raw' ? `format: { type: raw, sampleType: float32le, channels: ${width} }\n` : '',
    ),
    ...Object.fromEntries(trials.map(({ name, rows }) => [`${name}.dat`, contentOf(rows)])),
  };
}

const noise =
  ({ random }) =>
  () =>
    Math.round(20 * random.normal());

async function accuracyOf(files, spec: object = SPEC) {
  const { recordings } = await loadDataset(folderWith(files));
  return (await runExperiment(resolveExperiment(spec, 'spec'), recordings)).accuracy;
}

it('never scores clearly above chance on noise, whatever column stands beside it', async () => {
  await fc.assert(
    fc.asyncProperty(designs, extras, async (design, extra) => {
      const accuracy = await accuracyOf(filesOf(design, noise, extra)).catch((error: unknown) => {
        if (error instanceof InputError && /ignoreChannels|timeColumn/.test(error.message)) return 0;
        throw error;
      });
      expect(accuracy).toBeLessThan(1 / design.labels + 0.2);
    }),
    { numRuns: Number(process.env.PROPERTY_RUNS ?? 40), endOnFailure: true },
  );
});

const BASELINES = {
  none: () => () => 0,
  offset: () => () => 512,
  offsetForEachTrial: ({ random }) => {
    const level = 8 * random.normal();
    return () => level;
  },
  evenDrift:
    ({ trial }) =>
    (row) =>
      (5 * (trial * ROWS + row)) / ROWS,
  wander: ({ random }) => {
    const phase = random.uniform(0, 7);
    return (row) => 30 * Math.sin(phase + row / 150);
  },
};

it('never refuses real differences between classes', async () => {
  await fc.assert(
    fc.asyncProperty(
      designs,
      fc.constantFrom(...Object.keys(BASELINES)),
      fc.constantFrom(0.05, 1),
      async (design, baseline, gain) => {
        const muscle = (trial) => {
          const level = BASELINES[baseline](trial);
          const size = trial.channel === trial.label ? 80 : 20;
          return (row) => Math.round(gain * (level(row) + size * trial.random.normal()));
        };
        expect(await accuracyOf(filesOf(design, muscle))).toBeGreaterThan(0.85);
      },
    ),
    { numRuns: Number(process.env.PROPERTY_RUNS ?? 20), endOnFailure: true },
  );
});

const BARE = { seed: 1, labels: 2, channels: 4, layout: 'bare' };
const withKeys = (files, keys: string) => ({ ...files, 'dataset.yaml': `${files['dataset.yaml']}${keys}\n` });
const labelled = filesOf(BARE, noise, { kind: 'label', position: 4, scale: 1, offset: 1 });

it('runs at chance once the key that the refusal names is given, and on the column once it is asked for', async () => {
  await expect(accuracyOf(labelled)).rejects.toThrow(
    /ch5 is constant within each file.*labelColumn: 5.*ignoreChannels: \[ch5\]/,
  );
  expect(await accuracyOf(withKeys(labelled, 'labelColumn: 5'))).toBeLessThan(0.7);
  expect(await accuracyOf(withKeys(labelled, 'ignoreChannels: [ch5]'))).toBeLessThan(0.7);
  await expect(accuracyOf(withKeys(labelled, 'channels: [1, 5]'))).rejects.toThrow('ch5');
  expect(await accuracyOf(withKeys(labelled, 'channels: [1, { source: 5, kind: emg }]'))).toBe(1);
});

it('lets a channel be where no feature reads it, or where a filter removes its level', async () => {
  const triggered = Object.fromEntries(
    Object.entries(labelled).map(([path, text]) => [path, path.endsWith('.dat') ? `a,b,c,d,trigger\n${text}` : text]),
  );
  await expect(accuracyOf(triggered)).rejects.toThrow('trigger is constant');
  expect(await accuracyOf(triggered, { ...SPEC, features: [{ type: 'MAV', kind: 'emg' }] })).toBeLessThan(0.7);

  const offset = filesOf(BARE, (trial) => () => 60 * trial.label + noise(trial)());
  await expect(accuracyOf(offset)).rejects.toThrow(/steady level gives the label away.*highpass/);
  expect(await accuracyOf(offset, { ...SPEC, filters: [{ type: 'highpass', cutoffHz: 20 }] })).toBeLessThan(0.7);
});

it('names the column in the report, refuses the run on the platform, and runs once the data set is mended', async () => {
  const site = await newSite();
  const { datasetId } = await site.importFolder(folderWith(labelled));
  const { recordings } = await site.client.getImportReport({ datasetId });
  expect(recordings[0].findings[0]).toMatchObject({
    kind: 'class',
    channel: 'ch5',
    message: expect.stringContaining('labelColumn: 5'),
  });
  expect(await site.run(datasetId, SPEC)).toMatchObject({
    state: 'failed',
    errorKind: 'invalid',
    error: expect.stringContaining('labelColumn: 5'),
  });

  const files = folderWith({
    'spec.json': JSON.stringify(SPEC),
    'mended.yaml': `${labelled['dataset.yaml']}labelColumn: 5`,
  });
  const { stdout } = await site.sinew(
    'run',
    `${files}/spec.json`,
    '--dataset',
    'set',
    '--manifest',
    `${files}/mended.yaml`,
    '--json',
  );
  expect(JSON.parse(stdout).accuracy).toBeLessThan(0.7);
});
