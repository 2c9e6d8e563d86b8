import { runsOfEvents } from '../columns/label-runs.js';
import { edf, xdf } from '../testing/binary-writers.js';
import { read } from '../testing/files.js';
import { truthOf } from '../testing/fixtures.js';

const truth = truthOf(1, 1, 40, 10);
const briefly = (labels) => labels.map(({ label, start, end }) => `${label} ${start}-${end}`);

it("labels EDF+ by its annotations, counted from the first record's start", async () => {
  const notes = (r: number) => `+${r + 0.5}\x14\x14\0${r === 1 ? '+1.5\x152\x14flexión\x14\0' : ''}`;
  expect(briefly((await read(edf(truth, { variant: 'C', notes }))).labels)).toEqual(['flexión 10-30']);
});

it('marks the pause of a discontinuous EDF+ as a gap', async () => {
  const { samples, warnings } = await read(
    edf(truth, { variant: 'D', notes: (r) => `+${r < 2 ? r : r + 0.5}\x14\x14\0` }),
  );
  expect(samples).toEqual([truth.samples[0].toSpliced(20, 0, ...Array(5).fill(NaN))]);
  expect(warnings).toEqual(['Pauses in the recording, marked as gaps: 1.']);
});

it('reads the whole records of a cut EDF only on request', async () => {
  const cut = edf(truth).subarray(0, -1);
  await expect(read(cut)).rejects.toThrow('ends after 3 whole records of 4');
  expect((await read(cut, { dropIncompleteRows: true })).samples).toEqual([truth.samples[0].slice(0, 30)]);
});

it("places XDF's markers across clocks, each lasting until the next", async () => {
  const { labels } = await read(
    xdf(truth, [
      [1, 'fist'],
      [2.5, 'rest'],
    ]),
  );
  expect(briefly(labels)).toEqual(['fist 10-25', 'rest 25-40']);
});

it('lets an event interrupt another, and reports what it leaves out', () => {
  const event = (label: string, onsetSeconds: number, durationSeconds?: number) => ({
    label,
    onsetSeconds,
    durationSeconds,
  });
  const { labels, warnings } = runsOfEvents(
    [event('b', 2, 1), event('a', 1, 4), event('beep', 3), event('late', 20, 1)],
    10,
    100,
  );
  expect(briefly(labels)).toEqual(['a 10-20', 'b 20-30', 'a 30-50']);
  expect(warnings).toHaveLength(3);
});
