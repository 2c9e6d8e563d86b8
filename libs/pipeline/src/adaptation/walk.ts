import { compareNatural, distinct, type Matrix, Random, stackRows } from '@sinew/core';
import type { Experiment } from '../experiments/experiment.js';
import type { Example } from '../fitting/training-set.js';
import type { Model } from '../model/model.js';
import { adaptModel } from './adapt.js';
import type { Finding } from './finding.js';

/** What one stretch of unlabelled signal showed. */
export interface StepFinding extends Finding {
  /** Whose it was, where the fold tests several subjects. */
  readonly subject?: string;
  /** Under `split.forward`: its value of `by`. */
  readonly step?: string;
}

export interface Walk<Segment> {
  /** The model that is to be tested on each segment. */
  readonly models: ReadonlyMap<Segment, Model>;
  readonly findings: readonly StepFinding[];
  /** With all that it learnt, where that was from one wearer. */
  readonly last: Model;
}

/** Takes a model through the adapt part: one subject at a time, and under `split.forward` one step after another. */
export function walkAdaptPart<Segment extends Example>(
  trained: Model,
  { adapt, test }: { readonly adapt: readonly Segment[]; readonly test: readonly Segment[] },
  { split, seed }: Pick<Experiment, 'split' | 'seed'>,
): Walk<Segment> {
  const tested = distinct(test.map(({ subject }) => subject));
  // Named parts may adapt on one person and test another.
  const isPooled = split.test !== undefined && !adapt.some(({ subject }) => tested.includes(subject));
  const wearers = isPooled ? [undefined] : tested;
  const stepOf = (segment: Segment): string | undefined => split.forward && segment[split.forward.by];
  const models = new Map<Segment, Model>();
  const findings: StepFinding[] = [];
  let model = trained;
  for (const wearer of wearers) {
    model = trained;
    const byStep = (segments: readonly Segment[]): Map<string | undefined, Segment[]> =>
      Map.groupBy(
        segments.filter(({ subject }) => wearer === undefined || subject === wearer),
        stepOf,
      );
    const unlabelled = byStep(adapt);
    const tests = byStep(test);
    for (const step of [...new Set([...unlabelled.keys(), ...tests.keys()])].sort((a = '', b = '') =>
      compareNatural(a, b),
    )) {
      const segments = unlabelled.get(step);
      if (segments) {
        const result = adaptOn(model, shuffled(segments, new Random(seed, 'adapt', step ?? '')), split.answerCues);
        model = result.model;
        findings.push({ ...result.finding, subject: wearers.length > 1 ? wearer : undefined, step });
      }
      for (const segment of tests.get(step) ?? []) models.set(segment, model);
    }
  }
  return { models, findings, last: wearers.length > 1 ? trained : model };
}

function adaptOn(model: Model, segments: readonly Example[], answersCues = false): ReturnType<typeof adaptModel> {
  const rowsOf = (some: readonly Example[]): Matrix =>
    stackRows(
      some.map(({ features }) => features),
      segments[0].features.columns,
    );
  const result = adaptModel(model, rowsOf(segments));
  const { cue } = result.finding;
  const answer = answersCues && segments.find(({ label, features }) => label === cue && features.rows > 0);
  if (!answer) return result;
  const settled = adaptModel(model, rowsOf(segments.filter((segment) => segment !== answer)), { cued: [answer] });
  const text = `${settled.finding.text} It asked for "${answer.label}", and was given one such segment with its label.`;
  return { ...settled, finding: { ...settled.finding, cue, text } };
}

/** Sorted by their signal first, so that neither the order nor the names of the files, which may hold labels, have a say. */
function shuffled<Segment extends Example>(segments: readonly Segment[], random: Random): Segment[] {
  const bySignal = ({ features: { data: a } }: Segment, { features: { data: b } }: Segment): number => {
    const at = a.findIndex((value, j) => value !== b[j]);
    return a.length - b.length || (at < 0 ? 0 : a[at] - b[at]);
  };
  return random.shuffle(segments.toSorted(bySignal));
}
