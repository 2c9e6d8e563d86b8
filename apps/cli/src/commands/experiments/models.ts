import { basename } from 'node:path';
import { allOf, type v1 } from '@sinew/client';
import { readBytes } from '@sinew/formats';
import { Command } from 'commander';
import { apiCommand } from '../../api-command.js';
import { examples } from '../../options.js';
import { fileNameOf, saveFile } from '../../output/files.js';
import { marked, print, printTable, tellWarnings } from '../../output/print.js';
import { fetchModel } from '../../steps/model-files.js';
import { followRuns } from '../../steps/run-experiment.js';

function printModels(all: readonly v1.Model[]): void {
  printTable(
    ['Name', 'Version', 'Aliases', 'Channels', 'Outputs', 'Run'],
    all.map((model) => [
      marked(model.name, model),
      model.version,
      model.aliases.join(', '),
      model.acquisition?.channels.length ?? '',
      model.labels.length + model.targets.length,
      model.runId,
    ]),
  );
}

const printModel = (model: v1.Model): void => printModels([model]);

const list = apiCommand(
  'list',
  'List model versions.',
  (client, _, { name }) => allOf((page) => client.listModels({ ...page, name, orderBy: 'name' }), 'models'),
  printModels,
).option('--name <name>', 'only the versions of this model');

const promote = apiCommand(
  'promote <model> <alias>',
  'Point an alias at a version. To roll back, point it at an older one.',
  async (client, [model, alias]) => {
    const promoted = await client.setAlias({ model, alias });
    tellWarnings(promoted.warnings);
    return promoted;
  },
  printModel,
);

const refit = apiCommand(
  'refit <model>',
  'Train a model again on its data sets as they are now, as after an erasure. Aliases stay where they are.',
  async (client, [model]) => {
    const [{ id: runId }] = await followRuns(client, await client.refitModel({ model }));
    return allOf((page) => client.listModels({ ...page, runId, orderBy: 'name' }), 'models');
  },
  printModels,
);

const download = apiCommand(
  'download <model> [file]',
  'Save a model file, by default as NAME.sinew.',
  async (client, args) => {
    const { id, name } = await client.getModel({ model: args[0] });
    const file = args.at(1) ?? `${fileNameOf(name)}.sinew`;
    saveFile(file, await fetchModel(client, id));
    return { id, file };
  },
  ({ file }) => print(file),
);

const upload = apiCommand(
  'upload <file> [name]',
  "Register a model file, by default under the file's name.",
  (client, [file, name = basename(file, '.sinew')]) => client.uploadModel({ name, data: readBytes(file) }),
  printModel,
);

const remove = apiCommand(
  'delete <model>',
  "Remove a version with its file and its aliases. Needs an admin's token.",
  (client, [model]) => client.deleteModel({ model }),
  ({ name, version }) => print(`Deleted ${name}@${version}.`),
);

export const models: Command = new Command('models')
  .description(
    'List, promote, refit, download, upload and delete models. MODEL is an id, NAME, NAME@VERSION or NAME@ALIAS.',
  )
  .addCommand(list, { isDefault: true })
  .addCommand(promote)
  .addCommand(refit)
  .addCommand(download)
  .addCommand(upload)
  .addCommand(remove)
  .addHelpText('after', examples('sinew models promote demo-1@2 live', 'sinew models download demo-1@live'));
