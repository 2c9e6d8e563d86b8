import type { MethodSpec } from '@sinew/core';
import { type CommandScores, scoreCommands } from '@sinew/evaluation';
import type { FoldReport } from '../experiments/fold-report.js';
import { mergeBySubject, PACES, type StreamedCommands } from './stream-test.js';

export interface CommandFigures extends CommandScores {
  /** The share of the windows of unlearnt movements that gave rest, where there were any. */
  readonly unlearntAtRest?: number;
  /** The trade between delay and wrong commands, the quickest first. A point has a `step` where one step gives it. */
  readonly points: readonly (CommandScores & { readonly pace: number; readonly step?: MethodSpec })[];
}

/** What a device with no action settings of its own would be sent, over a run's whole test recordings. */
export interface CommandSummary extends CommandFigures {
  readonly subjects: readonly (CommandFigures & { readonly subject: string })[];
}

/** A point's step is for the model that the run keeps, which after cross-validation is not one that was tested. */
export function summarizeCommands(folds: readonly FoldReport[]): CommandSummary | undefined {
  const subjects = mergeBySubject(folds.flatMap(({ streamed = [] }) => streamed));
  const kept = folds.flatMap(({ subject, pacedSteps }) => (pacedSteps ? { subject, steps: pacedSteps } : []));
  if (subjects.length === 0) return undefined;
  const stepsOf = (subject: string): readonly MethodSpec[] | undefined =>
    kept.find((model) => model.subject === undefined || model.subject === subject)?.steps;
  const isShared = kept.every(({ steps }) => JSON.stringify(steps) === JSON.stringify(kept[0].steps));
  return {
    ...figuresOf(subjects, isShared ? kept.at(0)?.steps : undefined),
    subjects: subjects.map((own) => ({ subject: own.subject, ...figuresOf([own], stepsOf(own.subject)) })),
  };
}

function figuresOf(subjects: readonly StreamedCommands[], steps?: readonly MethodSpec[]): CommandFigures {
  const shares = subjects.flatMap(({ unlearnt: { windows, atRest } }) => (windows > 0 ? atRest / windows : []));
  return {
    ...scoreCommands(subjects.map(({ tally }) => tally)),
    unlearntAtRest: shares.length > 0 ? shares.reduce((a, b) => a + b) / shares.length : undefined,
    points: PACES.map((pace, at) => ({
      pace,
      step: steps?.[at],
      ...scoreCommands(subjects.map(({ points }) => points[at])),
    })),
  };
}
