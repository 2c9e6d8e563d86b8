import { simulateRecordings, sliceSignal } from '@sinew/signal';
import { runFold } from '../fitting/fold.js';
import { resolveExperiment } from './experiment.js';
import { segmentAll } from './in-memory.js';
import { planExperiment } from './plan.js';
import { treatFold } from './treated-fold.js';

const options = {
  subjects: 2,
  sessions: 3,
  channels: 1,
  gestures: ['fist', 'open'],
  repetitions: 3,
  holdMs: 2500,
  restMs: 600,
};
const recordings = simulateRecordings(options).map((one) => ({
  ...one,
  acquisition: { ...one.acquisition, mainsHz: 50 },
}));
const BASE = {
  preset: 'tosin-2023',
  search: null,
  treatment: { type: 'tosin', pooled: true, online: true, episodes: 2, windowMs: 100 },
  treatmentTransfer: {},
  contaminate: { kinds: ['blocks'] },
  split: { per: 'subject', only: { subject: 1 }, train: { session: 1 }, test: { session: [2, 3] } },
};

async function plan(keys = {}) {
  const experiment = resolveExperiment({ ...BASE, ...keys }, 'test');
  const segmented = await segmentAll(experiment, recordings);
  return { experiment, folds: planExperiment(experiment, segmented), recordingOf: (source) => segmented[source] };
}

const subjectsOf = (units) => [...new Set(units.map(({ subject }) => subject))];

it('gives the treatment the other subjects, or those that are named, who then have no fold', async () => {
  const split = { per: 'subject', test: { session: 2 } };
  const describe = ({ folds }) => folds.map(({ train, others }) => [...subjectsOf(train), ...subjectsOf(others)]);
  expect(describe(await plan({ split }))).toEqual([
    ['1', '2'],
    ['2', '1'],
  ]);
  expect(describe(await plan({ split, treatmentTransfer: { from: [1] } }))).toEqual([['2', '1']]);
});

it.each([
  [{ treatment: null }, 'no treatment to transfer'],
  [{ treatment: 'guard', treatmentTransfer: { refit: true } }, 'cannot go on from a fitted state'],
  [{ treatmentTransfer: { from: [7] } }, 'no subject "7"'],
  [{ split: { test: { session: 2 } } }, 'leaves no other subject'],
])('refuses %j', (keys, problem) => expect(plan(keys)).rejects.toThrow(problem));

it('keeps learning from one test recording to the next', async () => {
  const { experiment, folds, recordingOf } = await plan();
  const [fold] = folds;
  const last = fold.test.at(-1).source;
  const severitiesAfter = (test) =>
    treatFold(experiment, { ...fold, test }, recordingOf)
      .tableOf(last, true)
      .verdicts.map(([{ severity }]) => severity);
  expect(severitiesAfter(fold.test)).not.toEqual(severitiesAfter(fold.test.filter(({ source }) => source === last)));
});

it("puts it before the subject's own classifier, in a model whose stream learns on through a gap", async () => {
  const { experiment, folds, recordingOf } = await plan({ contaminate: null, treatmentTransfer: { refit: true } });
  const { model, report } = await runFold(experiment, folds[0], { ...recordings[0], synthetic: true, recordingOf });
  expect(subjectsOf(report.tested)).toEqual(['1']);
  const signal = sliceSignal(recordings[1].samples, 0, 6000);
  const severitiesOf = (runner) => runner.push(signal).map(({ channels }) => channels[0].severity);
  const stream = model.openStream();
  const first = severitiesOf(stream);
  expect(severitiesOf(stream.carryOn())).not.toEqual(first);
  expect(severitiesOf(model.openStream())).toEqual(first);
});
