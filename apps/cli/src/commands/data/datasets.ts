import { allOf, type v1 } from '@sinew/client';
import { Command } from 'commander';
import { apiCommand } from '../../api-command.js';
import { examples } from '../../options.js';
import { printImported, withReport } from '../../output/import-report.js';
import { marked, print, printTable } from '../../output/print.js';
import { replacingManifestOption } from '../../steps/experiment-data.js';
import { readGivenManifest, reviseDataset } from '../../steps/upload-dataset.js';

function printDatasets(all: readonly v1.Dataset[]): void {
  printTable(
    ['Name', 'Version', 'Subjects', 'Recordings', 'Labels', 'Id'],
    all.map((each) => [
      marked(each.name, each),
      each.versionNumber,
      each.subjects.length,
      each.recordingCount,
      each.labels.length,
      each.id,
    ]),
  );
}

const list = apiCommand(
  'list',
  "List the site's data sets.",
  (client) => allOf(client.listDatasets, 'datasets'),
  printDatasets,
);

const remove = apiCommand(
  'delete <id>',
  'Remove a data set with its files. Its results and models stay.',
  (client, [id]) => client.deleteDataset({ id }),
  ({ name }) => print(`Deleted ${name}.`),
);

const manifest = apiCommand(
  'manifest <dataset>',
  "Print a data set's dataset.yaml.",
  (client, [dataset]) => client.getDataset({ dataset }),
  ({ manifestText }) => print(manifestText.trimEnd()),
);

function revising(usage: string, description: string): Command {
  return apiCommand(
    usage,
    description,
    async (client, operands, options) => {
      const revision = { given: readGivenManifest(options.manifest), path: operands.at(1) };
      return withReport(client, await reviseDataset(client, operands[0], revision));
    },
    printImported,
  ).addOption(replacingManifestOption());
}

export const datasets: Command = new Command('datasets')
  .description('List, mend, add to and delete data sets.')
  .addCommand(list, { isDefault: true })
  .addCommand(manifest)
  .addCommand(revising('mend <dataset>', 'Read the stored files again under a corrected manifest, as a new version.'))
  .addCommand(revising('add <dataset> <dir-or-zip>', 'Add files to the stored ones, as a new version.'))
  .addCommand(remove)
  .addHelpText(
    'after',
    examples(
      'sinew datasets --server http://127.0.0.1:4700',
      'sinew datasets manifest grips > dataset.yaml',
      'sinew datasets mend grips --manifest dataset.yaml',
      'sinew datasets add grips recordings/S7',
    ),
  );
