import type { Client, v1 } from '@sinew/client';
import { hashOf, InputError, listOf, SinewError } from '@sinew/core';
import { taskOf } from '@sinew/pipeline';
import { valuesOf } from '@sinew/evaluation';
import { Command } from 'commander';
import { examples, type JsonOption, jsonOption, type ServerOption, serverOption } from '../../options.js';
import { print, printJson } from '../../output/print.js';
import { printRun, recordOf } from '../../output/run-report.js';
import { openSession } from '../../platform/session.js';
import { type DataOptions, dataOptions, prepareData } from '../../steps/experiment-data.js';
import { findRuns } from '../../steps/find-runs.js';
import { followRuns } from '../../steps/run-experiment.js';
import { isSavedRun, type SavedRun } from '../../steps/saved-runs.js';

const [data, dataset, manifest] = dataOptions();

export const rerun: Command = new Command('rerun')
  .description('Run a resolved spec again on the same data, and fail unless it gives the same numbers.')
  .argument('<run>', "a file saved from `run --json`, or with --server a run's id")
  .addOption(data)
  .addOption(dataset)
  .addOption(manifest)
  .addOption(serverOption())
  .addOption(jsonOption())
  .addHelpText('after', examples('sinew rerun result.json --data recordings.zip'))
  .action(async (reference: string, options: DataOptions & ServerOption & JsonOption) => {
    const originals = await findRuns(reference, options);
    const needsData = isSavedRun(reference) || options.data !== undefined || options.dataset !== undefined;
    const provideData = needsData ? prepareData(options) : undefined;
    await using session = await openSession(options);
    const { client } = session;
    const datasets = await provideData?.(client);

    const repeats = [];
    for (const original of originals) {
      const experiment = await (datasets
        ? queueAgain(client, original, datasets)
        : client.repeatRun({ id: original.runId }));
      const [run] = await followRuns(client, experiment);
      const record = { ...(await recordOf(client, run)), name: original.name };
      repeats.push({ ...record, rerunOf: original.runId, differences: differencesOf(original, record) });
    }
    const differences = repeats.flatMap((repeat) => repeat.differences);
    const identical = differences.length === 0;
    if (options.json) printJson({ ...repeats[0], identical, runs: repeats.length > 1 ? repeats : undefined });
    else for (const repeat of repeats) printRun(repeat, options);
    if (!identical) throw new SinewError('internal', `The numbers are not the same. ${differences.join(' ')}`);
    if (!options.json) print("\nEvery subject's figures are the same as before.");
  });

async function queueAgain(client: Client, { spec, provenance }: SavedRun, given: v1.Dataset[]): Promise<v1.Experiment> {
  const [first, ...otherDatasets] = provenance.datasets.map(({ name, contentHash }) => {
    const same = given.find((candidate) => candidate.contentHash === contentHash);
    if (same) return same.id;
    const problem = `the run used the data set "${name}" with SHA-256 ${contentHash}, and none given has that.`;
    throw new InputError('--data', `${problem} Give the same files and dataset.yaml.`);
  });
  const name = `${given[0].name.slice(0, 190)}-rerun`;
  return client.createExperiment({ dataset: first, otherDatasets, spec, name });
}

/** Nothing where the numbers agree. Otherwise whose differ, and what has changed that may be why. */
function differencesOf(before: SavedRun, after: SavedRun): string[] {
  const countsOf = ({ subjects }: SavedRun, name: string): string => {
    const own = subjects.find(({ subject }) => subject === name);
    return hashOf([own?.confusion, own && valuesOf(taskOf(before).metrics, own)]);
  };
  const subjects = new Set([...before.subjects, ...after.subjects].map(({ subject }) => subject));
  const changed = [...subjects].filter((subject) => countsOf(before, subject) !== countsOf(after, subject));
  if (changed.length === 0) return [];
  const [was, is] = [before.provenance, after.provenance];
  const retired = was.methods.filter((method) => !is.methods.includes(method));
  return [
    `${before.name} differs for subject ${listOf(changed)}.`,
    was.version !== is.version && `It ran on Sinew ${was.version}, and this is ${is.version}.`,
    retired.length > 0 && `These have changed since: ${listOf(retired)}.`,
    was.splitHash !== is.splitHash && 'The folds hold other segments.',
  ].filter((line) => typeof line === 'string');
}
