import { readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { parquetReadObjects } from 'hyparquet';
import { EXPERIMENT, folderWith, newSite, platform, sinew, syntheticFolder } from '../support/platform.js';

it('computes no features for an experiment that changes only the classifier', async () => {
  const site = await newSite();
  await site.importFolder(syntheticFolder());
  /** A table that was written again would be another file, with another time. */
  const tablesAfter = async (changes) => {
    expect(await site.run('small', { ...EXPERIMENT, ...changes })).toMatchObject({ state: 'succeeded' });
    const keys = site.objects().filter((key) => key.includes('/features/'));
    return keys.map((key) => {
      const { ino, mtimeMs } = statSync(join(platform.dataDir, 'objects', 'sites', site.id, key));
      return { key, ino, mtimeMs };
    });
  };
  const first = await tablesAfter({});
  expect(first).toHaveLength(4);
  expect(await tablesAfter({ transforms: ['standardize'], classifier: 'knn' })).toEqual(first);
  expect(await tablesAfter({ features: ['RMS'] })).toHaveLength(8);
});

describe('sinew features', () => {
  const samples = [1, -2, 3, -4, 5, -6, 7, -8];
  const folder = folderWith({
    'plain.csv': `flexor,extensor\n${samples.map((value) => `${value},${value + 20}\n`).join('')}`,
    'set/dataset.yaml': '{name: set, files: "{*}.csv", sampleRateHz: 1000, labelColumn: gesture}',
    'set/trial.csv': `flexor,gesture\n${samples.map((value, at) => `${value},${at < 3 ? 'fist' : 'open'}\n`).join('')}`,
    'experiment.yaml': 'filters: [rectify]\nwindow: segment\nfeatures: [MEAN, WL]\nsplit: {test: {session: 2}}',
    'misspelt.yaml': 'filter: [rectify]',
  });
  const features = (file, ...args) => sinew(['features', join(folder, file), ...args]);

  it('prints CSV', async () => {
    const options = '--sample-rate-hz 1000 --features MAV,ZC,MAV --length-ms 4 --step-ms 3';
    const { code, stdout } = await features('plain.csv', ...options.split(' '));
    expect(stdout.split('\n')).toEqual([
      'startMs,endMs,MAV flexor,MAV extensor,ZC flexor,ZC extensor,MAV flexor (2),MAV extensor (2)',
      '0,4,2.5,19.5,3,0,2.5,19.5',
      '3,7,5.5,20.5,3,0,5.5,20.5',
      '',
    ]);
    expect(code).toBe(0);
  });

  it("writes Parquet, by an experiment's steps and with the file's labels", async () => {
    const out = join(folder, 'table.parquet');
    const result = await features('set/trial.csv', '--experiment', join(folder, 'experiment.yaml'), '--out', out);
    expect(result).toMatchObject({ code: 0, stdout: '' });
    expect(await parquetReadObjects({ file: new Uint8Array(readFileSync(out)).buffer })).toEqual([
      { startMs: 0, endMs: 3, label: 'fist', repetition: '1', 'MEAN flexor': 2, 'WL flexor': 2 },
      { startMs: 3, endMs: 8, label: 'open', repetition: '1', 'MEAN flexor': 6, 'WL flexor': 4 },
    ]);
  });

  it.each([
    [['--features', 'MAV,DASVD'], '"DASDV"'],
    [['--experiment', join(folder, 'misspelt.yaml')], '"filters"'],
  ])('refuses %j, and names the nearest', async (args, nearest) => {
    expect(await features('set/trial.csv', ...args)).toMatchObject({
      code: 2,
      stderr: expect.stringContaining(nearest),
    });
  });
});
