import { mean } from '@sinew/core/statistics';
import { describeWithRealData, sharedPath } from '@sinew/core/testing';
import { loadDataset } from '@sinew/formats';
import { survey } from '@sinew/segmenters';
import { hardCopyOf } from '../support/hard-copy.js';

/** The detector's constants were chosen on the copies of seeds 1 and 2. */
const SEEDS = [3, 4, 5];

async function eventF1Of(recordings) {
  const surveys = await Promise.all(recordings.map((recording) => survey(recording, { from: 'auto' })));
  return mean(surveys.map(({ score }) => score.eventF1));
}

describeWithRealData('auto on real recordings', () => {
  it.each([
    ['biopatrec', 0.999, 0.96],
    ['ninapro-db1', 0.973, 0.95],
    ['unibo', 0.99, 0.96],
  ])('keeps its event F1 on %s at %d, and at %d on hard copies', async (name, least, leastOnCopies) => {
    const { recordings } = await loadDataset(sharedPath('data', `${name}.zip`));
    const copies = SEEDS.flatMap((seed) => recordings.map((recording) => hardCopyOf(recording, seed)));
    expect(await eventF1Of(recordings)).toBeGreaterThanOrEqual(least);
    expect(await eventF1Of(copies)).toBeGreaterThanOrEqual(leastOnCopies);
  });
});
