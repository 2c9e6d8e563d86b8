import { ALL_METRICS } from '@sinew/evaluation';
import { Command, Option } from 'commander';
import { examples, type JsonOption, jsonOption, type ServerOption, serverOption } from '../../options.js';
import { compareSaved, printComparison } from '../../output/comparison.js';
import { printJson } from '../../output/print.js';
import { findRuns } from '../../steps/find-runs.js';

export const compare: Command = new Command('compare')
  .description("Test whether runs on the same data differ: Wilcoxon's test, or Friedman's with Holm's correction.")
  .argument('<runs...>', "files saved from `run --json`, or with --server runs' ids or a sweep's experiment id")
  .addOption(
    new Option('--metric <name>', 'the score to compare; by default accuracy, or r2 for regression').choices(
      ALL_METRICS.map(({ name }) => name),
    ),
  )
  .addOption(serverOption())
  .addOption(jsonOption())
  .addHelpText('after', examples('sinew compare accurate.json baseline.json'))
  .action(async (references: string[], options: ServerOption & JsonOption & { metric?: string }) => {
    const runs = await Promise.all(references.map((reference) => findRuns(reference, options)));
    const comparison = compareSaved(runs.flat(), options.metric);
    if (options.json) printJson(comparison);
    else printComparison(comparison);
  });
