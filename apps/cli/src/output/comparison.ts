import { InputError } from '@sinew/core';
import { bestFirst, compareRuns, type Comparison, metricNamed, valuesOf } from '@sinew/evaluation';
import { taskOf } from '@sinew/pipeline';
import type { JsonOption } from '../options.js';
import type { SavedRun } from '../steps/saved-runs.js';
import { cellOf, formatValue, headingOf, intervalOf } from './metrics.js';
import { marked, print, printJson, printTable, tell } from './print.js';
import { nameOf, printSection, type RunRecord } from './run-report.js';

const MAX_PAIRS_SHOWN = 30;

export function compareSaved(runs: readonly SavedRun[], metric?: string): Comparison<string> {
  return compareRuns(
    runs.map((run) => ({ ...run, id: run.runId })),
    metric ?? taskOf(runs.at(0) ?? {}).metrics[0].name,
  );
}

export function printComparison(comparison: Comparison<string>): void {
  const { runs, pairs } = comparison;
  const metric = metricNamed(comparison.metric);
  const points = (value: number): string => formatValue(metric, value).replace('%', '');
  printTable(
    ['Name', 'Mean', 'Run'],
    runs.map((run) => [nameOf(run), formatValue(metric, run.mean), run.id]),
  );
  printSection(
    [
      'Better',
      'Worse',
      metric.isPercentage ? 'Points' : 'Difference',
      '95% interval',
      'Wins',
      'Losses',
      'Effect size',
      'p',
      "Holm's p",
    ],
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

function printVerdict({ verdict, cautions }: Comparison<string>): void {
  print(['', verdict, ...cautions].join('\n'));
}

/** A sweep's leaderboard. In JSON the fixed keys are the first run's, as the best was chosen on test data. */
export function printSweep(records: readonly RunRecord[], { json }: JsonOption): void {
  const [first] = records;
  const { metrics } = taskOf(first);
  const [metric] = metrics;
  const last = metrics[metrics.length - 1];
  const scoreOf = (run: RunRecord): number => valuesOf([metric], run)[metric.name];
  const runs = records.toSorted((a, b) => bestFirst(metric, scoreOf(a), scoreOf(b)));
  const comparison = compareWherePaired(records);
  for (const { name, warnings } of records) for (const warning of warnings) tell(`Warning, ${name}: ${warning}`);
  if (json) return printJson({ ...first, runs, comparison });
  print(`${runs.length} runs on ${marked(first.dataset, first)}, experiment ${first.experimentId}\n`);
  printTable(
    ['Name', headingOf(metric), '95% interval', headingOf(last), 'Run'],
    runs.map((run) => [nameOf(run), cellOf(metric, run), intervalOf(metric, run), cellOf(last, run), run.runId]),
  );
  if (comparison) printVerdict(comparison);
  print('The leader was picked on test data, so its score is optimistic. A search chooses without that bias.');
}

function compareWherePaired(records: readonly RunRecord[]): Comparison<string> | undefined {
  try {
    return compareSaved(records);
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}
