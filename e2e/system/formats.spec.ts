import { execFileSync, spawnSync } from 'node:child_process';
import { writeFile } from 'node:fs/promises';
import { basename, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { describeWithRealData, expectClose, sharedPath } from '@sinew/core/testing';
import { inspectFile, zipEntries } from '@sinew/formats';
import { folderWith, newSite, sinew } from '../support/platform.js';

const scriptNamed = (name: string) => fileURLToPath(new URL(name, import.meta.url));
const python = ['python3', '/usr/bin/python3'].find(
  (name) => spawnSync(name, ['-c', 'import h5py, mne, pandas, tables']).status === 0,
);

const withPython = python ? it : it.skip;

function factsFrom(script: string, folder: string) {
  return JSON.parse(execFileSync(String(python), [scriptNamed(script), folder], { encoding: 'utf8' }));
}

async function expectChannels(folder: string, name: string, expected: { figures?: number[] }[]) {
  const { channels } = await inspectFile(join(folder, name));
  expect({ name, channels }).toMatchObject({ name, channels: expected.map(({ figures: _, ...facts }) => facts) });
  channels.forEach(({ min, max, rms }, c) => expected[c].figures && expectClose([min, max, rms], expected[c].figures));
}

async function unpacked(...zips: string[]) {
  const folder = folderWith();
  for (const zip of zips) {
    for await (const entry of zipEntries(sharedPath('data', zip), zip)) {
      await writeFile(join(folder, basename(entry.path)), entry.content());
    }
  }
  return folder;
}

withPython(
  'reads what SciPy, NumPy, h5py and pandas write, and runs a file of trials (needs Python with them and MNE)',
  async () => {
    const folder = folderWith();
    const written = Object.entries<{ figures: number[] }[]>(factsFrom('other_writers.py', folder));
    expect(written).toHaveLength(23);
    for (const [name, channels] of written) await expectChannels(folder, name, channels);

    const site = await newSite();
    const data = join(folder, 'trials');
    const dataset = JSON.parse((await site.sinew('upload', data, '--json')).stdout);
    expect(dataset).toMatchObject({ recordingCount: 1, labels: ['fist', 'rest'] });
    const result = JSON.parse(
      (await site.sinew('run', join(folder, 'experiment.yaml'), '--data', data, '--json')).stdout,
    );
    // Each of the 8 trials of 2 s is tested once, and holds 10 windows.
    expect(result.testWindows).toBe(80);
    expect(result.accuracy).toBeGreaterThan(0.95);
  },
);

describeWithRealData('the sample of each format', () => {
  it('of AcqKnowledge has the figures that an independent reader gives', async () => {
    const folder = await unpacked('biopac.zip');
    const channelsOf = async (name: string) => (await inspectFile(join(folder, name))).channels;
    const near = (value: number, digits: number) => expect.closeTo(value, digits);
    for (const version of ['3.9.1', '5.0.1', '5.0.1-c']) {
      expect(await channelsOf(`nojournal-${version}.acq`)).toMatchObject([
        { sampleRateHz: 1000, samples: 61_893 },
        { sampleRateHz: 3.90625, samples: 241, unit: 'V', rms: near(0.246259, 5) },
        { sampleRateHz: 2000, samples: 123_787 },
      ]);
    }
    expect(await channelsOf('nojournal-5.0.1-c.acq')).toEqual(await channelsOf('nojournal-5.0.1.acq'));
    const old = { sampleRateHz: 100, samples: 31_486 };
    expect(await channelsOf('r35_test.acq')).toMatchObject([{ ...old, unit: 'mV', rms: near(46.5778, 3) }, old]);
    const french = { sampleRateHz: 125, samples: 2455 };
    expect(await channelsOf('iso_8859_1.acq')).toMatchObject([
      { ...french, name: 'Débit', rms: near(0.349728, 5) },
      french,
      french,
      french,
    ]);
  });

  withPython('is read as other programs read it (needs Python with MNE and h5py)', async () => {
    const folder = await unpacked('formats.zip', 'noise.zip');
    const { 'testfile1.mat': unreadable, ...others } = factsFrom('other_readers.py', folder);
    expect(Object.keys(others)).toHaveLength(14);
    for (const [name, { channels }] of Object.entries<{ channels: object[] }>(others))
      await expectChannels(folder, name, channels);

    const { code, stderr } = await sinew(['inspect', join(folder, 'testfile1.mat')]);
    expect(code).toBe(2);
    expect(stderr.match(/\w+(?= \()/g)).toEqual(unreadable.variables);
  });
});
