import { resolveExperiment } from '../experiments/experiment.js';
import { runExperiment } from '../experiments/in-memory.js';
import { EVEN, record } from '../testing/arm-recordings.js';

const ONCE = EVEN.slice(0, EVEN.length / 2);
const KEYS = { window: { lengthMs: 200, stepMs: 100 }, classifier: { type: 'lda', shrinkage: 0.2 } };
const FORWARD = { per: 'subject', train: { session: 1 }, forward: { by: 'session', adapt: { repetition: 1 } } };
const TURNS = { 1: 0, 2: 2, 3: -1, 10: 2 };
const days = Object.entries(TURNS).flatMap(([day, turn]) =>
  ['1', '2'].map((repetition) => recordPart(day, repetition, { turn })),
);

/** The two repetitions of a day are the halves of one recording, so they have the same gains and other contractions. */
function recordPart(day, repetition, options) {
  const whole = record(day, EVEN, { ...options, repetition });
  return {
    ...whole,
    labels: repetition === '1' ? whole.labels.slice(0, ONCE.length) : whole.labels.slice(ONCE.length),
  };
}

const run = (recordings, keys = {}) =>
  runExperiment(resolveExperiment({ preset: 'adaptive', ...KEYS, split: FORWARD, ...keys }, 'test'), recordings);
const bytesOf = ({ models }) => Buffer.from(models[0].model.toBytes());
let month;

beforeAll(async () => (month = await run(days)));

it('walks the later days in natural order, and reports each beside the unadapted model', async () => {
  expect(month.adaptation.map(({ step, turn }) => [step, turn])).toEqual([
    ['2', 2],
    ['3', -1],
    ['10', 2],
  ]);
  for (const { accuracy } of month.steps) expect(accuracy).toBeGreaterThan(0.85);
  const plain = await run(days, { adaptation: null });
  expect(plain.accuracyBeforeAdapting).toBeUndefined();
  expect(month.accuracyBeforeAdapting).toBe(plain.accuracy);
  expect(month.steps.map((step) => step.accuracyBeforeAdapting)).toEqual(plain.steps.map((step) => step.accuracy));
});

it('never reads the labels of the adapt part', async () => {
  const lie = (recording) => ({ ...recording, labels: recording.labels.map((each) => ({ ...each, label: 'fist' })) });
  const lying = await run(days.map((each) => (each.session !== '1' && each.path.endsWith('/1') ? lie(each) : each)));
  expect(bytesOf(lying).equals(bytesOf(month))).toBe(true);
});

it('lets no later day change an earlier result, and keeps no more after more days', async () => {
  const shorter = await run(days.filter(({ session }) => session !== '10'));
  expect(shorter.steps).toEqual(month.steps.slice(0, 2));
  expect(Math.abs(bytesOf(month).length - bytesOf(shorter).length)).toBeLessThan(200);
});

it('gives the same model whatever the order of the files', async () => {
  expect(bytesOf(await run(days.toReversed())).equals(bytesOf(month))).toBe(true);
});

it.each([
  [{ forward: { by: 'session' } }, 'forward needs train'],
  [{ ...FORWARD, forward: { by: 'subject' } }, 'every subject of subject 1 is in train'],
  [{ ...FORWARD, forward: { by: 'session', adapt: { repetition: 1 }, test: {} } }, 'is in both adapt and test'],
  [{ ...FORWARD, forward: { by: 'session', adapt: { repetition: 7 } } }, 'split.forward.adapt.repetition'],
  [{ leaveOneOut: 'session', adapt: { repetition: [1, 2] } }, 'selects every test segment'],
  [{ leaveOneOut: 'session', adapt: { session: 2 } }, 'Select by something other than what is held out'],
])('refuses the split %j', async (split, message) => {
  await expect(async () => run(days, { split })).rejects.toThrow(message);
});

describe('new-person', () => {
  const people = [0, 0, 0, 3].flatMap((turn, at) =>
    ['1', '2'].map((repetition) => recordPart('1', repetition, { turn, subject: String(at + 1) })),
  );
  const newcomer = {
    train: { subject: [1, 2, 3] },
    adapt: { subject: 4, repetition: 1 },
    test: { subject: 4, repetition: 2 },
  };

  it('learns where a newcomer wears the band, and names the people it came from', async () => {
    const { accuracy, accuracyBeforeAdapting, models, adaptation } = await run(people, {
      preset: 'new-person',
      classifier: 'cohort',
      split: { ...newcomer, answerCues: true },
    });
    expect(Math.abs(adaptation[0].turn - 3)).toBeLessThan(1);
    expect(accuracyBeforeAdapting).toBeLessThan(0.6);
    expect(accuracy).toBeGreaterThan(0.85);
    expect(models[0].model.data.cohort.map(({ subject }) => subject)).toEqual(['1', '2', '3']);
    expect(models[0].model.data.states.kept).toBeUndefined();
  });

  it("takes each held-out person's adapt part out of their test part", async () => {
    const { adaptation, subjects } = await run(people, {
      preset: 'new-person',
      split: { leaveOneOut: 'subject', adapt: { repetition: 1 } },
    });
    expect(adaptation).toHaveLength(4);
    for (const { repetitions } of subjects) expect(repetitions.map(({ name }) => name.at(-1))).toEqual(['2']);
  });

  it('is not tested on someone it was fitted on', async () => {
    await expect(run(people, { preset: 'new-person', split: { leaveOneOut: 'repetition' } })).rejects.toThrow(
      'subject 1 would test a base model that was fitted on their own recordings',
    );
  });
});
