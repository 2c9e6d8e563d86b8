import { InputError } from '@sinew/core';
import { compareRuns, type Comparison, type Metric } from '@sinew/evaluation';
import type { JsonOption } from '../options.js';
import type { SavedRun } from '../steps/saved-runs.js';
import { marked, percent, print, printJson, printTable } from './print.js';
import { intervalOf, nameOf, printSection, type RunRecord } from './run-report.js';

const MAX_PAIRS_SHOWN = 30;

export function compareSaved(runs: readonly SavedRun[], metric: Metric): Comparison {
  return compareRuns(
    runs.map((run) => ({ ...run, id: run.runId })),
    metric,
  );
}

export function printComparison(comparison: Comparison): void {
  const { runs, pairs } = comparison;
  const points = (fraction: number): string => (100 * fraction).toFixed(2);
  printTable(
    ['Name', 'Mean', 'Run'],
    runs.map((run) => [nameOf(run), percent(run.mean), run.id]),
  );
  printSection(
    ['Better', 'Worse', 'Points', '95% interval', 'Wins', 'Losses', 'Effect size', 'p', "Holm's p"],
    pairs
      .slice(0, MAX_PAIRS_SHOWN)
      .map((pair) => [
        pair.better,
        pair.worse,
        points(pair.difference),
        `${points(pair.interval.low)} to ${points(pair.interval.high)}`,
        pair.wins,
        pair.losses,
        pair.effectSize.toFixed(2),
        ...[pair.pValue, pair.adjustedPValue].map((p) => p.toPrecision(2)),
      ]),
  );
  if (pairs.length > MAX_PAIRS_SHOWN) print(`--json lists all ${pairs.length} pairs.`);
  printVerdict(comparison);
}

function printVerdict({ verdict, cautions }: Comparison): void {
  print(['', verdict, ...cautions].join('\n'));
}

/** A sweep's leaderboard. In JSON the fixed keys are the first run's, as the best was chosen on test data. */
export function printSweep(records: readonly RunRecord[], { json }: JsonOption): void {
  const [first] = records;
  const runs = records.toSorted((a, b) => b.accuracy - a.accuracy);
  const comparison = compareWherePaired(records);
  if (json) return printJson({ ...first, runs, comparison });
  print(`${runs.length} runs on ${marked(first.dataset, first)}, experiment ${first.experimentId}\n`);
  printTable(
    ['Name', 'Accuracy', '95% interval', 'Macro F1', 'Run'],
    runs.map((run) => [nameOf(run), percent(run.accuracy), intervalOf(run), percent(run.macroF1), run.runId]),
  );
  if (comparison) printVerdict(comparison);
  print('The leader was picked on test data, so its score is optimistic. A search chooses without that bias.');
}

function compareWherePaired(records: readonly RunRecord[]): Comparison | undefined {
  try {
    return compareSaved(records, 'accuracy');
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}
