import { mean, meanOfKnown, sum } from '@sinew/core/statistics';
import { type Intervals, jackknife } from '../statistics/intervals.js';
import { type Confusion, mergeConfusions } from './confusion.js';
import { byRepetition, bySubject, groupsOf } from './groups.js';
import { FALSE_POSITIVE_RATES, type Roc } from './roc.js';
import {
  activeErrorOf,
  averageOverSubjects,
  type ClassScores,
  classScoresOf,
  type Scores,
  scoresOf,
} from './scores.js';
import { confusionOfTrials, instabilityOf, type Rejection, rejectionOf, rocOfTrials, type Trial } from './trial.js';

export interface Figures extends Scores {
  /** The mean over classes, each against the rest. */
  readonly rocAuc?: number;
  readonly activeError?: number;
  readonly instability?: number;
  /** Left out where one repetition of one subject was tested. */
  readonly intervals?: Intervals;
  readonly classes: readonly (ClassScores & Partial<Roc>)[];
  readonly rejection: readonly Rejection[];
  readonly confusion: Confusion;
}

export interface SubjectSummary extends Figures {
  readonly subject: string;
  readonly repetitions: readonly (Scores & { readonly name: string })[];
}

/** Each figure is the mean of the subjects' own. The confusion matrix is their sum. */
export interface Summary extends Figures {
  readonly subjects: readonly SubjectSummary[];
}

interface SummaryOptions {
  readonly restLabel?: string;
  readonly rejectBelow: readonly number[];
}

/** Pools each subject's test windows over the folds, then averages over subjects. */
export function summarize(trials: readonly Trial[], options: SummaryOptions): Summary {
  const tested = trials.filter(({ probabilities }) => probabilities.rows > 0);
  const subjects = bySubject(tested).map(([subject, own]) => ({ subject, ...summarizeSubject(own, options) }));
  return {
    ...averageOverSubjects(subjects),
    ...meansOf(subjects, ['rocAuc', 'activeError', 'instability']),
    intervals: jackknife('subjects', subjects, averageOverSubjects) ?? subjects[0].intervals,
    classes: groupsOf(
      subjects.flatMap(({ classes }) => classes),
      ({ label }) => label,
    ).map(([, own]) => averageClass(own)),
    rejection: options.rejectBelow.map((below, index) => {
      const each = subjects.map(({ rejection }) => rejection[index]);
      return {
        below,
        rejectionRate: mean(each.map(({ rejectionRate }) => rejectionRate)),
        ...meansOf(each, ['accuracy']),
      };
    }),
    confusion: mergeConfusions(subjects.map(({ confusion }) => confusion)),
    subjects,
  };
}

function summarizeSubject(trials: readonly Trial[], options: SummaryOptions): Omit<SubjectSummary, 'subject'> {
  const repetitions = byRepetition(trials);
  const parts = repetitions.map(([, own]) => confusionOfTrials(own));
  const confusion = mergeConfusions(parts);
  const classes = classScoresOf(confusion).map((scores) => ({ ...scores, ...rocOfTrials(trials, scores.label) }));
  return {
    ...scoresOf(confusion),
    rocAuc: meanOfKnown(classes.map(({ auc }) => auc)),
    activeError: activeErrorOf(confusion, options.restLabel),
    instability: instabilityOf(trials),
    intervals: jackknife('repetitions', parts, (some) => scoresOf(mergeConfusions(some))),
    classes,
    rejection: options.rejectBelow.map((below) => rejectionOf(trials, below)),
    confusion,
    repetitions: repetitions.map(([name], index) => ({ name, ...scoresOf(parts[index]) })),
  };
}

/** ROC curves are averaged vertically (Fawcett, 2006). */
function averageClass(subjects: Figures['classes']): Figures['classes'][number] {
  const curves = subjects.flatMap(({ truePositiveRates }) => (truePositiveRates ? [truePositiveRates] : []));
  return {
    label: subjects[0].label,
    ...meansOf(subjects, ['precision', 'recall', 'specificity', 'f1', 'auc']),
    testWindows: sum(subjects.map(({ testWindows }) => testWindows)),
    truePositiveRates:
      curves.length > 0 ? FALSE_POSITIVE_RATES.map((_, at) => mean(curves.map((curve) => curve[at]))) : undefined,
  };
}

type Some<Key extends string> = Partial<Record<Key, number>>;

function meansOf<Key extends string>(items: readonly Some<NoInfer<Key>>[], keys: readonly Key[]): Some<Key> {
  return Object.fromEntries(keys.map((key) => [key, meanOfKnown(items.map((item) => item[key]))])) as Some<Key>;
}
