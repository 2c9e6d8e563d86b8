// The adapting presets on the real recordings in SHARED_DIR, each beside the same model before it adapts. The times are of fitting
// and testing every subject, with the adapt part and without. CASES, a regular expression, picks rows by name.
import { join } from 'node:path';
import { Random } from '@sinew/core';
import { loadDataset } from '@sinew/formats';
import { type ExperimentOutcome, resolveExperiment, runExperiment } from '@sinew/pipeline';
import { lengthOf, type Recording, sliceSignal } from '@sinew/signal';
import { type Row, row } from '../support/measure.ts';
import { REAL_DATA } from '../support/real-data.ts';

const REST_SHARE = 0.7;

type Change = (adapt: readonly Recording[], random: Random) => Recording[];

interface Case {
  readonly data: string;
  readonly keys: Record<string, unknown>;
  /** Changes each subject's adapt part, session by session. */
  readonly change?: { readonly isAdapt: (recording: Recording) => boolean; readonly apply: Change };
}

const isRest = ({ labels, restLabel }: Recording): boolean => labels[0].label === restLabel;

function cut(recording: Recording, length: number): Recording {
  const labels = [{ ...recording.labels[0], start: 0, end: length }];
  return { ...recording, samples: sliceSignal(recording.samples, 0, length), labels };
}

/** Each gesture keeps one of these shares of its signal, and the rest trials are repeated until they are 70% of the whole. */
const thinned =
  (shares: readonly number[]): Change =>
  (adapt, random) => {
    const byGesture = Map.groupBy(
      adapt.filter((each) => !isRest(each)),
      ({ labels }) => labels[0].label,
    );
    const gestures = [...byGesture.values()].flatMap((own) => {
      let left = Math.floor(
        shares[random.below(shares.length)] * own.reduce((sum, each) => sum + lengthOf(each.samples), 0),
      );
      return own.flatMap((each) => {
        const length = Math.min(left, lengthOf(each.samples));
        left -= length;
        return length > 0 ? cut(each, length) : [];
      });
    });
    const rest = adapt.filter(isRest);
    const wanted = (gestures.reduce((sum, each) => sum + lengthOf(each.samples), 0) * REST_SHARE) / (1 - REST_SHARE);
    const count = Math.ceil(wanted / lengthOf(rest[0].samples));
    const copies = Array.from({ length: count }, (_, at) => ({
      ...rest[at % rest.length],
      path: `${rest[0].path} ${at}`,
    }));
    return [...gestures, ...copies];
  };

/** Synthetic white noise, as strong on each channel as the trial that it replaces. So it is hard to tell from EMG. */
const noise: Change = (adapt, random) =>
  adapt.map((recording) => ({
    ...recording,
    samples: recording.samples.map((channel) => {
      const rms = Math.hypot(...channel) / Math.sqrt(channel.length);
      return channel.map(() => rms * random.normal());
    }),
  }));

function month(apply?: Change): Case {
  const forward = { by: 'session', adapt: { repetition: [1, 2] }, test: { repetition: [3, 4] } };
  const isAdapt = ({ session, labels }: Recording): boolean => session !== '1' && Number(labels[0].repetition) < 3;
  return {
    data: 'month',
    keys: { window: { lengthMs: 250, stepMs: 125 }, split: { per: 'subject', train: { session: 1 }, forward } },
    change: apply && { isAdapt, apply },
  };
}

function sessions(data: string, [train, adapt, test]: (string | number)[][], apply?: Change): Case {
  const split = { per: 'subject', train: { session: train }, adapt: { session: adapt }, test: { session: test } };
  return { data, keys: { split }, change: apply && { isAdapt: ({ session }) => adapt.includes(session), apply } };
}

/** Odd repetitions of each later day adapt, and even ones test. */
function days(data: string, repetitions: number): Case {
  const odd = Array.from({ length: Math.ceil(repetitions / 2) }, (_, at) => 2 * at + 1);
  return {
    data,
    keys: { split: { per: 'subject', train: { session: 1 }, forward: { by: 'session', adapt: { repetition: odd } } } },
  };
}

function myoMany(answerCues: boolean): Case {
  const split = { leaveOneOut: 'subject', adapt: { repetition: [1, 2] }, answerCues };
  return { data: 'myo-many', keys: { preset: 'new-person', window: { lengthMs: 260, stepMs: 130 }, split } };
}

const SHIFT = [['training'], ['trial_1', 'trial_2'], ['trial_3', 'trial_4']];
const CASES: Record<string, Case> = {
  month: month(),
  'month, uneven': month(thinned([0.2, 0.35, 0.6, 1])),
  'month, missing gestures': month(thinned([0, 0.5, 0.5, 1, 1, 1])),
  'month, rest alone': month((adapt) => adapt.filter(isRest)),
  'month, noise': month(noise),
  'electrode shift': sessions('electrode-shift', SHIFT),
  'electrode shift, uneven': sessions('electrode-shift', SHIFT, thinned([0.1, 0.2, 0.5, 1])),
  Myo: sessions('myo', [['training0'], ['Test0'], ['Test1']]),
  'continuous Myo': days('myo-continuous', 6),
  UniBo: days('unibo', 10),
  'new person, Myo': myoMany(false),
  'new person, Myo, cued': myoMany(true),
  'new person, 3DC': {
    data: '3dc',
    keys: {
      preset: 'new-person',
      filters: [{ type: 'highpass', cutoffHz: 20, order: 4 }],
      window: { lengthMs: 250, stepMs: 250 },
      split: { leaveOneOut: 'subject', adapt: { session: 'train' } },
    },
  },
};

async function measure(name: string, { keys, change }: Case, all: readonly Recording[]): Promise<Row> {
  const sittings = Map.groupBy(
    all.filter((each) => change?.isAdapt(each)),
    ({ subject, session }) => `${subject} ${session}`,
  );
  const changed = [...sittings].flatMap(([sitting, own]) => change?.apply(own, new Random(sitting)) ?? []);
  const recordings = [...all.filter((each) => !change?.isAdapt(each)), ...changed];
  const timed = async (more: object): Promise<ExperimentOutcome & { ms: number }> => {
    const beganMs = performance.now();
    const outcome = await runExperiment(resolveExperiment({ preset: 'adaptive', ...keys, ...more }, name), recordings);
    return { ...outcome, ms: performance.now() - beganMs };
  };
  const ours = await timed({});
  const peer = await timed({ adaptation: null });
  const accuracies = ours.subjects.map(({ accuracy }) => accuracy);
  return row(name, ours.ms, 'the same without adapting', peer.ms, {
    accuracy: ours.accuracy,
    peerAccuracy: peer.accuracy,
    worst: Math.min(...accuracies),
    leastGain: Math.min(...accuracies.map((accuracy, at) => accuracy - peer.subjects[at].accuracy)),
    adapted: ours.adaptation.filter(({ outcome }) => outcome === 'moved').length,
    asked: ours.adaptation.filter(({ cue }) => cue).length,
    reviews: ours.adaptation.length,
  });
}

export default async function adaptation(): Promise<Row[]> {
  const chosen = Object.entries(CASES).filter(([name]) => new RegExp(process.env.CASES ?? '').test(name));
  const rows: Row[] = [];
  for (const [data, cases] of Map.groupBy(chosen, ([, each]) => each.data)) {
    const { recordings } = await loadDataset(join(REAL_DATA, `${data}.zip`));
    for (const [name, each] of cases) rows.push(await measure(name, each, recordings));
  }
  return rows;
}
