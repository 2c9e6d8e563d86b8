import { finiteMean, median, quantile, sum } from '@sinew/core/statistics';
import { mannWhitney, moodsMedian } from '@sinew/evaluation';
import { CLASSES, type Identifications } from '@sinew/quality';

/** What a treatment named the windows of one subject's channel, at one SNR, in one pass over the test part. */
export interface Identified {
  readonly subject: string;
  readonly channel: number;
  readonly snrDb: number;
  readonly episode: number;
  readonly counts: Identifications;
}

export interface IdentificationScores {
  /** Over subjects, channels and SNRs, of the mean share of each class that was named rightly. */
  readonly accuracy: number;
  readonly medianAccuracy: number;
  readonly interquartileRange: number;
  /** The share of each class, averaged likewise. */
  readonly classes: Readonly<Record<string, number>>;
  readonly confusion: Identifications;
}

/** Tosin's comparison of groups: Mood's median test of them all, and Mann and Whitney's of each pair. Neither is adjusted. */
export interface GroupTests {
  readonly pValue: number;
  readonly pairs: readonly { readonly first: string; readonly second: string; readonly pValue: number }[];
}

export function sumOfCounts(found: readonly Identified[]): Identifications {
  return found[0].counts.map((row, truth) =>
    row.map((_, named) => sum(found.map(({ counts }) => counts[truth][named]))),
  );
}

const recallsOf = ({ counts }: Identified): number[] => counts.map((row, truth) => row[truth] / sum(row));
const accuraciesOf = (found: readonly Identified[]): number[] => found.map((one) => finiteMean(recallsOf(one)));

export function scoreIdentifications(found: readonly Identified[]): IdentificationScores {
  const recalls = found.map(recallsOf);
  const accuracies = accuraciesOf(found);
  return {
    accuracy: finiteMean(accuracies),
    medianAccuracy: median(accuracies),
    interquartileRange: quantile(accuracies, 0.75) - quantile(accuracies, 0.25),
    classes: Object.fromEntries(CLASSES.map((name, truth) => [name, finiteMean(recalls.map((own) => own[truth]))])),
    confusion: sumOfCounts(found),
  };
}

/** One observation is the accuracy of one subject's channel at one SNR. Fewer than two groups give no test. */
export function compareIdentifications(groups: ReadonlyMap<string, readonly Identified[]>): GroupTests | undefined {
  const samples = [...groups]
    .map(([name, found]) => ({ name, values: accuraciesOf(found).filter(Number.isFinite) }))
    .filter(({ values }) => values.length > 0);
  if (samples.length < 2) return undefined;
  return {
    pValue: moodsMedian(samples.map(({ values }) => values)).pValue,
    pairs: samples.flatMap((first, at) =>
      samples.slice(at + 1).map((second) => ({
        first: first.name,
        second: second.name,
        pValue: mannWhitney(first.values, second.values).pValue,
      })),
    ),
  };
}
