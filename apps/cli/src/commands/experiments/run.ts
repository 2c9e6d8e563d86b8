import { join } from 'node:path';
import { allOf, type Client } from '@sinew/client';
import { presets } from '@sinew/pipeline';
import { Command, Option } from 'commander';
import { examples, type JsonOption, jsonOption, type ServerOption, serverOption } from '../../options.js';
import { printSweep } from '../../output/comparison.js';
import { fileNameOf, makeFolder, saveFile } from '../../output/files.js';
import { printRun, recordOf } from '../../output/run-report.js';
import { openSession } from '../../platform/session.js';
import { type DataOptions, dataOptions, prepareData } from '../../steps/experiment-data.js';
import { fetchModel } from '../../steps/model-files.js';
import { readExperiment } from '../../steps/read-experiment.js';
import { followRuns } from '../../steps/run-experiment.js';

interface RunOptions extends DataOptions, ServerOption, JsonOption {
  readonly classes?: boolean;
  readonly preset?: string;
  readonly name?: string;
  readonly saveModels?: string;
}

const [data, dataset, manifest] = dataOptions();

export const run: Command = new Command('run')
  .description('Train and test a pipeline as an experiment file says.')
  .argument('<experiment.yaml>')
  .addOption(data)
  .addOption(dataset)
  .addOption(manifest)
  .addOption(new Option('--preset <name>', "replaces the file's preset").choices(presets.map(({ name }) => name)))
  .option('--name <name>', "names the experiment and its models; by default the data set's name")
  .option('--save-models <dir>', 'write each model as DIR/SUBJECT.sinew, or in a sweep as DIR/runN/SUBJECT.sinew')
  .option('--classes', "also print each class's figures")
  .addOption(serverOption())
  .addOption(jsonOption())
  .addHelpText(
    'after',
    examples('sinew run experiment.yaml --data recordings.zip --preset hudgins-lda --save-models models'),
  )
  .action(async (file: string, options: RunOptions) => {
    const spec = await readExperiment(file, options.preset);
    const provideData = prepareData(options);
    if (options.saveModels) makeFolder(options.saveModels);

    await using session = await openSession(options);
    const { client } = session;
    const [first, ...otherDatasets] = (await provideData(client)).map(({ id }) => id);
    const experiment = await client.createExperiment({ dataset: first, otherDatasets, spec, name: options.name });
    const runs = await followRuns(client, experiment);
    for (const [index, { id }] of runs.entries()) {
      const folder = runs.length > 1 ? `run${index + 1}` : '';
      if (options.saveModels) await saveModels(client, id, join(options.saveModels, folder));
    }
    const records = await Promise.all(runs.map((finished) => recordOf(client, finished)));
    if (records.length > 1) printSweep(records, options);
    else printRun(records[0], options);
  });

async function saveModels(client: Client, runId: string, folder: string): Promise<void> {
  for (const { id, subject } of await allOf((page) => client.listModels({ ...page, runId }), 'models')) {
    saveFile(join(folder, `${fileNameOf(subject || 'all')}.sinew`), await fetchModel(client, id));
  }
}
