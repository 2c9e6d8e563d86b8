import { appendFileSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { folderWith, newSite, syntheticFolder } from '../support/platform.js';

const folder = syntheticFolder({
  subjects: 2,
  channels: 2,
  gestures: ['fist', 'open'],
  repetitions: 3,
  holdMs: 2500,
  sessions: 2,
});
const SWEEP = `
preset: tosin-2023
split: { per: subject, test: { session: 2 } }
sweep:
  - { name: transferred, treatment: { type: tosin, pooled: true, episodes: 3, windowMs: 100 }, treatmentTransfer: { from: [2] } }
  - { name: untreated, treatment.learner: none }
`;

it('compares treatments by subject and channel, with rank tests', async () => {
  const manifest = join(folder, 'dataset.yaml');
  if (!readFileSync(manifest, 'utf8').includes('mainsHz')) appendFileSync(manifest, '\nmainsHz: 50\n');
  const file = join(folderWith({ 'sweep.yaml': SWEEP }), 'sweep.yaml');
  const { stdout, stderr } = await (
    await newSite()
  ).sinew('identify', file, '--data', folder, '--snr-db=-25,-15', '--json');
  expect(stderr).toBe('');
  const { runs, runTests } = JSON.parse(stdout);
  const [transferred, untreated] = runs;
  expect(transferred.accuracy).toBeGreaterThan(0.5);
  expect(transferred.subjects).toMatchObject([{ subject: '1', channels: [{ channel: 1 }, { channel: 2 }] }]);
  // It calls every window clean, which is one class of five.
  expect(untreated.subjects.map(({ accuracy }) => accuracy)).toEqual([expect.closeTo(0.2), expect.closeTo(0.2)]);
  expect(untreated.tests.channels).toEqual({ pValue: 1, pairs: [{ first: '1', second: '2', pValue: 1 }] });
  expect(runTests.pairs[0].pValue).toBeLessThan(0.01);
});
