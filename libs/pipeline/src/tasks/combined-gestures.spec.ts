import { Random, rowOf } from '@sinew/core';
import { FeatureExtractor, features } from '@sinew/features';
import { withCombinedGestures } from './combined-gestures.js';

const channels = ['a', 'b'].map((name) => ({ name, kind: 'emg', unit: '', sampleRateHz: 100 }));
const specs = ['RMS', { type: 'WL', log: true }, 'MSR', 'ZC', 'COV'].map((spec) => features.schema.parse(spec));
const extractor = new FeatureExtractor(specs, { channels, signal: 'raw' }, 2000);
const random = new Random('combined');

/** Synthetic sources, each seen on the two channels with its own gains. */
function exampleOf(label, ...sources) {
  const noises = sources.map(() => Float32Array.from({ length: 100_000 }, () => random.normal()));
  const signal = channels.map((_, c) =>
    noises[0].map((__, i) => sources.reduce((sum, gains, s) => sum + gains[c] * noises[s][i], 0)),
  );
  const rows = extractor.extract(signal, { start: 0, length: 2000, step: 2000, count: 50 });
  return { subject: '1', session: '1', repetition: '1', recording: '', site: '', dataset: '', label, features: rows };
}

const meansOf = ({ features: table }) =>
  Array.from(
    rowOf(table, 0),
    (_, j) => table.data.reduce((sum, value, at) => (at % table.columns === j ? sum + value : sum), 0) / table.rows,
  );

const flexion = [3, 1];
const close = [1, 2];
const examples = [exampleOf('flexion', flexion), exampleOf('close', close), exampleOf('flexion+close', [50, 50])];
const input = { name: 'fold', examples, columns: extractor.columns, seed: 1 };

it('makes the features that both sources together would give, in place of the recorded ones', () => {
  const all = withCombinedGestures(['flexion+close'], input);
  expect(all.map(({ label }) => label)).toEqual(['flexion', 'close', 'flexion+close']);
  // COV is linear in the sources' powers, so each made row tells the two factors that it was drawn with.
  const [first, second] = examples.map(meansOf);
  const at = extractor.columns.findIndex(({ feature }) => feature === 'COV');
  for (const row of [0, 1, 2]) {
    const made = rowOf(all[2].features, row);
    const determinant = first[at] * second[at + 2] - first[at + 2] * second[at];
    const a = (made[at] * second[at + 2] - made[at + 2] * second[at]) / determinant;
    const b = (first[at] * made[at + 2] - first[at + 2] * made[at]) / determinant;
    const real = meansOf(
      exampleOf(
        '',
        flexion.map((gain) => gain * Math.sqrt(a)),
        close.map((gain) => gain * Math.sqrt(b)),
      ),
    );
    made.forEach((value, j) => expect(Math.abs(value / real[j] - 1)).toBeLessThan(0.1));
  }
});

it('names a movement that was not recorded by itself', () => {
  expect(() => withCombinedGestures(['flexion+clsoe'], input)).toThrow('needs "clsoe"');
});
