// The small synthetic inputs of cases.zip, which are laid out as recorders and labs write them. Its cases.json gives the
// right result of each, from an independent program.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describeWithRealData, expectClose, sharedPath } from '@sinew/core/testing';
import { inspectFile, listFolder, loadDataset, proposeFromSamples, unpackZip } from '@sinew/formats';
import { resolveExperiment, runExperiment } from '@sinew/pipeline';
import { folderWith } from '../support/platform.js';

/** The cases whose right result is a message. */
const REFUSALS = {
  'spike2.smr': /Spike2.*export/is,
  'delsys.hpf': /EMGworks.*CSV/is,
  'label-leak/': /ch5 is constant within each file.*label column.*labelColumn: 5/,
};

/** What the figures do not cover. */
const MORE = {
  'time-leak/': ({ outcome }) => expect(outcome.accuracy).toBeLessThan(0.7),
  'ninapro-exercises/': ({ outcome }, right) => expect(outcome.classes).toHaveLength(right.classes),
  'xdf-drift.xdf': ({ labels }) => expect(labels.find(({ label }) => label === 'fist').samples).toBe(1000),
  'bids-units/': ({ warnings }) => expect(warnings.join()).toMatch(/mV.*µV|µV.*mV/),
  'per-sample-label-file/': ({ labels }) =>
    expect(labels).toMatchObject([
      { label: '0', end: 400 },
      { label: '1', start: 400, end: 800 },
    ]),
  'empty-label/': ({ labels }) => expect(new Set(labels.map(({ label }) => label))).toEqual(new Set(['fist'])),
  'simple-text.txt': ({ channels }) => expect(channels[0].name).toBe('EMG'),
  'acqknowledge.mat': ({ channels }) => expect(channels[0]).toMatchObject({ name: 'EMG flexor', unit: 'mV' }),
};

/** Where cases.json allows more than one answer. */
const ALLOWED = {
  'xdf-drift.xdf': { rate: 0.025 },
  'c3d-long-bare.c3d': { samples: 144 },
  'openbci-zero-row.txt': { samples: 1, moreChannels: true },
};

describeWithRealData('the cases', () => {
  let root: string;
  beforeAll(async () => {
    const files = await unpackZip(sharedPath('data', 'cases.zip'), folderWith(), 'cases.zip');
    root = folderWith(Object.fromEntries(files.map(({ path, localPath }) => [path, readFileSync(localPath)])));
  });

  async function resultOf({ file, command, right }) {
    const path = join(root, file);
    if (command === 'inspect') return inspectFile(path);
    if (command === 'init') {
      const paths = listFolder(path).map((one) => one.path);
      return proposeFromSamples(paths, 'case', (one) => ({ localPath: join(path, one) }));
    }
    const { recordings } = await loadDataset(path);
    const recording = recordings.find((one) => one.path === right.of) ?? recordings[0];
    const experiment = resolveExperiment(
      { preset: 'hudgins-lda', split: { per: 'subject', leaveOneOut: 'repetition' } },
      'case',
    );
    return {
      ...recording,
      outcome: command === 'run' ? await runExperiment(experiment, recordings) : undefined,
      channels: recording.samples.map((samples, c) => ({
        ...recording.acquisition.channels[c],
        samples: samples.length,
        rms: Math.sqrt(samples.reduce((sum, value) => sum + value ** 2, 0) / samples.length),
      })),
    };
  }

  async function expectRight(one) {
    const { file, right } = one;
    if (file in REFUSALS) return expect(resultOf(one)).rejects.toThrow(REFUSALS[file]);
    const result = await resultOf(one);
    if (right.files) expect(result.manifest).toContain(`files: "${right.files}"`);
    if (right.channels) {
      const { rate = 0.01, samples = 0, moreChannels = false } = ALLOWED[file] ?? {};
      const [first] = result.channels;
      expect(moreChannels ? Math.min(result.channels.length, right.channels) : result.channels.length).toBe(
        right.channels,
      );
      expectClose([first.samples], [right.samplesPerChannel], { absolute: samples, relative: 0 });
      expectClose([first.sampleRateHz ?? 0], [right.rateHz ?? 0], { relative: rate });
      expectClose([first.rms], [right.firstChannelRms], { relative: samples > 0 ? 2e-3 : 1e-4 });
    }
    MORE[file]?.(result, right);
  }

  it('all give their right result', async () => {
    const cases = JSON.parse(readFileSync(join(root, 'cases.json'), 'utf8'));
    const wrong: string[] = [];
    for (const one of cases) await expectRight(one).catch((error) => wrong.push(`${one.file}: ${error.message}`));
    expect([cases.length, wrong]).toEqual([35, []]);
  });
});
