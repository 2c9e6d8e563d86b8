import type { Client, v1 } from '@sinew/client';
import { distinct } from '@sinew/core';
import { taskOf } from '@sinew/pipeline';
import { Command } from 'commander';
import { examples, type JsonOption, jsonOption, type ServerOption, serverOption, wholeNumber } from '../../options.js';
import { printSweep } from '../../output/comparison.js';
import { cellOf, headingOf } from '../../output/metrics.js';
import { marked, print, printJson, printTable } from '../../output/print.js';
import { nameOf, printRun, recordOf } from '../../output/run-report.js';
import { openLastingSession } from '../../platform/session.js';
import { runsOf } from '../../steps/find-runs.js';

interface ResultsOptions extends ServerOption, JsonOption {
  readonly dataset?: string;
  readonly preset?: string;
  readonly orderBy: string;
  readonly limit: number;
  readonly classes?: boolean;
}

export const results: Command = new Command('results')
  .description("List runs, or show one run's results by subject, or a sweep's leaderboard.")
  .argument('[run]', "a run's id, or an experiment's")
  .option('--classes', "also print each class's figures")
  .option('--dataset <name-or-id>', 'only runs on this data set')
  .option('--preset <name>', 'only runs of this preset')
  .option(
    '--order-by <key>',
    'createdAt, accuracy, balancedAccuracy, macroF1 or r2; a leading - reverses',
    '-createdAt',
  )
  .option('--limit <n>', 'how many runs to list', wholeNumber(1, 1000), 20)
  .addOption(serverOption())
  .addOption(jsonOption())
  .addHelpText('after', examples('sinew results --dataset demo --order-by=-accuracy'))
  .action(async (id: string | undefined, options: ResultsOptions) => {
    await using session = await openLastingSession(options);
    const { client } = session;
    if (!id) return await listRuns(client, options);
    const runs = await runsOf(client, id);
    if (runs.every(({ state }) => state === 'succeeded')) {
      const records = await Promise.all(runs.map((run) => recordOf(client, run)));
      if (records.length > 1) printSweep(records, options);
      else printRun(records[0], options);
    } else if (runs.length > 1) printRuns(runs, options);
    else if (options.json) printJson(runs[0]);
    else print(`Run ${runs[0].id}: ${runs[0].state}. ${runs[0].error}`.trim());
  });

async function listRuns(client: Client, { dataset, preset, orderBy, limit, json }: ResultsOptions): Promise<void> {
  const datasetId = dataset && (await client.getDataset({ dataset })).id;
  const { runs } = await client.listRuns({ datasetId, preset, orderBy, pageSize: limit });
  printRuns(runs, { json });
}

function printRuns(runs: readonly v1.Run[], { json }: JsonOption): void {
  if (json) return printJson(runs);
  const shown = distinct(runs.map(({ task }) => task)).flatMap((task) => {
    const { metrics } = taskOf({ task });
    return [metrics[0], metrics[metrics.length - 1]];
  });
  printTable(
    ['Run', 'Data set', 'Name', 'State', ...shown.map(headingOf)],
    runs.map((run) => [
      run.id,
      marked(run.datasetName, run),
      nameOf(run),
      run.state,
      ...shown.map((metric) => cellOf(metric, run.scores?.metrics ?? {})),
    ]),
  );
}
