// Labels and channels that depend on both a file's content and its data set's manifest.
import { npyOf } from '../testing/array-writers.js';
import { edf } from '../testing/binary-writers.js';
import { rowsOf } from '../testing/bytes.js';
import { type Files, folderWith } from '../testing/files.js';
import { truthOf } from '../testing/fixtures.js';
import { cellOf, mat5 } from '../testing/mat-writers.js';
import { brainVision } from '../testing/recorder-writers.js';
import { acqKnowledgeText } from '../testing/text-writers.js';
import { loadDataset } from './load.js';

const truth = truthOf(1);
const { samples } = truth;
const steps = (...values: number[]) => values.flatMap((value) => Array(40 / values.length).fill(value));

async function load(manifest: string, files: Files) {
  const { recordings } = await loadDataset(folderWith({ 'dataset.yaml': `name: x\n${manifest}`, ...files }));
  return recordings.map((recording) => ({
    ...recording,
    runs: recording.labels.map(({ label, end, repetition }) => `${label} ${end} ${repetition}`),
  }));
}

describe("NinaPro's exercises", () => {
  const exercise = (number: number, first: number) =>
    mat5({
      emg: samples,
      restimulus: [steps(first, first + 1)],
      rerepetition: [steps(1)],
      exercise: number,
      frequency: 200,
    });
  const labelsOf = async (manifest: string, files: Files) =>
    (await load(manifest, files)).flatMap(({ labels }) => labels.map(({ label }) => label));
  const restarting = { 'S1_E1.mat': exercise(1, 1), 'S1_E2.mat': exercise(2, 1) };

  it('are kept apart where each counts its movements from 1', async () => {
    expect(await labelsOf("files: 'S{subject}_E{*}.mat'", restarting)).toEqual(['1', '2', 'E2-1', 'E2-2']);
  });

  it('keep their numbers where those go on, or where the pattern takes one exercise alone', async () => {
    expect(await labelsOf("files: 'S{subject}_E{*}.mat'", { 'S1_E2.mat': exercise(2, 18) })).toEqual(['18', '19']);
    expect(await labelsOf("files: 'S{subject}_E2.mat'", restarting)).toEqual(['1', '2']);
  });
});

it("makes each trial of a file one repetition of its path's label", async () => {
  const [{ runs }] = await load("files: '{label}.mat'\nsampleRateHz: 200", {
    'fist.mat': mat5({ emg: cellOf(samples, samples) }),
  });
  expect(runs).toEqual(['fist 40 1', 'fist 80 2']);
});

describe('a file of labels with no times', () => {
  const manifest = "files: 'x.*'\nevents: y\nsampleRateHz: 200";
  const [csv, labels] = [rowsOf(samples).join('\n'), steps(0, 2)];

  it.each([
    ['under a heading', `label\n${labels.join('\n')}\n`],
    ["as NumPy's floats", labels.map((label) => label.toExponential(18)).join('\r\n')],
    ["beside pandas' index", `,0\n${labels.map((label, i) => [i, label]).join('\n')}`],
    ['beside a count', `sample,gesture\n${labels.map((label, i) => [i + 1, label]).join('\n')}`],
    ['on one line', labels.join()],
    ['as an array', npyOf([40], labels)],
  ])('labels each sample, %s', async (_, y) => {
    expect((await load(manifest, { 'x.csv': csv, y }))[0].runs).toEqual(['0 20 1', '2 40 1']);
  });

  it('labels each trial, where it has a row for each', async () => {
    const x = npyOf([3, 2, 40], Array(3).fill(samples).flat(2));
    const [{ runs }] = await load(`${manifest}\naxes: [trial, channel, sample]`, {
      'x.npy': x,
      y: 'fist\nopen\nfist\n',
    });
    expect(runs).toEqual(['fist 40 1', 'open 80 1', 'fist 120 2']);
  });

  it('is not what events under a title are', async () => {
    const y = 'Grips\nonset,duration,label\n0.05,0.1,fist\n';
    expect((await load(manifest, { 'x.csv': csv, y }))[0].runs).toEqual(['fist 30 1']);
  });

  it('is refused where it is not as long as its recording', async () => {
    await expect(load(manifest, { 'x.csv': csv, y: labels.slice(10).join('\n') })).rejects.toThrow(
      'y: lists 30 labels, but its recording has 40 samples',
    );
  });
});

it.each(['a.vhdr', 'a.eeg', 'a.*'])('reads BrainVision files as one recording, by the pattern %s', async (pattern) => {
  const recordings = await load(`files: '${pattern}'`, brainVision(truth, { markers: ['Comment,fist,11,20,0'] }));
  expect(recordings).toMatchObject([{ path: 'a.eeg', runs: ['fist 30 1'] }]);
});

it("finds an AcqKnowledge channel by its column's heading as well as by its name", async () => {
  const [{ acquisition }] = await load('files: a.txt\nchannels: [{source: CH4}, {source: EMG1}]', {
    'a.txt': acqKnowledgeText(truth),
  });
  expect(acquisition.channels.map(({ name }) => name)).toEqual(['EMG2', 'EMG1']);
});

it('reports BIDS sidecars that disagree with their recording', async () => {
  const { recordings } = await loadDataset(
    folderWith({
      'dataset_description.json': '{"Name": "x"}',
      'sub-1/emg/sub-1_task-a_emg.edf': edf(truth),
      'sub-1/emg/sub-1_task-a_emg.json': '{"RecordingDuration": 5}',
      'sub-1/emg/sub-1_task-a_channels.tsv':
        'name\ttype\tunits\tsampling_frequency\nEMG1\tEMG\tmV\t1000\nEMG2\tEMG\tuV\t500\n',
    }),
  );
  expect(recordings[0]).toMatchObject({
    warnings: [
      expect.stringContaining('gives mV where the file gives µV, for EMG1'),
      expect.stringContaining('gives 500 Hz where the file gives 1000 Hz, for EMG2'),
      expect.stringContaining('RecordingDuration of 5 s'),
    ],
  });
});
